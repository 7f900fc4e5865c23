import type { Report } from '../../client-sdk/index.ts';
import type { WorkOrder, WorkResult } from '../jobs/checkouts.ts';
import type { OpenCheckout } from '../storage/state/checkouts.ts';
import type { Services } from './context.ts';
import { attributed } from './reports.ts';

export interface Merged extends Omit<WorkResult, 'report'> {
  report: Report;
  /** The version that it was merged with. */
  head: number;
}

/** Merges a checkout's edits with the newest version. Nothing is changed yet. */
export async function mergeWork(
  { masters, state, jobs, guard }: Services,
  checkout: OpenCheckout,
  work: Pick<WorkOrder, 'request' | 'edits' | 'decisions' | 'holds'>,
): Promise<Merged> {
  const { git, history, head } = masters.get(checkout.master).versions;
  const size = [...work.edits.values()].reduce(
    (sum, { before, after }) => sum + (before?.length ?? 0) + (after?.length ?? 0),
    0,
  );
  const isAdministrator = state.accounts.get(checkout.user).role === 'admin';
  const order = { ...work, head, handedOut: checkout.version, scope: checkout.scope, isAdministrator };
  const result = await jobs.run('mergeWork', order, { git, isHeavy: guard.isLarge(size) });
  const report = attributed(result.report, {
    history,
    after: work.request.version,
    deciderOf: ({ id, fingerprint }) =>
      work.decisions.find((each) => each.id === id && each.fingerprint === fingerprint)?.by ?? checkout.user,
  });
  return { ...result, report, head };
}
