/** Lists and counts of proposals. A merge status takes a merge, so only those are worked out that the answer needs. */
import pMap from 'p-map';
import { PAGE_SIZE } from '../../../client-sdk/index.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { Context, Handlers } from '../context.ts';
import { mergeStatusOf } from './merge-preview.ts';
import { currentInfoOf } from './proposal.ts';
import { Review } from './review.ts';

const CLOSED: Proposal['status'][] = ['published', 'declined', 'withdrawn'];
const STATUSES = { open: ['open'], waiting: ['open', 'declined'], closed: CLOSED, all: ['open', ...CLOSED] } as const;

/** The limit on a list's concurrent merges, so that it keeps no other list waiting. */
const FEW_AT_ONCE = { concurrency: 4 };

/** Filters open and declined proposals down to those that wait for the user. */
async function waitingAmong(context: Context, proposals: Proposal[]): Promise<Proposal[]> {
  const { state, user } = context;
  const waits = async (proposal: Proposal) => {
    const isOwn = proposal.author === user.name;
    if (proposal.status === 'declined') return isOwn && new Review(state, proposal).waitsFor(user) !== null;
    const review = new Review(state, proposal);
    const mayPublish = review.rightsOf(user).includes('publish');
    if (isOwn && !mayPublish) return false;
    // Only a merge tells whether an approval still counts. Otherwise, what would wait if it merged cleanly does wait.
    const mayHaveLapsed = mayPublish && review.approvers.length > 0;
    if (!mayHaveLapsed && review.waitsFor(user)) return true;
    const isInDoubt = isOwn || mayHaveLapsed || review.projectsAwaitingReadingBy(user).length > 0;
    return isInDoubt && review.setStanding(await mergeStatusOf(context, proposal)).waitsFor(user) !== null;
  };
  const answers = await pMap(proposals, waits, FEW_AT_ONCE);
  return proposals.filter((_, index) => answers[index]);
}

export const LISTING = {
  async listProposals({ master, which = 'open', branch, author, page = 1, limit = PAGE_SIZE }, context) {
    const { state } = context;
    const fits = (wanted: string | undefined, name: string) =>
      wanted === undefined || caseFolded(wanted) === caseFolded(name);
    const served = context.masters.get(master);
    // A misspelt name is refused. A removed branch is still known by its proposals.
    if (author !== undefined) state.accounts.get(author);
    if (branch !== undefined && !served.findBranch(branch))
      if (!state.proposals.list(served.name, [...STATUSES.all]).some((each) => fits(branch, each.branch)))
        served.branch(branch);
    const fitting = state.proposals
      .list(served.name, [...STATUSES[which]])
      .filter((proposal) => fits(branch, proposal.branch) && fits(author, proposal.author));
    const all = which === 'waiting' ? await waitingAmong(context, fitting) : fitting;
    const reviews = all.slice((page - 1) * limit, page * limit).map((proposal) => new Review(state, proposal));
    const proposals = await pMap(reviews, (review) => currentInfoOf(context, review), FEW_AT_ONCE);
    return { proposals, more: all.length > page * limit };
  },

  async countProposals({ master }, context) {
    const all = context.state.proposals.list(context.masters.get(master).name, [...STATUSES.waiting]);
    const open = all.filter(({ status }) => status === 'open');
    return { open: open.length, waiting: (await waitingAmong(context, all)).length };
  },
} satisfies Handlers;
