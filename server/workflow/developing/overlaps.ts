/** Early warnings: two people at work on one object, or giving one name to two. */
import type { Overlap, Version } from '../../../client-sdk/index.ts';
import { groupBy, uniqueBy } from '../../../merge-engine/basics.ts';
import { nameKeyOf } from '../../storage/index/history.ts';
import type { OpenCheckout, ReportedEdit } from '../../storage/state/checkouts.ts';
import type { Services } from '../context.ts';

/** The groups of edits, from several checkouts of a branch, that have an object or a name in common. */
export function overlappingEdits(edits: ReportedEdit[]): [ReportedEdit, ...ReportedEdit[]][] {
  const byName = [...groupBy(edits, ({ branch, object }) => `${branch} ${nameKeyOf(object)}`).values()];
  const groups = [
    ...groupBy(edits, ({ branch, object }) => `${branch} ${object.id}`).values(),
    ...byName.filter((group) => group.some(({ object }) => object.id !== group[0].object.id)),
  ];
  return groups.filter(([first, ...rest]) => rest.some(({ checkout }) => checkout !== first.checkout));
}

/** The objects that a checkout is editing, and that someone else has published since, or is editing too. */
export function overlapsOf(
  { id, master, branch, version }: OpenCheckout,
  { state, masters }: Services,
): { overlaps: Overlap[] } {
  const { versions, head } = masters.get(master).branch(branch);
  const { history } = versions;
  const since = history.graph.between(version, head);
  const edits = state.checkouts.editsIn(master);
  const isOwn = ({ checkout }: { checkout: string | null }) => checkout === id;
  const firstParents = history.graph.firstParentsOf(head);
  // What a merge rejected is in the branch's ancestry, and has never reached it.
  const arrivedAt = (object: string) => {
    const origins = new Set(history.writes.appliedTo(object, firstParents).map(({ origin }) => origin));
    const hasArrived = ({ version }: Version) => origins.has(version) || history.graph.contains(firstParents, version);
    return history.touchesOf(object, since).filter((touch) => hasArrived(touch.version));
  };
  const published = edits
    .filter(isOwn)
    .flatMap(({ object }) =>
      [...arrivedAt(object.id), ...history.touchesOf(nameKeyOf(object), since)]
        .filter((touch) => touch.properties && touch.version.kind !== 'merge' && !isOwn(touch))
        .map((touch) => ({ object, user: touch.version.author, version: touch.version.version })),
    );
  const editing = overlappingEdits(edits).flatMap((group) => {
    const object = group.find(isOwn)?.object;
    return object ? group.filter((edit) => !isOwn(edit)).map(({ checkout, user }) => ({ checkout, user, object })) : [];
  });
  return { overlaps: [...uniqueBy(published, (each) => `${each.object.id} ${each.version}`), ...editing] };
}
