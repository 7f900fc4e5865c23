/** The operations on proposals and branch protection. Proposing itself is an action of `submitWork`. */
import { z } from 'zod';
import { affectedColumns } from '../schemas/effects.ts';
import { count, inMaster, message, text, wait } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import * as review from '../schemas/reviews.ts';
import { relayedOperation } from './declaration.ts';

const ofProposal = inMaster.extend({ proposal: count });
/** The input for one revision of a proposal. If `revision` is given and outdated, the request is refused. */
const ofRevision = ofProposal.extend({ revision: count.optional() });
const asShown = ofRevision.extend({
  fingerprint: text.optional().describe('That of `standing` as it was shown. With another, the request is refused.'),
});
const withProposal = z.object({ proposal: review.proposal });

const testName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._/-]{0,63}$/u, 'must be letters, digits and . _ / -, and at most 64 of them');

const details = data.report
  .omit({ version: true, alreadyIncluded: true, isProtected: true, withdrawnProposal: true })
  .extend({
    ...withProposal.shape,
    losses: z.array(model.gain),
    affected: z.array(affectedColumns),
    entries: z.array(review.entry),
  });

export const REVIEW_OPERATIONS = {
  protectBranch: relayedOperation('PUT', '/masters/:master/protections', 'admin', {
    summary:
      'Let a branch take work by proposal alone. What is not given stays as it is: at first, one approval and no test',
    input: inMaster.extend({
      name: text,
      approvals: z.number().int().min(0).max(20).optional(),
      tests: z.array(testName).max(50).optional(),
      shown: review.protection.nullish().describe('The protection as it was shown. With another, it is refused.'),
    }),
    output: review.protection.extend({ name: z.string() }),
  }),
  unprotectBranch: relayedOperation('DELETE', '/masters/:master/protections', 'admin', {
    summary: 'Let developers publish to a branch directly',
    input: inMaster.extend({ name: text }),
    output: z.object({ name: z.string() }),
  }),
  listProposals: relayedOperation('GET', '/masters/:master/proposals', 'viewer', {
    summary:
      'Proposals, newest first: by default the open ones. `waiting` are those that wait for you, declined ones too',
    input: inMaster.extend({
      which: z.enum(['open', 'waiting', 'closed', 'all']).optional(),
      branch: text.optional(),
      author: text.optional(),
      page: count.optional(),
      limit: count.max(1000).optional(),
    }),
    output: z.object({ proposals: z.array(review.proposal), more: z.boolean() }),
  }),
  countProposals: relayedOperation('GET', '/masters/:master/proposal-counts', 'viewer', {
    summary: 'How many proposals are open, and how many wait for you. It is far quicker than their list',
    input: inMaster,
    output: z.object({ open: z.number(), waiting: z.number() }),
  }),
  getProposal: relayedOperation('GET', '/masters/:master/proposals/:proposal', 'viewer', {
    summary:
      'A proposal, with what it would do to its branch now, and all that was said of it. One that cannot be merged has its changes as they were proposed',
    input: ofProposal,
    output: details,
  }),
  compareRevisions: relayedOperation('GET', '/masters/:master/proposals/:proposal/changes', 'viewer', {
    summary: "What the author has changed since an earlier revision. Other people's work is left out",
    input: ofProposal.extend({ since: count }),
    output: z.object({ revision: z.number(), changes: z.array(model.change) }),
  }),
  getProposalPatch: relayedOperation('GET', '/masters/:master/proposals/:proposal/patch', 'viewer', {
    summary: "A proposal's edits as a XUDML patch, without passwords",
    input: ofRevision,
    output: model.patch,
  }),
  commentOnProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/comments', 'developer', {
    summary: 'Start a thread, on the whole or on an object, or reply in the thread of a comment',
    input: ofProposal.extend({ text: message, object: text.optional(), replyTo: count.optional() }),
    output: withProposal.extend({ comment: review.entry }),
  }),
  settleThread: relayedOperation('PATCH', '/masters/:master/proposals/:proposal/comments/:comment', 'developer', {
    summary: 'Mark the thread of a comment as settled, or open it again',
    input: ofProposal.extend({ comment: count, isSettled: z.boolean() }),
    output: withProposal,
  }),
  approveProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/approvals', 'developer', {
    summary: 'Approve a revision, as an administrator or a lead of one of its projects',
    input: asShown.extend({ text: message.optional() }),
    output: withProposal,
  }),
  declineProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/decline', 'developer', {
    summary: 'Close a proposal, as one who may approve it. Proposing again from its checkout opens it again',
    input: ofRevision.extend({ text: message }),
    output: withProposal,
  }),
  withdrawProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/withdraw', 'developer', {
    summary: "Close your proposal. An administrator may close anyone's",
    input: ofProposal,
    output: withProposal,
  }),
  giveVerdict: relayedOperation('POST', '/masters/:master/proposals/:proposal/verdicts', 'admin', {
    summary: "Give an outside test's result for a revision",
    input: ofRevision.extend({ test: testName, passed: z.boolean(), text: message.optional() }),
    output: withProposal,
  }),
  decideProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/decisions', 'developer', {
    summary: "Decide a proposal's conflicts. Ours is the proposal. The author's decisions make a new revision",
    input: ofProposal.extend({ decisions: model.submittedDecisions }),
    output: withProposal.extend({ conflicts: z.array(data.conflict), decisions: z.array(data.decidedConflict) }),
  }),
  publishProposal: relayedOperation('POST', '/masters/:master/proposals/:proposal/publish', 'developer', {
    summary:
      'Merge a proposal into the newest version of its branch. For one that is published already, gives its version',
    input: asShown.extend({ wait }),
    output: data.report.extend(withProposal.shape),
  }),
};

export type ProposalDetails = z.infer<typeof details>;
