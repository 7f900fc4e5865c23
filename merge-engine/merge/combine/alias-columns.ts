/** Keeps aliases in step with their tables in the merged model, as the Administration Tool does on each side. */
import { isDefined, unique, uniqueBy } from '../../collections.ts';
import { removeObjects } from '../../edit/delete.ts';
import { idFrom, mdsidOf, referenceTo } from '../../format/references.ts';
import { OWNER, typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { Fact } from '../../model/fact.ts';
import {
  aliasesOf,
  followersOf,
  hasSourceColumn,
  isUntouchedAliasColumn,
  repeatsLeader,
  sourceColumnOf,
  sourceTableOf,
} from '../../model/meaning/followers.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { type Model, pathOf } from '../../model/model.ts';
import { factsIn, objectOf, withFact, withFactOf } from '../../model/object.ts';
import type { Outline } from '../../model/outline.ts';
import { element } from '../../xml/element.ts';
import type { Sides } from '../sides.ts';
import { SIDES } from '../three-way.ts';

/** Deletes or updates alias columns along with their source columns. It runs before the search for conflicts. */
export function followSourceColumns(sides: Sides, result: Draft): void {
  for (const column of aliasColumnsConcerned(result)) {
    if (hasSourceColumn(result, column)) copyFromSourceColumn(sides, result, column);
    else if (SIDES.every((side) => !sides[side].outline(column.id) || isUntouchedAliasColumn(sides[side], column.id)))
      removeObjects(result, new Set([column.id]));
  }
}

/** Gives each alias the columns that it lacks because one side has the alias, and only the other has the column. */
export function completeAliases(sides: Sides, result: Draft): void {
  const touched = result.touched.map((id) => result.outline(id)).filter(isDefined);
  const arrivals = touched.filter((each) => canBeSource(each) && result.start.outline(each.id)?.parent !== each.parent);
  const tables = unique(arrivals.flatMap(({ parent }) => parent ?? [])).filter((id) => result.start.outline(id));
  const aliases = [...touched.filter(sourceTableOf), ...tables.flatMap((table) => aliasesOf(result, table))];
  for (const alias of uniqueBy(aliases, ({ id }) => id)) {
    const missingOnASide = new Set(
      SIDES.flatMap((side) => missingColumnsOf(sides.given[side], alias.id).map(({ id }) => id)),
    );
    for (const source of missingColumnsOf(result, alias.id)) {
      if (!missingOnASide.has(source.id) && mayFollow(sides, alias.id, source, [])) addColumn(result, alias.id, source);
    }
  }
}

/** The columns of an alias's source table that the alias lacks. */
function missingColumnsOf(model: Model, alias: string): Outline[] {
  const table = sourceTableOf(model.outline(alias));
  if (table === undefined) return [];
  const sources = new Set(model.nestedIn(alias).map(sourceColumnOf));
  return model.nestedIn(table).filter((column) => canBeSource(column) && !sources.has(column.id));
}

/** Whether a column can be the source of an alias column. One without an id cannot be referred to. */
function canBeSource({ id, type }: Outline): boolean {
  return typeRule(type).follows?.everyPartOf !== undefined && mdsidOf(id) === id;
}

/** The alias columns that the merge touched, directly or by alias or source. Those of a new column are new too. */
function aliasColumnsConcerned(result: Draft): Outline[] {
  const near = result.touched.flatMap((id) => {
    const [was, now] = [result.start.outline(id), result.outline(id)];
    const followers = was && canBeSource(was) && sourceColumnOf(was) === undefined ? followersOf(result, was) : [];
    return [now, ...followers, ...(sourceTableOf(now ?? was) === undefined ? [] : result.nestedIn(id))];
  });
  return uniqueBy(near.filter(isDefined).filter(sourceColumnOf), ({ id }) => id);
}

/**
 * Whether an alias may be changed. One that the subset left out gets only what the checkout's own aliases got, since
 * nothing else shows that the edit is meant for aliases too.
 */
function mayFollow({ isOutside, whole, ours }: Sides, alias: string, source: Outline, keys: string[]): boolean {
  if (!isOutside(alias) || !whole.outline(alias)) return true;
  return followersOf(ours, source).some(({ id }) => keys.every((key) => repeatsLeader(ours, id, key)));
}

/** Copies a source column's values to an alias column, except those in which it already differed on a side. */
function copyFromSourceColumn(sides: Sides, result: Draft, column: Outline): void {
  const { id, type, parent = '' } = column;
  const source = result.outline(sourceColumnOf(column) ?? '');
  const outdated = (typeRule(type).follows?.properties ?? []).filter((key) => !repeatsLeader(result, id, key));
  for (const key of outdated) {
    const keys = keysWith(key, result.object(id));
    const differs = (model: Model) =>
      model.outline(sourceColumnOf(model.outline(id)) ?? '') !== undefined &&
      !keys.every((each) => repeatsLeader(model, id, each));
    if (source && !SIDES.some((side) => differs(sides.given[side])) && mayFollow(sides, parent, source, keys))
      result.update(id, (object) => withFactOf(object, key, result.object(source.id)));
  }
}

/** Adds a column to an alias. Its id is derived from the alias and the source, so it is the same on every branch. */
function addColumn(result: Draft, alias: string, source: Outline): void {
  const { type } = source;
  const follows = typeRule(type).follows;
  const path = pathOf(result, source.id);
  if (!follows || path === undefined) return;
  let id = idFrom(alias, source.id);
  while (result.outline(id)) id = idFrom(id);
  const facts = [
    new Fact(type, OWNER, alias),
    ...factsIn(result.object(source.id)).filter(({ key }) => follows.properties.includes(key)),
    new Fact(type, follows.leader, referenceTo(source.id, path)),
  ];
  result.put(objectOf(id, type, facts));
  result.update(alias, (object) => withFact(object, new Fact(object.type, type, [element(type)], id)));
}
