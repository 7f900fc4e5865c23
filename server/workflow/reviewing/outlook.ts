/** What would come of a proposal on its branch. It is worked out when someone asks, so no publish pays for it. */
import { errorReply, isStopped, type Standing, some } from '../../../client-sdk/index.ts';
import { MudError, unique, uniqueBy } from '../../../merge-engine/basics.ts';
import type { DormantEdit } from '../../../merge-engine/index.ts';
import type { WorkOrder } from '../../jobs/checkouts.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { Outlook, Services } from '../context.ts';
import { type Merged, mergeWithHead } from '../developing/merging.ts';

const MOST_NAMED = 5;

type Aim = Exclude<WorkOrder['aim']['kind'], 'deliver'>;

/** Merges a proposal with the newest version of its branch, with its author's rights. No version is made yet. */
export async function mergeProposal(services: Services, proposal: Proposal, kind: Aim): Promise<Merged> {
  const merged = await merge(services, proposal, kind);
  if (merged.dormant) keepDormant(services, proposal, merged.dormant);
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

/** What a merge has once left out must stay out, or it would be published on approvals that were given without it. */
function keepDormant({ state: { proposals } }: Services, proposal: Proposal, dormant: DormantEdit[]): void {
  const { id, number, author, revision, decisions } = proposal;
  const now = proposals.withId(id);
  // A trial of other decisions is shown to nobody.
  const isCurrent = now?.revision === revision && JSON.stringify(now.decisions) === JSON.stringify(decisions);
  const known = isCurrent ? now.dormant : proposal.dormant;
  const all = uniqueBy([...known, ...dormant], ({ key }) => key);
  if (isCurrent && all.length > known.length) proposals.save({ ...now, dormant: all });
  const still = new Set(dormant.map(({ key }) => key));
  const woken = unique(known.flatMap(({ key, object }) => (still.has(key) ? [] : object.name)));
  if (woken.length === 0) return;
  throw new MudError(
    'input/proposal-would-change-more',
    `The branch has moved so that proposal ${number} would now also change ${some(woken, MOST_NAMED).join(', ')}, which its reviewers may not have been shown.`,
    `Ask ${author} to refresh, and propose again.`,
    { proposal: number, author },
  );
}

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

export async function standingOf(services: Services, proposal: Proposal): Promise<Standing> {
  const key = keyOf(services, proposal);
  const work = async () => {
    const { standing, dormant } = services.outlooks.get(key) ?? (await tried(services, proposal, 'report'));
    return { standing, dormant };
  };
  return unlessWoken(services, proposal, await services.standings.forceFetch(key, { context: work })).standing;
}

export async function outlookOf(services: Services, proposal: Proposal): Promise<Outlook> {
  const key = keyOf(services, proposal);
  const work = () => tried(services, proposal, 'review');
  return unlessWoken(services, proposal, await services.outlooks.forceFetch(key, { context: work }));
}

/** This is asked anew each time, since merges add to the dormant edits: no part of a key could stand for them. */
function unlessWoken(services: Services, proposal: Proposal, outlook: Outlook): Outlook {
  try {
    if (outlook.dormant) keepDormant(services, proposal, outlook.dormant);
    return outlook;
  } catch (error) {
    return refusedBy(error, outlook.standing.head);
  }
}

function headOf({ masters }: Services, { master, branch }: Proposal): number {
  return masters.get(master).findBranch(branch)?.head ?? 0;
}

/** All that a proposal's merge follows from. */
function keyOf(services: Services, proposal: Proposal): string {
  const { accounts, grants } = services.state;
  const { id, master, revision, author, decisions } = proposal;
  const rights = [accounts.get(author).role, grants.projectsOf(master, author)];
  return JSON.stringify([id, revision, headOf(services, proposal), rights, decisions]);
}

async function tried(services: Services, proposal: Proposal, kind: 'report' | 'review'): Promise<Outlook> {
  const head = headOf(services, proposal);
  try {
    const merged = await merge(services, proposal, kind);
    const { report, impact, dormant } = merged;
    return { standing: standingAfter(merged), report, impact, dormant };
  } catch (error) {
    return refusedBy(error, head);
  }
}

/** Any other failure is the server's, and says nothing of the proposal. */
function refusedBy(error: unknown, head: number): Outlook {
  if (!(error instanceof MudError) || !['input', 'forbidden', 'not-found'].includes(error.kind)) throw error;
  const reply = errorReply(error);
  const refusal = [reply.message, reply.hint].filter(Boolean).join(' ');
  return { standing: { state: 'refused', head, conflictCount: 0, findingCount: 0, refusal, error: reply } };
}

export function standingAfter({ report, head }: Merged): Standing {
  const { conflicts, findings, changes } = report;
  const stopped = conflicts.length > 0 ? 'conflicts' : 'errors';
  const state = isStopped(report) ? stopped : changes.length > 0 ? 'clean' : 'empty';
  return { state, head, conflictCount: conflicts.length, findingCount: findings.length };
}
