/**
 * Keeps nested presentation tables (folders) under their parents. A table that is nested by its place shows under the
 * last unnested one before it, so a merged order can give it a parent that neither side meant.
 */
import type { Finding } from '../../check/check.ts';
import { groupBy, unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import type { Draft } from '../../model/draft.ts';
import { isNestedByPlace, NO_PARENT, nestingListOf, parentsByPlace } from '../../model/meaning/nesting.ts';
import type { Model } from '../../model/model.ts';
import { refTo } from '../../model/names.ts';
import { factsIn, objectOf, parentOf } from '../../model/object.ts';
import { outlineOf, targetsOf } from '../../model/outline.ts';
import type { Sides } from '../sides.ts';
import { mergeOrder, movedIn } from './order.ts';

/** A nested folder whose parent cannot hold it in the result: it is gone, elsewhere, or nested itself. */
export interface LostParent {
  folder: string;
  parent: string;
}

/** Each member's parent in a list, on each side. A member that is not nested is its own parent. */
type Parents = Record<'whole' | 'original' | 'ours' | 'theirs', Map<string, string>>;

/** Moves nested folders back under their parents, and returns those for which that cannot be done. */
export function keepFolderParents(sides: Sides, result: Draft, deltas: readonly Delta[]): LostParent[] {
  return listsChangedBy(sides.ours, deltas).flatMap((holder) => {
    const merged = parentsByPlace(result, holder);
    const nested = [...merged].flatMap(([member, parent]) => (member === parent ? [] : member));
    if (nested.length === 0) return [];
    const parentsIn = (name: keyof Parents) => parentsByPlace(sides[name], holder, result);
    const parents = {
      whole: parentsIn('whole'),
      original: parentsIn('original'),
      ours: parentsIn('ours'),
      theirs: parentsIn('theirs'),
    };
    const canHold = (parent: string) => parent === NO_PARENT || merged.get(parent) === parent;
    const misplaced = nested.flatMap((folder) => {
      const parent = intendedParent(parents, folder, canHold);
      return parent === undefined || parent === merged.get(folder) ? [] : { folder, parent };
    });
    const movable = misplaced.filter(({ parent }) => canHold(parent));
    if (movable.length > 0) reorder(result, holder, orderWith(merged, movable, parents));
    return misplaced.filter(({ parent }) => !canHold(parent));
  });
}

export function lostParentFinding({ folder, parent }: LostParent, result: Model): Finding {
  return {
    rule: 'nested-elsewhere',
    severity: 'warning',
    object: refTo(folder, result),
    message: `It was nested by its place under ${refTo(parent, result).name}, which the other side has moved or nested.`,
    mend: 'Put it behind the table that it should show in.',
  };
}

/** The holders of the lists in which our changes can give a folder another parent. */
function listsChangedBy(ours: Model, deltas: readonly Delta[]): string[] {
  return unique(
    deltas.flatMap(({ id, before, after }) => {
      if (!after) return [];
      const list = nestingListOf(after.type);
      if (list !== undefined)
        return String(targetsOf(before && outlineOf(before), list)) === String(targetsOf(outlineOf(after), list))
          ? []
          : id;
      const holder = before && ours.outline(parentOf(after) ?? '');
      return holder && isNestedByPlace(holder.type, before) !== isNestedByPlace(holder.type, after) ? holder.id : [];
    }),
  );
}

/**
 * Merges a folder's parent like a property. Where both sides chose one, theirs stands, as for any order, unless only
 * ours can hold the folder. A parent that a side did not choose, but got when the old one went, counts last.
 */
function intendedParent(
  { whole, original, ours, theirs }: Parents,
  folder: string,
  canHold: (parent: string) => boolean,
): string | undefined {
  const [was, inSubset, our, their] = [whole, original, ours, theirs].map((parents) =>
    parents.get(folder) === folder ? undefined : parents.get(folder),
  );
  // A subset that hid the real parent showed another in its place, and what we did to that one says nothing.
  const isOurChange =
    our !== inSubset && (inSubset === was || movedIn([...original.keys()], [...ours.keys()]).includes(folder));
  const changes = [
    { parent: their === was ? undefined : their, side: theirs },
    { parent: isOurChange ? our : undefined, side: ours },
  ].flatMap(({ parent, side }) =>
    parent === undefined ? [] : { parent, isForced: Boolean(was) && side.get(was ?? '') !== was },
  );
  if (changes.length === 0) return their;
  const chosen = changes.flatMap(({ parent, isForced }) => (isForced ? [] : parent));
  return chosen.find(canHold) ?? chosen[0] ?? changes.map(({ parent }) => parent).find(canHold);
}

/** The members in an order that gives these folders their parents. The folders of one parent merge their order. */
function orderWith(merged: Map<string, string>, moves: LostParent[], { original, ours, theirs }: Parents): string[] {
  const parents = new Map([...merged, ...moves.map(({ folder, parent }) => [folder, parent] as const)]);
  const groups = groupBy(parents.keys(), (member) => parents.get(member));
  const tops = [...merged].flatMap(([member, parent]) => (member === parent ? member : []));
  return [NO_PARENT, ...tops].flatMap((top) => {
    const folders = (groups.get(top) ?? []).filter((member) => member !== top);
    const within = (side: Map<string, string>) => [...side.keys()].filter((member) => folders.includes(member));
    const isJoined = moves.some(({ parent }) => parent === top);
    return [top, ...(isJoined ? mergeOrder(within(original), within(ours), within(theirs)) : []), ...folders];
  });
}

/** Reorders a holder's list. A member that `order` names twice takes its first place. */
function reorder(result: Draft, holder: string, order: string[]): void {
  result.update(holder, (object) => {
    const list = nestingListOf(object.type);
    const entries = unique(order).flatMap((member) => object.facts.get(`${list}:${member}`) ?? []);
    const moving = new Set(entries);
    const facts = factsIn(object).map((fact) => (moving.has(fact) && entries.shift()) || fact);
    return objectOf(object.id, object.type, facts);
  });
}
