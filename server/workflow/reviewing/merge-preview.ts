/** What would come of a proposal on its branch. It is worked out when someone asks, so no publish pays for it. */
import { errorReply, firstFew, isStopped, type MergeStatus, summarizeEffects } from '../../../client-sdk/index.ts';
import { MudError, unique, uniqueBy } from '../../../merge-engine/basics.ts';
import type { NoOpEdit } from '../../../merge-engine/index.ts';
import type { CheckoutMergeJob } from '../../jobs/checkouts.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { MergePreview, Services } from '../context.ts';
import { type Merged, mergeWithHead } from '../developing/merging.ts';
import { fingerprintOf, widerAccessIn } from '../fingerprints.ts';

const MOST_NAMED = 5;

type Aim = Exclude<CheckoutMergeJob['aim']['kind'], 'deliver'>;

/** Merges a proposal with the newest version of its branch, with its author's rights. No version is made yet. */
export async function mergeProposal(services: Services, proposal: Proposal, kind: Aim): Promise<Merged> {
  const merged = await merge(services, proposal, kind);
  if (merged.noOpEdits) keepNoOpEdits(services, proposal, merged.noOpEdits);
  return merged;
}

function merge(services: Services, proposal: Proposal, kind: Aim): Promise<Merged> {
  const { contents, accounts } = services.state;
  const { master, branch, number, author, decisions } = proposal;
  const { request, handedOut, scope } = contents.of(proposal);
  requireOriginal(services, proposal);
  if ((request.withConnections || !scope) && accounts.get(author).role !== 'admin')
    throw new MudError(
      'forbidden/author-no-longer-admin',
      `Only an administrator may propose what proposal ${number} holds, and ${author} no longer is one.`,
      'An administrator can take it over, by applying its XUDML patch to a checkout.',
      { proposal: number },
    );
  const checkout = { master, branch, user: author, version: handedOut, scope };
  const work = { request, ...contents.workOf(proposal), decisions, aim: { kind } };
  return mergeWithHead(services, checkout, work, kind === 'report' ? 'reports on proposals' : undefined);
}

/** Stores a merge's no-op edits, and throws if an earlier one now takes effect: approvals were given without it. */
function keepNoOpEdits({ state: { proposals } }: Services, proposal: Proposal, noOpEdits: NoOpEdit[]): void {
  const { id, number, author, revision, decisions } = proposal;
  const now = proposals.withId(id);
  // A trial of other decisions is shown to nobody.
  const isCurrent = now?.revision === revision && JSON.stringify(now.decisions) === JSON.stringify(decisions);
  const known = isCurrent ? now.noOpEdits : proposal.noOpEdits;
  const all = uniqueBy([...known, ...noOpEdits], ({ key }) => key);
  if (isCurrent && all.length > known.length) proposals.save({ ...now, noOpEdits: all });
  const still = new Set(noOpEdits.map(({ key }) => key));
  const nowEffective = unique(known.flatMap(({ key, object }) => (still.has(key) ? [] : object.name)));
  if (nowEffective.length === 0) return;
  throw new MudError(
    'input/proposal-would-change-more',
    `The branch has moved so that proposal ${number} would now also change ${firstFew(nowEffective, MOST_NAMED).join(', ')}, which its reviewers may not have been shown.`,
    `Ask ${author} to refresh, and propose again.`,
    { proposal: number, author },
  );
}

/** Throws if the master no longer has the version that a proposal was made on. */
export function requireOriginal({ masters, state }: Services, proposal: Proposal): void {
  const { handedOut, commit } = state.contents.of(proposal);
  if (masters.get(proposal.master).versions.history.commitOf(handedOut) === commit) return;
  throw new MudError(
    'input/proposal-ahead-of-master',
    `Proposal ${proposal.number} was made on a version ${handedOut} that the master no longer has. It may have been restored from a backup.`,
    'Make its changes in a new checkout.',
    { proposal: proposal.number },
  );
}

export async function mergeStatusOf(services: Services, proposal: Proposal): Promise<MergeStatus> {
  const key = cacheKeyOf(services, proposal);
  const work = async () => {
    const { status, noOpEdits } = services.mergePreviews.get(key) ?? (await previewMerge(services, proposal, 'report'));
    return { status, noOpEdits };
  };
  return unlessNoOpTakesEffect(services, proposal, await services.mergeStatuses.forceFetch(key, { context: work }))
    .status;
}

export async function mergePreviewOf(services: Services, proposal: Proposal): Promise<MergePreview> {
  const key = cacheKeyOf(services, proposal);
  const work = () => previewMerge(services, proposal, 'review');
  return unlessNoOpTakesEffect(services, proposal, await services.mergePreviews.forceFetch(key, { context: work }));
}

/** Refuses a cached preview if a no-op edit now takes effect. Merges add to those, so no cache key can cover them. */
function unlessNoOpTakesEffect(services: Services, proposal: Proposal, mergePreview: MergePreview): MergePreview {
  try {
    if (mergePreview.noOpEdits) keepNoOpEdits(services, proposal, mergePreview.noOpEdits);
    return mergePreview;
  } catch (error) {
    return refusedPreview(error, mergePreview.status.head);
  }
}

function headOf({ masters }: Services, { master, branch }: Proposal): number {
  return masters.get(master).findBranch(branch)?.head ?? 0;
}

/** The cache key of a proposal's merge: all that its result follows from. */
function cacheKeyOf(services: Services, proposal: Proposal): string {
  const { accounts, grants, catalogs } = services.state;
  const { id, master, revision, author, decisions } = proposal;
  const rights = [accounts.get(author).role, grants.projectsOf(master, author)];
  return JSON.stringify([id, revision, headOf(services, proposal), rights, decisions, catalogs.revisionOf(master)]);
}

async function previewMerge(services: Services, proposal: Proposal, kind: 'report' | 'review'): Promise<MergePreview> {
  const head = headOf(services, proposal);
  try {
    const merged = await merge(services, proposal, kind);
    const { report, affected, noOpEdits } = merged;
    return { status: mergeStatusAfter(merged), report, affected, noOpEdits };
  } catch (error) {
    return refusedPreview(error, head);
  }
}

/** The preview for a refused merge. Any other failure is the server's and not the proposal's, and is thrown. */
function refusedPreview(error: unknown, head: number): MergePreview {
  if (!(error instanceof MudError) || !['input', 'forbidden', 'not-found'].includes(error.kind)) throw error;
  const reply = errorReply(error);
  const refusal = [reply.message, reply.hint].filter(Boolean).join(' ');
  return { status: { state: 'refused', head, conflictCount: 0, findingCount: 0, refusal, error: reply } };
}

export function mergeStatusAfter({ report, head }: Merged): MergeStatus {
  const { conflicts, findings, changes, effects, analyses } = report;
  const stopped = conflicts.length > 0 ? 'conflicts' : 'errors';
  return {
    state: isStopped(report) ? stopped : changes.length > 0 ? 'clean' : 'empty',
    head,
    conflictCount: conflicts.length,
    findingCount: findings.length,
    otherProjects: effects?.projects.map(({ project }) => project),
    effects: effects && { ...summarizeEffects(effects), brokenItemCount: analyses?.broken.length },
    fingerprint: fingerprintOf(report),
    widerAccess: widerAccessIn(report),
  };
}
