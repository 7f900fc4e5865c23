/** The operations on checkouts, from opening one to publishing it. */
import { z } from 'zod';
import { count, inMaster, message, onBranch, operation, text, wait } from './fields.ts';
import * as model from './model-schemas.ts';
import { isRepositoryPath } from './paths.ts';
import * as review from './review-schemas.ts';
import * as data from './schemas.ts';

const inCheckout = z.strictObject({ checkout: text });
const pending = z.object({
  checkout: data.checkout,
  conflicts: z.array(data.conflict),
  decisions: z.array(data.decided),
});
const overlaps = z.object({ overlaps: z.array(data.overlap) });

export const CHECKOUT_CONTRACT = {
  listCheckouts: operation(
    'The open checkouts, and the objects that several of them are editing',
    inMaster,
    z.object({
      checkouts: z.array(data.checkout),
      overlaps: z.array(z.object({ object: model.objectRef, checkouts: z.array(z.string()) })),
    }),
  ),
  openCheckout: operation(
    'Check out projects or, without any, everything',
    onBranch.extend({ projects: z.array(text).min(1).optional() }),
    z.object({ checkout: data.checkout, update: data.update }),
  ),
  closeCheckout: operation("Close your checkout. An administrator may close anyone's", inCheckout, data.checkout),
  submitWork: operation(
    'Merge, publish, propose or refresh. Each edited file comes as a `before` and an `after` part. With an empty `updates` part, `before.N` and `after.N` say what the Nth recent update did to it. `original` and `local` parts come back',
    inCheckout.extend({
      action: z.discriminatedUnion('kind', [
        z.strictObject({ kind: z.literal('preview') }),
        z.strictObject({ kind: z.literal('merge'), wait }),
        z.strictObject({ kind: z.literal('publish'), message, request: z.uuid(), wait }),
        z.strictObject({ kind: z.literal('propose'), message }),
        z.strictObject({ kind: z.literal('refresh'), include: z.array(text).optional() }),
      ]),
      version: count,
      /** The hash of each file that a project's checkout holds. A checkout of everything holds its version. */
      holds: z.record(z.string().refine(isRepositoryPath), z.string().max(64)).optional(),
      withConnections: z.boolean().optional(),
      allowMassDelete: z.boolean().optional(),
    }),
    z.object({ report: data.report, update: data.update.optional(), proposal: review.proposal.optional() }),
  ),
  findPublish: operation(
    'The version that a publish made, for a client that never got the reply',
    inCheckout.extend({ request: z.uuid() }),
    z.object({ version: z.number().nullable() }),
  ),
  listConflicts: operation('The conflicts of the pending merge', inCheckout, pending),
  decide: operation(
    'Decide conflicts, each by its id or the start of it. Gives those that are left, and any that follow',
    inCheckout.extend({ decisions: model.decisionsTaken }),
    pending,
  ),
  abortMerge: operation(
    'Drop the pending merge, its decisions and the lock. The edits are kept, unless the client says that it discards them',
    inCheckout.extend({ edits: z.enum(['kept', 'discarded']).optional() }),
    z.object({ unlocked: z.boolean() }),
  ),
  reportEdits: operation(
    'Say which objects a checkout has changed, so that others are warned',
    inCheckout.extend({ objects: z.array(model.objectRef).max(5000) }),
    overlaps,
  ),
  listOverlaps: operation('The reported objects that someone else has published, or is editing', inCheckout, overlaps),
};
