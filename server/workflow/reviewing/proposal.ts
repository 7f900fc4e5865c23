/** What every operation on a proposal needs: to find it, to change it in its queue, and to announce the change. */
import type { MergeStatus, ProposalAction, ProposalEntry, ProposalInfo } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { Context, Services } from '../context.ts';
import { mergeStatusOf } from './merge-preview.ts';
import { Review } from './review.ts';

interface ProposalRef {
  master: string;
  proposal: number;
}

export function reviewOf({ masters, state }: Services, { master, proposal: number }: ProposalRef): Review {
  const { name } = masters.get(master);
  const proposal = state.proposals.find(name, number);
  if (proposal) return new Review(state, proposal);
  throw new MudError(
    'not-found/unknown-proposal',
    `${name} has no proposal ${number}.`,
    'Choose one from the list of proposals.',
    { proposal: number },
  );
}

/** Runs work in the queue of a checkout's proposals, so that none is replaced or closed while it is being published. */
export function inProposalQueue<T>({ checkoutQueues }: Services, checkout: string, work: () => Promise<T>): Promise<T> {
  return checkoutQueues.run(`proposals of ${checkout}`, work);
}

/** Runs work on a proposal in its queue, and returns the result with the proposal as it is afterwards. */
export async function changeProposal<T extends object>(
  context: Context,
  named: ProposalRef,
  work: (review: Review) => T | Promise<T>,
): Promise<T & { proposal: ProposalInfo }> {
  const { checkout } = reviewOf(context, named).proposal;
  const result = await inProposalQueue(context, checkout, async () => work(reviewOf(context, named)));
  return { proposal: await currentInfoOf(context, reviewOf(context, named)), ...result };
}

/** Saves the proposal as the user's act leaves it, and announces the act. */
export function recordAct(context: Context, proposal: Proposal, what: ProposalAction): ProposalEntry {
  const entry = context.state.proposals.saveWithEntry(proposal, context.user.name, what);
  announce(context, proposal, entry);
  return entry;
}

export function announce({ events, state }: Services, proposal: Proposal, entry: ProposalEntry): void {
  const { master, branch, number, author } = proposal;
  const { message } = state.contents.of(proposal);
  events.emit('event', { type: 'proposal', master, branch, proposal: { number, author, message }, entry });
}

/** Announces the proposal that a checkout's direct publish of `version` has withdrawn, if any. Returns its number. */
export function announceWithdrawal(services: Services, checkout: string, version: number): number | undefined {
  const { proposals } = services.state;
  const [proposal] = proposals.fromCheckout(checkout);
  const entry = proposal && proposals.entriesOf(proposal).findLast(({ kind }) => kind === 'withdrawn');
  if (!proposal || entry?.kind !== 'withdrawn' || entry.version !== version) return undefined;
  announce(services, proposal, entry);
  return proposal.number;
}

export async function currentInfoOf(context: Context, review: Review): Promise<ProposalInfo> {
  const { proposal } = review;
  const mergeStatus = proposal.status === 'open' ? await mergeStatusOf(context, proposal) : undefined;
  return infoOf(context, review, mergeStatus);
}

/** A proposal as the API shows it. Only an open one has a merge status. */
export function infoOf(
  { user, state, masters }: Context,
  review: Review,
  mergeStatus: MergeStatus | undefined,
): ProposalInfo {
  review.setStanding(mergeStatus);
  const { proposal, content, entries, approvers, verdicts } = review;
  const { number, master, branch, author, checkout, status, revision } = proposal;
  const published = status === 'published' ? entries.findLast((entry) => entry.kind === 'published') : undefined;
  // An approval or a pass that had lapsed by then is not among the version's.
  const made = published?.version ? masters.get(master).versions.history.summaryOf(published.version) : undefined;
  return {
    number,
    master,
    branch,
    author,
    checkout,
    isInCheckout: proposal.isHeld && state.checkouts.find(checkout) !== undefined,
    message: content.message,
    projects: content.projects ?? null,
    status,
    revision,
    opened: entries[0]?.time ?? '',
    updated: entries.at(-1)?.time ?? '',
    version: published?.version ?? null,
    commentCount: entries.filter(({ kind }) => kind === 'commented').length,
    approvers: made?.proposal?.approvers ?? approvers,
    verdicts: verdicts.filter(({ test, passed }) => !passed || (made?.proposal?.tests?.includes(test) ?? true)),
    ...(mergeStatus && { standing: mergeStatus, lacking: review.lacking, lapsedApprovers: review.lapsedApprovers }),
    may: review.rightsOf(user),
    waitsFor: review.waitsFor(user),
  };
}
