import type { Report } from '../../../client-sdk/index.ts';
import type { CheckoutMergeJob, CheckoutMergeResult, StoredEdits } from '../../jobs/checkouts.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import type { RevisionKey } from '../../storage/state/proposal-contents.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Services } from '../context.ts';
import { attributeReport } from '../reports.ts';
import { undoWarnings } from './taken-back.ts';

export interface Merged extends Omit<CheckoutMergeResult, 'report'> {
  report: Report;
  /** The version that the edits were merged with. */
  head: number;
}

type WorkToMerge = Pick<CheckoutMergeJob, 'request' | 'edits' | 'updates' | 'decisions' | 'aim' | 'published'>;

/** Merges edits with the newest version of their checkout's branch. Nothing is changed yet. */
export async function mergeWithHead(
  { masters, state, jobs, guard }: Services,
  checkout: Pick<OpenCheckout, 'master' | 'branch' | 'user' | 'version' | 'scope'>,
  work: WorkToMerge,
  queue = `${work.aim.kind} ${work.request.into}`,
): Promise<Merged> {
  const { versions, head } = masters.get(checkout.master).branch(checkout.branch);
  const { git, history } = versions;
  const sent = [work.edits, ...(work.updates ?? [])].flatMap((files) => [...files.values()]);
  const size = sent.reduce((sum, { before, after }) => sum + (before?.length ?? 0) + (after?.length ?? 0), 0);
  const isAdministrator = state.accounts.get(checkout.user).role === 'admin';
  const granted = state.grants.projectsOf(checkout.master, checkout.user);
  const catalog = work.request.into === 'master' ? catalogAddressOf({ state }, checkout.master) : undefined;
  const input = {
    ...work,
    head,
    catalog,
    handedOut: checkout.version,
    scope: checkout.scope,
    isAdministrator,
    granted,
    containers: {
      granted: state.containers.of(checkout.master, granted),
      own: state.containers.of(checkout.master, checkout.scope?.projects ?? []),
    },
  };
  const result = await jobs.run('mergeWork', input, { git, queue, isHeavy: guard.isLarge(size) });
  const report = attributeReport(result.report, {
    history,
    head,
    original: work.request.version,
    deciderOf: ({ id, fingerprint }) =>
      work.decisions.find((each) => each.id === id && each.fingerprint === fingerprint)?.by ?? checkout.user,
  });
  return { ...result, report, head };
}

/** Merges a checkout's current edits, which may be made on top of a proposal that has been published meanwhile. */
export async function mergeCheckout(services: Services, checkout: OpenCheckout, work: WorkToMerge): Promise<Merged> {
  const { versions, head } = services.masters.get(checkout.master).branch(checkout.branch);
  // On a full disk a proposal can be published in git, and not yet be in the version that it would be merged with.
  const isSince = (version: number) => version > work.request.version && version <= head;
  const published = services.state.proposals
    .fromCheckout(checkout.id)
    .flatMap(({ landed, ...proposal }) =>
      proposal.isHeld && landed !== null && isSince(landed) ? { ...editsOf(services, proposal), landed } : [],
    )
    .reverse();
  const merged = await mergeWithHead(services, checkout, { ...work, published });
  if (work.request.into === 'master' && !work.updates)
    merged.report.findings.push(...(await undoWarnings(merged.report.changes, checkout, versions)));
  return merged;
}

export function editsOf({ state: { contents } }: Services, revision: RevisionKey): StoredEdits {
  const { request, scope } = contents.of(revision);
  const { version, withConnections } = request;
  return { version, withConnections, scope, edits: contents.workOf(revision).edits };
}
