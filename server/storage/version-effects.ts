/** What a version changes in `state.db`. It follows from the version's record, so it can be redone after a crash. */
import type { VersionRecord } from './record.ts';
import type { State } from './state/state.ts';
import type { Versions } from './versions.ts';

type Source = NonNullable<VersionRecord['source']>;

/** Updates checkouts and proposals for a version. It is repeated after a crash, and when an index is rebuilt. */
export function applyVersionToState(state: State, record: VersionRecord): void {
  const { source, proposal } = record;
  if (source && proposal) closeProposal(state, record.version, source, proposal);
  else if (source) advanceCheckout(state, record, source);
}

/** Moves the checkout that published a version on to it, and withdraws the open proposals that it supersedes. */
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
  if (!proposal) state.checkouts.pin(checkout, scope?.pinned ?? []);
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

/** Updates the checkout of a published proposal. It keeps its version until a refresh, and pins what it created. */
export function updateAuthorCheckout(state: State, checkout: string, scope: Source['scope']): void {
  state.checkouts.pin(checkout, scope?.pinned ?? []);
  state.checkouts.forgetEdits(checkout);
}

/** Applies the versions that the index has, and that a database from a backup has not seen. */
export async function advanceState(state: State, master: string, versions: Versions): Promise<void> {
  const checkouts = new Map(state.checkouts.list(master).map(({ id, version }) => [id, version]));
  const unpublished = state.proposals.list(master, ['open', 'declined', 'withdrawn']);
  const proposals = new Set(unpublished.map(({ id }) => id));
  const made = versions.history.madeFrom([...checkouts.keys(), ...unpublished.map(({ checkout }) => checkout)]);
  for (const { version, checkout, request } of made)
    if (proposals.has(request) || version > (checkouts.get(checkout) ?? version))
      applyVersionToState(state, await versions.record(version));
}

/** Takes back what the state knows of versions that a master, restored from an older copy, no longer has. */
export function rewindState(state: State, master: string, versions: Versions) {
  const heads = new Map(versions.listRefs('branch').map(({ name, version }) => [name, version]));
  const lost = state.proposals
    .list(master, ['published'])
    .filter(({ landed }) => landed && !versions.history.commitOf(landed));
  for (const proposal of lost) state.proposals.save({ ...proposal, status: 'open', landed: null });
  return { checkouts: state.checkouts.rewind(master, heads), proposals: lost.length };
}
