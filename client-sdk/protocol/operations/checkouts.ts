/** The operations on checkouts, from opening one to publishing it. */
import { z } from 'zod';
import { isRepositoryPath } from '../paths.ts';
import { count, inMaster, message, onBranch, text, wait } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import * as review from '../schemas/reviews.ts';
import { operation, relayedOperation } from './declaration.ts';

const inCheckout = z.strictObject({ checkout: text });
const pendingMerge = z.object({
  checkout: data.checkout,
  conflicts: z.array(data.conflict),
  decisions: z.array(data.decidedConflict),
});
const overlaps = z.object({ overlaps: z.array(data.overlap) });

export const CHECKOUT_OPERATIONS = {
  listCheckouts: relayedOperation('GET', '/masters/:master/checkouts', 'viewer', {
    summary: 'The open checkouts, and the objects that several of them are editing',
    input: inMaster,
    output: z.object({
      checkouts: z.array(data.checkout),
      overlaps: z.array(z.object({ object: model.objectRef, checkouts: z.array(z.string()) })),
    }),
  }),
  openCheckout: operation('POST', '/masters/:master/checkouts', 'developer', {
    summary: 'Check out projects or, without any, everything',
    input: onBranch.extend({ projects: z.array(text).min(1).optional() }),
    output: z.object({ checkout: data.checkout, update: data.update }),
    files: 'out',
  }),
  getOriginals: operation('POST', '/checkouts/:checkout/originals', 'developer', {
    summary: 'Some files of your checkout as they were handed out, for a client whose copy is damaged',
    input: inCheckout.extend({ version: count, paths: z.array(z.string().refine(isRepositoryPath)) }),
    output: data.update,
    files: 'out',
  }),
  closeCheckout: relayedOperation('DELETE', '/checkouts/:checkout', 'developer', {
    summary: "Close your checkout. An administrator may close anyone's",
    input: inCheckout,
    output: data.checkout,
  }),
  submitWork: operation('POST', '/checkouts/:checkout/work', 'developer', {
    summary:
      'Merge, publish, propose or refresh. Each edited file comes as a `before` and an `after` part. With an empty `updates` part, `before.N` and `after.N` say what the Nth recent update did to it. `original` and `local` parts come back',
    input: inCheckout.extend({
      action: z.discriminatedUnion('kind', [
        z.strictObject({ kind: z.literal('preview') }),
        z.strictObject({ kind: z.literal('merge'), wait }),
        z.strictObject({
          kind: z.literal('publish'),
          message,
          request: z.uuid(),
          wait,
          fingerprint: text
            .optional()
            .describe("A preview's. If the same edits would now do otherwise, it is refused."),
          onlyPreviewed: z.boolean().optional().describe('Also refuse any other edits than those of that preview.'),
        }),
        z.strictObject({ kind: z.literal('propose'), message }),
        z.strictObject({ kind: z.literal('refresh'), include: z.array(text).optional() }),
      ]),
      version: count,
      /** The hash of each file in a project's checkout. For a checkout of the whole master, `version` is enough. */
      holds: z.record(z.string().refine(isRepositoryPath), z.string().max(64)).optional(),
      withConnections: z.boolean().optional(),
      allowMassDelete: z.boolean().optional(),
    }),
    output: z.object({
      report: data.report,
      update: data.update.optional(),
      proposal: review.proposal.optional(),
      fingerprint: z.string().optional().describe('That of a preview or a merge which nothing has stopped.'),
    }),
    files: 'both',
  }),
  findPublish: relayedOperation('GET', '/checkouts/:checkout/publishes/:request', 'developer', {
    summary: 'The version that a publish made, for a client that never got the reply',
    input: inCheckout.extend({ request: z.uuid() }),
    output: z.object({ version: z.number().nullable() }),
  }),
  listConflicts: relayedOperation('GET', '/checkouts/:checkout/conflicts', 'developer', {
    summary: 'The conflicts of the pending merge',
    input: inCheckout,
    output: pendingMerge,
  }),
  decide: relayedOperation('POST', '/checkouts/:checkout/decisions', 'developer', {
    summary: 'Decide conflicts, each by its id or the start of it. Gives those that are left, and any that follow',
    input: inCheckout.extend({ decisions: model.submittedDecisions }),
    output: pendingMerge,
  }),
  abortMerge: relayedOperation('DELETE', '/checkouts/:checkout/merge', 'developer', {
    summary:
      'Drop the pending merge, its decisions and the lock. The edits are kept, unless the client says that it discards them',
    input: inCheckout.extend({ edits: z.enum(['kept', 'discarded']).optional() }),
    output: z.object({ unlocked: z.boolean() }),
  }),
  reportEdits: relayedOperation('PUT', '/checkouts/:checkout/edits', 'developer', {
    summary: 'Say which objects a checkout has changed, so that others are warned',
    input: inCheckout.extend({ objects: z.array(model.objectRef).max(5000) }),
    output: overlaps,
  }),
  listOverlaps: relayedOperation('GET', '/checkouts/:checkout/overlaps', 'developer', {
    summary: 'The reported objects that someone else has published, or is editing',
    input: inCheckout,
    output: overlaps,
  }),
};
