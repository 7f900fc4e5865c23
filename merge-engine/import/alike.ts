/** Finds the objects that content pairs otherwise than their qualified names do. */
import { groupBy, unique } from '../collections.ts';
import { type Delta, deltasBetween } from '../diff/deltas.ts';
import type { Search } from '../merge/match/counterparts.ts';
import { leaderOf } from '../model/meaning/followers.ts';
import { differingKeys } from '../model/object.ts';
import type { Outline } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { bestMatches, described, hasOwnName, type Matched } from './similarity.ts';

type Pair = [Outline, Outline];

/** The types that stay the same object under another parent. A physical column in another table holds other data. */
const MOVABLE = ['PhysicalTable', 'LogicalColumn', 'PresentationTable', 'PresentationHierarchy', 'PresentationColumn'];

/** The unmatched objects that are alike: under one parent or, once there are no more of those, under one name. */
export function unmatchedPairs(
  { candidates, from, to, isEligible }: Search & { to: Repository },
  pairs: ReadonlyMap<string, string>,
  refused: ReadonlySet<string>,
): Pair[] {
  const taken = new Set(pairs.values());
  const here: Matched = { model: from, sharedId: (id) => pairs.get(id) ?? to.outline(id)?.id };
  const there: Matched = { model: to, sharedId: (id) => (taken.has(id) ? id : from.outline(id)?.id) };
  const isOpen = (side: Matched, outline: Outline) =>
    side.sharedId(outline.id) === undefined && !refused.has(outline.id) && isNamed(side, outline);
  const isOpenThere = (outline: Outline) => isEligible(outline) && isOpen(there, outline);
  const among = (own: Outline[], others: Outline[]) =>
    others.length > 0 ? bestMatches(described(here, own), described(there, others)) : [];
  const open = candidates.filter((outline) => isOpen(here, outline));
  const siblings = groupBy(
    open.filter((outline) => hasMatchedParent(here, outline)),
    ({ type, parent }) => `${type} ${parent && here.sharedId(parent)}`,
  );
  const renamed = [...siblings.values()].flatMap((own) => {
    const [{ type, parent }] = own;
    const others = parent === undefined ? to.ofType(type) : to.childrenOf(here.sharedId(parent) ?? '', type);
    return among(own, others.filter(isOpenThere));
  });
  const movable = open.filter(({ type }) => MOVABLE.includes(type));
  if (renamed.length > 0 || movable.length === 0) return renamed;
  const namesakes = groupBy(
    to.outlines().filter((each) => MOVABLE.includes(each.type) && isOpenThere(each)),
    nameKey,
  );
  return [...groupBy(movable, nameKey)]
    .flatMap(([key, own]) => among(own, namesakes.get(key) ?? []))
    .filter(([own, other]) => hasMatchedParent(here, own) || hasMatchedParent(there, other));
}

const nameKey = ({ type, name }: Outline) => `${type} ${name.toLowerCase()}`;

function hasMatchedParent({ sharedId }: Matched, { parent }: Outline): boolean {
  return parent === undefined || sharedId(parent) !== undefined;
}

/** Whether people name an object, and any object whose name it takes is matched. */
function isNamed({ model, sharedId }: Matched, outline: Outline): boolean {
  if (!hasOwnName(outline)) return false;
  const leader = leaderOf(model.object(outline.id), '@name');
  return leader === undefined || sharedId(leader) !== undefined;
}

/**
 * The siblings that have swapped names, or of which one has taken another's. `after` has the ids of `before` for its
 * namesakes, which `byName` lists. Each pair is an object of `after`, unlike its namesake, and the one that it is like.
 */
export function crossedPairs(
  before: Repository,
  after: Repository,
  paths: string[],
  byName: ReadonlySet<string>,
): Pair[] {
  const isInBoth = (id: string) => before.outline(id) !== undefined && after.outline(id) !== undefined;
  const doubted = unique(deltasBetween(before, after, paths).flatMap(concernedBy))
    .filter((id) => byName.has(id) || !isInBoth(id))
    .flatMap((id) => after.outline(id) ?? before.outline(id) ?? [])
    .filter(hasOwnName);
  return [...groupBy(doubted, ({ type, parent }) => `${type} ${parent}`).values()].flatMap((group) => {
    const ids = new Set(group.map(({ id }) => id));
    if (ids.size < 2 || !group.some(({ id }) => byName.has(id))) return [];
    const [own, others] = [after, before].map((model) => {
      // What is in a doubted object, or takes its name, was matched by that name too.
      const isDoubted = (id: string) =>
        [id, model.outline(id)?.parent, leaderOf(model.object(id), '@name')].some((each) => ids.has(each ?? ''));
      const sharedId = (id: string) => (isInBoth(id) && !isDoubted(id) ? id : undefined);
      const outlines = group.flatMap(({ id }) => model.outline(id) ?? []);
      return described({ model, sharedId }, outlines);
    });
    if (!own || !others) return [];
    const namesakes = new Map([...others].map((entry) => [entry[0].id, entry]));
    for (const entry of own) {
      const namesake = namesakes.get(entry[0].id);
      if (!namesake || bestMatches(new Map([entry]), new Map([namesake])).length === 0) continue;
      own.delete(entry[0]);
      others.delete(namesake[0]);
    }
    return bestMatches(own, others).filter((pair) => pair.some(({ id }) => byName.has(id)));
  });
}

/** A changed object, and those to which it refers otherwise than before. */
function concernedBy({ id, before, after }: Delta): string[] {
  const facts = differingKeys(before, after).flatMap((key) => [before?.facts.get(key), after?.facts.get(key)]);
  return [id, ...facts.flatMap((fact) => fact?.targets ?? [])];
}
