/** Deletes objects, with all that follows. A merge takes the same steps, but its sides decide which uses may go. */
import { isDefined, unique } from '../collections.ts';
import { propertyRule, typeRule } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import type { Fact } from '../model/fact.ts';
import { type Model, usersOf, withDescendants } from '../model/model.ts';
import { factsIn, type ModelObject, withoutFacts } from '../model/object.ts';
import { type Outline, targetsOf } from '../model/outline.ts';

/** What became of one object that was to be deleted. */
interface Deletion {
  /** The object, and those that went with it. */
  deleted: string[];
  /** The objects that still refer to a deleted one. The draft is sound only if there are none. */
  neededBy: Outline[];
}

/** A list entry about a deleted object, which went with it. */
export interface DroppedEntry {
  holder: string;
  fact: Fact;
}

/** Deletes objects with all below them, the joins between them, their mappings and their entries in lists. */
export function deleteObjects(draft: Draft, ids: string[]): Map<string, Deletion> {
  const contents = contentsOf(draft, ids);
  const gone = new Set([...contents.values()].flat());
  removeObjects(draft, gone);
  for (const { holder, fact } of dropEntries(draft, gone, isDispensableEntry))
    draft.update(holder, (object) => withoutEmptyList(object, fact.property));
  return new Map([...contents].map(([id, deleted]) => [id, { deleted, neededBy: objectsNeeding(draft, deleted) }]));
}

/** Removes just these objects, and their places among their owners' children. Returns those that were there. */
export function removeObjects(draft: Draft, ids: ReadonlySet<string>): Outline[] {
  const removed = [...ids].map((id) => draft.outline(id)).filter(isDefined);
  const listsOne = ({ entry = '', rule }: Fact) => rule.merge === 'children' && ids.has(entry);
  for (const { id } of removed) draft.remove(id);
  for (const owner of unique(removed.flatMap(({ parent, file }) => (file ? [] : (parent ?? [])))))
    draft.update(owner, (object) => withoutFacts(object, listsOne));
  return removed;
}

/** Drops those entries about deleted objects that `mayGo` allows. */
export function dropEntries(
  draft: Draft,
  deleted: ReadonlySet<string>,
  mayGo: (fact: Fact, holder: string) => boolean,
): DroppedEntry[] {
  return usersOf(draft, deleted).flatMap((holder) => {
    const isDropped = (fact: Fact) => deleted.has(fact.targets[0] ?? '') && mayGo(fact, holder);
    const facts = factsIn(draft.object(holder)).filter(isDropped);
    if (facts.length > 0) draft.update(holder, (object) => withoutFacts(object, isDropped));
    return facts.map((fact) => ({ holder, fact }));
  });
}

/** For each object, the ids that go with it. A join between two of them goes with the first. */
function contentsOf(model: Model, ids: string[]): Map<string, string[]> {
  const contents = new Map(ids.map((id) => [id, [...withDescendants(model, [id])]]));
  const gone = new Set([...contents.values()].flat());
  for (const members of contents.values()) {
    const joins = usersOf(model, members).filter((id) => !gone.has(id) && isJoinBetween(model.outline(id), gone));
    for (const join of joins) gone.add(join);
    members.push(...joins);
  }
  return contents;
}

/** Whether an object is a join between two of these tables. It has no parent, but goes with whatever holds both. */
function isJoinBetween(outline: Outline | undefined, tables: ReadonlySet<string>): boolean {
  const [claim] = typeRule(outline?.type ?? '').claims;
  if (claim?.by !== 'ends' || outline?.file === undefined) return false;
  return claim.properties.every((end) => tables.has(targetsOf(outline, end)[0] ?? ''));
}

/** Whether a fact is a mapping or a list's entry that its holder can do without. */
function isDispensableEntry({ type, rule }: Fact): boolean {
  if (rule.merge === 'value' || rule.essential) return false;
  return Boolean(rule.weak || rule.mirrors || rule.defines || type === 'User' || type === 'Group');
}

/** Removes a list's wrapper if it has no entries, as Oracle's tools do. */
function withoutEmptyList(object: ModelObject, list: string): ModelObject {
  const hasEntries = factsIn(object).some(({ property, entry }) => property === list && entry !== undefined);
  return hasEntries ? object : withoutFacts(object, ({ property }) => property === list);
}

/** The objects that refer to these. Copies of mappings do not count: `refreshMappingCopies` mends them later. */
function objectsNeeding(model: Model, ids: string[]): Outline[] {
  return ids
    .flatMap((id) => model.usesOf(id))
    .flatMap(({ user, link }) => (propertyRule(user.type, link.property).merge === 'copy' ? [] : user));
}
