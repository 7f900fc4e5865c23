/** Followers repeat a leader: a presentation column its logical column's name, an alias's column its source column. */
import { fileTypesOf, OWNER, propertyRule, typeRule, typesWhere } from '../../format/table.ts';
import { sameMeaning } from '../fact.ts';
import type { Model } from '../model.ts';
import { differingKeys, factsIn, type ModelObject, textOf } from '../object.ts';
import { type Outline, targetsOf } from '../outline.ts';

/** The id of the object from which this one repeats a property. */
export function leaderOf(object: ModelObject | undefined, key: string): string | undefined {
  const follows = object && typeRule(object.type).follows;
  if (!follows?.properties.includes(key) || textOf(object, follows.unless ?? '') === 'true') return undefined;
  return object?.facts.get(follows.leader)?.targets[0];
}

/** Whether an object has a leader for this property, and the same value. */
export function repeatsLeader(model: Model, id: string, key: string): boolean {
  const follower = model.object(id);
  const leader = model.object(leaderOf(follower, key) ?? '');
  return leader !== undefined && sameMeaning(leader.facts.get(key), follower?.facts.get(key));
}

/** The objects that name this one, of the given type, as their leader. The model need not have it any more. */
export function followersOf(model: Model, { id, type }: Pick<Outline, 'id' | 'type'>): Outline[] {
  return fileTypesOf(typesWhere(({ follows }) => follows?.type === type))
    .flatMap((folder) => model.usesOf(id, folder))
    .flatMap(({ user, link }) => (typeRule(user.type).follows?.leader === link.property ? user : []));
}

/** The keys of the facts that changed in an object only because its leader changed. */
export function followedKeys(before: Model, after: Model, id: string): string[] {
  const [was, now] = [before.object(id), after.object(id)];
  const follows = now && typeRule(now.type).follows;
  if (!was || !now || !follows) return [];
  const changed = differingKeys(was, now);
  const led = follows.properties.filter((key) => {
    const leader = leaderOf(was, key);
    if (leader === undefined || changed.includes(follows.leader)) return false;
    return !sameMeaning(before.object(leader)?.facts.get(key), after.object(leader)?.facts.get(key));
  });
  const keys = led.filter((key) => changed.includes(key) && repeatsLeader(after, id, key));
  // A rename makes an alias of the old name, and needs none for the new one.
  const aliases = keys.includes('@name') ? [was, now].map((object) => `Alias:${textOf(object, '@name')}`) : [];
  // A presentation column that a rename left behind is marked as having a name of its own.
  const mark = follows.unless && led.some((key) => !changed.includes(key)) ? [follows.unless] : [];
  return [...keys, ...aliases, ...mark].filter((key) => changed.includes(key));
}

/** The id of the column that an alias's column stands for. Any other object has none. */
export function sourceColumnOf(outline: Outline | undefined): string | undefined {
  const follows = typeRule(outline?.type ?? '').follows;
  return follows?.everyPartOf ? targetsOf(outline, follows.leader)[0] : undefined;
}

const SOURCE_TABLE_PROPERTIES = typesWhere(({ follows }) => follows?.everyPartOf !== undefined).flatMap(
  (type) => typeRule(type).follows?.everyPartOf ?? [],
);

/** The id of the table that an alias stands for. Any other object has none. */
export function sourceTableOf(outline: Outline | undefined): string | undefined {
  return SOURCE_TABLE_PROPERTIES.flatMap((property) => targetsOf(outline, property))[0];
}

export function aliasesOf(model: Model, table: string): Outline[] {
  return model
    .usesOf(table, model.outline(table)?.type)
    .flatMap(({ user }) => (sourceTableOf(user) === table ? user : []));
}

/** Whether an alias's column stands for a column of the alias's source table. */
export function hasSourceColumn(model: Model, column: Outline): boolean {
  const table = sourceTableOf(model.outline(column.parent ?? ''));
  return table !== undefined && model.outline(sourceColumnOf(column) ?? '')?.parent === table;
}

/** Whether an object is an alias's column with nobody's work in it: it is unused, and only repeats its source. */
export function isUntouchedAliasColumn(model: Model, id: string): boolean {
  const column = model.outline(id);
  if (!column || !hasSourceColumn(model, column)) return false;
  const links = [OWNER, typeRule(column.type).follows?.leader];
  const isOwn = ({ key, meaning }: { key: string; meaning: string }) =>
    meaning !== '' &&
    !links.includes(key) &&
    !propertyRule(column.type, key).incidental &&
    !repeatsLeader(model, id, key);
  return !factsIn(model.object(id)).some(isOwn) && model.usesOf(id).length === 0;
}
