import { groupBy, unique } from '../collections.ts';
import { isReference, targetOf } from '../format/references.ts';
import { OWNER, typeRule } from '../format/table.ts';
import { Fact, sameButForSpacing, sameMeaning } from './fact.ts';

/** An element with an id, without the objects nested in it: those are objects of their own, which name it as owner. */
export interface ModelObject {
  readonly id: string;
  readonly type: string;
  /** The object's facts by key. The entries of one property stand in their order. */
  readonly facts: ReadonlyMap<string, Fact>;
}

export function objectOf(id: string, type: string, facts: Iterable<Fact>): ModelObject {
  const byKey = new Map<string, Fact>();
  for (const fact of facts) byKey.set(fact.key, fact);
  return { id, type, facts: byKey };
}

/** The value of an attribute, or of the `#owner` or `#file` property. */
export function textOf(object: ModelObject | undefined, property: string): string | undefined {
  const value = object?.facts.get(property)?.value;
  return typeof value === 'string' ? value : undefined;
}

/** The property that names the object's parent. */
export function parentProperty(object: ModelObject): string | undefined {
  if (object.facts.has(OWNER)) return OWNER;
  return typeRule(object.type).parent?.find((property) => isReference(textOf(object, property) ?? ''));
}

export function parentOf(object: ModelObject): string | undefined {
  const value = textOf(object, parentProperty(object) ?? '');
  return value && isReference(value) ? targetOf(value) : value;
}

export function factsIn(object: ModelObject | undefined): Fact[] {
  return object ? [...object.facts.values()] : [];
}

export function factsByProperty(object: ModelObject | undefined): Map<string, Fact[]> {
  return groupBy(factsIn(object), (fact) => fact.property);
}

export function withText(object: ModelObject, property: string, text: string): ModelObject {
  return withFact(object, new Fact(object.type, property, text));
}

export function withFact(object: ModelObject, fact: Fact): ModelObject {
  return withFacts(object, [fact]);
}

/** Sets facts. A new one goes behind the fact that it follows in `like`, or else last. */
export function withFacts(object: ModelObject, facts: readonly Fact[], like?: ModelObject): ModelObject {
  const anchors = new Map<string, string>();
  let anchor: string | undefined;
  for (const key of like?.facts.keys() ?? []) {
    if (object.facts.has(key)) anchor = key;
    else if (anchor !== undefined) anchors.set(key, anchor);
  }
  const behind = groupBy(facts, ({ key }) => anchors.get(key));
  const placed = factsIn(object).flatMap((fact) => [fact, ...(behind.get(fact.key) ?? [])]);
  return objectOf(object.id, object.type, [...placed, ...(behind.get(undefined) ?? [])]);
}

export function withoutFacts(object: ModelObject, unwanted: (fact: Fact) => boolean): ModelObject {
  const kept = factsIn(object).filter((fact) => !unwanted(fact));
  return objectOf(object.id, object.type, kept);
}

/** Makes one fact what it is in `source`: set, or gone. */
export function withFactOf(object: ModelObject, key: string, source: ModelObject | undefined): ModelObject {
  const fact = source?.facts.get(key);
  return fact ? withFacts(object, [fact], source) : withoutFacts(object, (own) => own.key === key);
}

/** The keys of the facts whose meanings differ between two objects. */
export function differingKeys(one: ModelObject | undefined, other: ModelObject | undefined): string[] {
  if (one === other) return [];
  const keys = unique([...(other?.facts.keys() ?? []), ...(one?.facts.keys() ?? [])]);
  return keys.filter((key) => !sameMeaning(one?.facts.get(key), other?.facts.get(key)));
}

/**
 * The facts that an edit set or added. Entries taken out, new spacing and incidental properties are not among them, as
 * deleting the object loses nothing of those.
 */
export function factsSetIn(before: ModelObject, after: ModelObject): Fact[] {
  return differingKeys(before, after).flatMap((key) => {
    const [old, current] = [before.facts.get(key), after.facts.get(key)];
    const fact = current ?? old;
    if (!fact || fact.rule.merge === 'children' || fact.rule.incidental || sameButForSpacing(old, current)) return [];
    return current || fact.entry === undefined ? fact : [];
  });
}

/** The ordered lists in which the entries that both have stand in another order. */
export function reorderedProperties(one: ModelObject, other: ModelObject): string[] {
  const shared = (object: ModelObject, counterpart: ModelObject) =>
    groupBy(
      factsIn(object).filter((fact) => isOrderedEntry(fact) && counterpart.facts.has(fact.key)),
      (fact) => fact.property,
    );
  const theirs = shared(other, one);
  return [...shared(one, other)]
    .filter(([property, facts]) => facts.some((fact, place) => theirs.get(property)?.[place]?.key !== fact.key))
    .map(([property]) => property);
}

function isOrderedEntry({ entry, rule }: Fact): boolean {
  return entry !== undefined && (rule.merge === 'ordered' || rule.merge === 'children');
}

export function sameObject(one: ModelObject | undefined, other: ModelObject | undefined): boolean {
  if (!one || !other || one === other) return one === other;
  return (
    one.type === other.type && differingKeys(one, other).length === 0 && reorderedProperties(one, other).length === 0
  );
}
