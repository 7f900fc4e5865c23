import { MudError } from '../../merge-engine/basics.ts';
import type { Api } from '../client/api.ts';
import type { ServerEvent } from '../protocol/schemas/resources.ts';
import type { ProposalInfo } from '../protocol/schemas/reviews.ts';

export type ProposalEvent =
  /** Someone acted on one of the user's proposals, or commented on one that waits for the user. */
  | Extract<ServerEvent, { type: 'proposal' }>
  /** A proposal on any branch has started to wait for the user. */
  | { type: 'waiting'; proposal: ProposalInfo };

/** Returns a function that emits proposal events. Call it at the start, and with each event that may affect them. */
export function followProposals(api: Api, master: string, emit: (event: ProposalEvent) => void) {
  let user: string | undefined;
  let waiting = new Map<number, string>();
  return async (event?: ServerEvent): Promise<void> => {
    user ??= (await api.call('whoAmI', {})).name;
    if (event?.type === 'proposal' && (event.entry.user !== user || event.entry.kind === 'published'))
      if (event.proposal.author === user || (waiting.has(event.proposal.number) && event.entry.kind === 'commented'))
        emit(event);
    const { proposals } = await api.call('listProposals', { master, which: 'waiting' }).catch(noneOnOlderServer);
    const keyOf = ({ revision, waitsFor }: ProposalInfo) => `${revision} ${waitsFor}`;
    for (const proposal of proposals)
      if (waiting.get(proposal.number) !== keyOf(proposal)) emit({ type: 'waiting', proposal });
    waiting = new Map(proposals.map((proposal) => [proposal.number, keyOf(proposal)]));
  };
}

/** The signed-in user's latest proposals, newest first. */
export async function ownProposalsIn(api: Api, master: string): Promise<ProposalInfo[]> {
  const { name: author } = await api.call('whoAmI', {});
  return (await api.call('listProposals', { master, author, which: 'all' }).catch(noneOnOlderServer)).proposals;
}

function noneOnOlderServer(error: unknown): { proposals: ProposalInfo[] } {
  if (error instanceof MudError && error.kind === 'not-found') return { proposals: [] };
  throw error;
}
