import { unique } from '../collections.ts';
import { OWNER, propertyRule, typeRule } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import { sameMeaning } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { type ModelObject, textOf, withFactOf, withoutFacts } from '../model/object.ts';

/** The keys of the facts that are decided together with this one. */
export function keysWith(type: string, key: string): readonly string[] {
  const { together = [] } = typeRule(type);
  return together.includes(key) ? together : [key];
}

/** The object that this one repeats a property of, as a presentation column does its logical column's name. */
export function leaderOf(object: ModelObject | undefined, key: string): string | undefined {
  const follows = object && typeRule(object.type).follows;
  if (!follows?.properties.includes(key) || textOf(object, follows.unless ?? '') === 'true') return undefined;
  return object?.facts.get(follows.leader)?.targets[0];
}

/** Makes these facts of an object what they are in `source`, along with the lists and followers that repeat them. */
export function adoptFacts(
  draft: Draft,
  source: Model,
  id: string,
  keys: readonly string[],
  spare: (id: string) => boolean,
): void {
  for (const key of keys) {
    const before = draft.object(id);
    if (!before) return;
    const wanted = source.object(id);
    const holders = [before, wanted].flatMap(
      (object) => (key === OWNER ? textOf(object, key) : object?.facts.get(key)?.targets) ?? [],
    );
    setFact(draft, before, key, wanted, spare);
    if (key.startsWith('@') || key === OWNER) for (const holder of holders) adoptListing(draft, source, holder, id);
  }
}

/** Sets one fact to what `wanted` has, in an object and in those that follow it. */
export function setFact(
  draft: Draft,
  object: ModelObject,
  key: string,
  wanted: ModelObject | undefined,
  spare: (id: string) => boolean,
): void {
  const changed = withFactOf(object, key, wanted);
  const ownAlias = `Alias:${textOf(changed, '@name')}`;
  draft.put(key === '@name' ? withoutFacts(changed, (fact) => fact.key === ownAlias) : changed);
  if (!key.startsWith('@')) return;
  for (const { user } of draft.usesOf(object.id)) {
    const follower = typeRule(user.type).follows && !spare(user.id) ? draft.object(user.id) : undefined;
    if (
      !follower ||
      leaderOf(follower, key) !== object.id ||
      !sameMeaning(follower.facts.get(key), object.facts.get(key))
    )
      continue;
    const value = wanted?.facts.get(key)?.value;
    const repeated = value === undefined ? undefined : (follower.facts.get(key)?.with(value) ?? wanted?.facts.get(key));
    setFact(draft, follower, key, { ...follower, facts: new Map(repeated ? [[key, repeated]] : []) }, spare);
  }
}

/** A parent lists its children, so its entry goes where the child does. */
function adoptListing(draft: Draft, source: Model, holder: string, member: string): void {
  const versions = [draft.object(holder), source.object(holder)];
  const listings = versions
    .flatMap((object) => [...(object?.facts.values() ?? [])])
    .filter(({ type, property, entry }) => {
      const rule = propertyRule(type, property);
      return entry === member && (rule.mirrors !== undefined || rule.merge === 'children');
    });
  for (const key of unique(listings.map((fact) => fact.key)))
    draft.update(holder, (object) => withFactOf(object, key, versions[1]));
}
