import type { Output } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import { checkoutFor, requireWorkRights } from '../access.ts';
import { acceptDecisions, latestDecisions } from '../attributed-decisions.ts';
import type { Context, Handlers } from '../context.ts';
import { announceCheckout, branchOf, infoOf } from './checkouts.ts';
import { mergeCheckout } from './merging.ts';

function pendingOf(checkout: OpenCheckout, context: Context): Output<'listConflicts'> {
  const { conflicts = [], decided = [] } = context.state.merges.of(checkout.id) ?? {};
  return { checkout: infoOf(checkout, context), conflicts, decisions: decided };
}

/** Finds a checkout to decide in, and renews its lease if the user owns it. Viewing must not: an open page polls. */
function checkoutForDeciding(id: string, context: Context): OpenCheckout {
  const checkout = requireWorkRights(context, id, 'owner or administrator');
  if (checkout.user === context.user.name) branchOf(context, checkout).lock.renew(id);
  return checkout;
}

export const DECISIONS = {
  listConflicts: ({ checkout }, context) =>
    pendingOf(checkoutFor(context, checkout, 'owner or administrator'), context),

  /** Decides conflicts. The merge is rerun before they are kept, so one that cannot be applied changes nothing. */
  decide: (input, context) =>
    context.checkoutQueues.run(input.checkout, async () => {
      const { merges } = context.state;
      const checkout = checkoutForDeciding(input.checkout, context);
      const pending = merges.of(checkout.id);
      if (!pending) throw new MudError('input/no-pending-merge', 'No merge is pending.', 'Publish or refresh again.');
      const taken = acceptDecisions(input.decisions, [...pending.conflicts, ...pending.decided], context.user);
      const decisions = latestDecisions(pending.decisions, taken);
      const { request } = pending;
      const { report } = await mergeCheckout(context, checkout, {
        request,
        decisions,
        ...merges.workOf(checkout.id),
        aim: { kind: 'report' },
      });
      merges.save(checkoutForDeciding(checkout.id, context).id, {
        request,
        decisions,
        conflicts: report.conflicts,
        decided: report.decisions,
      });
      if (checkout.user !== context.user.name)
        context.audit(
          'decide',
          `${taken.map(({ id }) => id).join(', ')} in checkout ${checkout.id} of ${checkout.user}`,
        );
      announceCheckout(context, checkout);
      return pendingOf(checkout, context);
    }),

  abortMerge: ({ checkout: id, edits }, context) =>
    context.checkoutQueues.run(id, async () => {
      const checkout = checkoutFor(context, id, 'owner');
      const unlocked = branchOf(context, checkout).lock.endLease(id);
      context.state.merges.drop(id);
      if (edits === 'discarded') {
        context.state.checkouts.forgetEdits(id);
        context.state.proposals.detachFromCheckout(id);
      }
      announceCheckout(context, checkout);
      return { unlocked };
    }),
} satisfies Handlers;
