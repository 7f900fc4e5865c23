/** The operations on proposals, and on the protection that calls for them. To propose is an action of `submitWork`. */
import { z } from 'zod';
import { count, inMaster, message, operation, text, wait } from './fields.ts';
import * as model from './model-schemas.ts';
import * as review from './review-schemas.ts';
import * as data from './schemas.ts';

const ofProposal = inMaster.extend({ proposal: count });
/** With a revision, it is refused if the proposal has another by now. */
const ofRevision = ofProposal.extend({ revision: count.optional() });
const itself = z.object({ proposal: review.proposal });

const testName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._/-]{0,63}$/u, 'must be letters, digits and . _ / -, and at most 64 of them');

const details = data.report
  .omit({ version: true, alreadyIncluded: true })
  .extend({ ...itself.shape, ...model.impact.shape, entries: z.array(review.entry) });

export const REVIEW_CONTRACT = {
  protectBranch: operation(
    'Let a branch take work by proposal alone. What is not given stays as it is: at first, one approval and no test',
    inMaster.extend({
      name: text,
      approvals: z.number().int().min(0).max(20).optional(),
      tests: z.array(testName).max(50).optional(),
    }),
    review.protection.extend({ name: z.string() }),
  ),
  unprotectBranch: operation(
    'Let developers publish to a branch directly',
    inMaster.extend({ name: text }),
    z.object({ name: z.string() }),
  ),

  listProposals: operation(
    'Proposals, newest first: by default the open ones. `waiting` are those that wait for you',
    inMaster.extend({
      which: z.enum(['open', 'waiting', 'closed', 'all']).optional(),
      branch: text.optional(),
      author: text.optional(),
      page: count.optional(),
      limit: count.max(1000).optional(),
    }),
    z.object({ proposals: z.array(review.proposal), more: z.boolean() }),
  ),
  countProposals: operation(
    'How many proposals are open, and how many of those wait for you. It is far quicker than their list',
    inMaster,
    z.object({ open: z.number(), waiting: z.number() }),
  ),
  getProposal: operation(
    'A proposal, with what it would do to its branch now, and all that was said of it. One that cannot be merged has its changes as they were proposed',
    ofProposal,
    details,
  ),
  compareRevisions: operation(
    "What the author has changed since an earlier revision. Other people's work is left out",
    ofProposal.extend({ since: count }),
    z.object({ revision: z.number(), changes: z.array(model.change) }),
  ),
  getProposalPatch: operation("A proposal's edits as a XUDML patch, without passwords", ofRevision, model.patch),
  commentOnProposal: operation(
    'Start a thread, on the whole or on an object, or reply in the thread of a comment',
    ofProposal.extend({ text: message, object: text.optional(), replyTo: count.optional() }),
    itself.extend({ comment: review.entry }),
  ),
  settleThread: operation(
    'Mark the thread of a comment as settled, or open it again',
    ofProposal.extend({ comment: count, isSettled: z.boolean() }),
    itself,
  ),
  approveProposal: operation(
    'Approve a revision, as an administrator or a lead of one of its projects',
    ofRevision.extend({ text: message.optional() }),
    itself,
  ),
  declineProposal: operation(
    'Close a proposal, as one who may approve it. Proposing again from its checkout opens it again',
    ofRevision.extend({ text: message }),
    itself,
  ),
  withdrawProposal: operation("Close your proposal. An administrator may close anyone's", ofProposal, itself),
  giveVerdict: operation(
    "Give an outside test's result for a revision",
    ofRevision.extend({ test: testName, passed: z.boolean(), text: message.optional() }),
    itself,
  ),
  decideProposal: operation(
    "Decide a proposal's conflicts. Ours is the proposal. The author's decisions make a new revision",
    ofProposal.extend({ decisions: model.decisionsTaken }),
    itself.extend({ conflicts: z.array(data.conflict), decisions: z.array(data.decided) }),
  ),
  publishProposal: operation(
    'Merge a proposal into the newest version of its branch. For one that is published already, gives its version',
    ofRevision.extend({ wait }),
    data.report.extend(itself.shape),
  ),
};

export type ProposalDetails = z.infer<typeof details>;
