/** What a version does to the rest of the state. It follows from the record, so no crash can separate the two. */
import type { VersionRecord } from './record.ts';
import type { State } from './state/state.ts';

type Source = NonNullable<VersionRecord['source']>;

/** It is repeated after a crash, and for every version when an index is rebuilt. */
export function applyVersionToState(state: State, record: VersionRecord): void {
  const { source, proposal } = record;
  if (source && proposal) closeProposal(state, record.version, source, proposal);
  else if (source) advanceCheckout(state, record, source);
}

/** A publish moves its checkout on, and overtakes what that had proposed. */
function advanceCheckout(state: State, { version, author }: VersionRecord, { checkout: id, scope }: Source): void {
  const checkout = state.checkouts.find(id);
  if (!checkout || checkout.version >= version) return;
  state.database.transaction(() => {
    state.checkouts.advance(id, { version, scope, refreshDecisions: [] });
    state.checkouts.setEdits(id, []);
    for (const proposal of state.proposals.fromCheckout(id))
      if (proposal.isHeld && proposal.status === 'open')
        state.proposals.saveWithEntry({ ...proposal, status: 'withdrawn' }, author, { kind: 'withdrawn', version });
    state.proposals.detachFromCheckout(id);
  });
}

function closeProposal(
  state: State,
  version: number,
  { checkout, request, scope }: Source,
  { revision, publisher }: NonNullable<VersionRecord['proposal']>,
): void {
  const proposal = state.proposals.withId(request);
  if (!proposal || proposal.status === 'published') return;
  // A database from a backup may lack the revision that was published.
  const known = {
    revision: Math.min(revision, proposal.revision),
    isHeld: proposal.isHeld && revision <= proposal.revision,
  };
  state.database.transaction(() => {
    const published = { ...proposal, ...known, status: 'published' as const, landed: version };
    state.proposals.saveWithEntry(published, publisher, { kind: 'published', version });
    updateAuthorCheckout(state, checkout, scope);
  });
}

/** The author's checkout stays at its version until they refresh, but keeps what they created, as after a publish. */
export function updateAuthorCheckout(state: State, checkout: string, scope: Source['scope']): void {
  state.checkouts.pin(checkout, scope?.pinned ?? []);
  state.checkouts.forgetEdits(checkout);
}

/** Takes back what the state knows of versions that a master, restored from an older copy, no longer has. */
export function rewindState(state: State, master: string, heads: ReadonlyMap<string, number>, newest: number) {
  const lost = state.proposals.list(master, ['published']).filter(({ landed }) => (landed ?? 0) > newest);
  for (const proposal of lost) state.proposals.save({ ...proposal, status: 'open', landed: null });
  return { checkouts: state.checkouts.rewind(master, heads), proposals: lost.length };
}
