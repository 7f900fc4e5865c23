/** Drops new project entries that meet a deletion. A project only lists its members, so it blocks no deletion. */
import { unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import type { DroppedEntry } from '../../edit/delete.ts';
import { typesWith } from '../../format/table.ts';
import type { Fact } from '../../model/fact.ts';
import { usesThrough } from '../../model/model.ts';
import { factsIn, type ModelObject, withoutFacts } from '../../model/object.ts';
import { isDeletedBy } from '../decide/restore.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES } from '../three-way.ts';

const LISTING_TYPES = typesWith(({ yieldsToDeletion }) => yieldsToDeletion);
const listingUses = usesThrough(({ yieldsToDeletion }) => yieldsToDeletion);

/**
 * Drops each side's new entries for what the other side deleted. From a project that the other side deleted, it drops
 * those for new objects, which join by themselves. To list an older object there is an edit of the project.
 */
export function dropProjectEntries(sides: Sides, deltas: readonly Delta[]): DroppedEntry[] {
  const projects = unique(
    deltas.flatMap(({ id, before, after }) => {
      if (LISTING_TYPES.includes((before ?? after)?.type ?? '')) return id;
      return after ? [] : listingUses(sides.theirs, id).map(({ user }) => user.id);
    }),
  );
  return projects.flatMap((holder) =>
    SIDES.flatMap((side) => {
      const isGone = (id: string) => isDeletedBy(sides, opposite(side), id);
      const isDropped = ({ rule, key, entry }: Fact) =>
        rule.yieldsToDeletion === true &&
        entry !== undefined &&
        !sides.original.object(holder)?.facts.has(key) &&
        (isGone(entry) || (isGone(holder) && !sides.whole.outline(entry)));
      const dropped = factsIn(sides[side].object(holder)).filter(isDropped);
      if (dropped.length > 0)
        sides[side].update(holder, (object) =>
          withoutNewEmptyLists(withoutFacts(object, isDropped), sides.original.object(holder)),
        );
      return dropped.map((fact) => ({ holder, fact }));
    }),
  );
}

/** Removes the lists that were made only for dropped entries, so that the project keeps its bytes. */
function withoutNewEmptyLists(project: ModelObject, original: ModelObject | undefined): ModelObject {
  const filled = new Set(factsIn(project).flatMap(({ property, entry }) => (entry === undefined ? [] : property)));
  return withoutFacts(
    project,
    ({ rule, property, key }) => rule.yieldsToDeletion === true && !filled.has(property) && !original?.facts.has(key),
  );
}
