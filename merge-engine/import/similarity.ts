/** How alike two objects of different repositories are, whatever they are called. */
import { groupBy, unique } from '../collections.ts';
import { ROLE, USER } from '../format/security.ts';
import { hasGeneratedName, propertyRule, typeRule } from '../format/table.ts';
import { digest } from '../hash.ts';
import { withoutSpacing } from '../model/fact.ts';
import { sourceColumnOf } from '../model/meaning/followers.ts';
import type { Model } from '../model/model.ts';
import { factsIn, parentProperty } from '../model/object.ts';
import { neededBy, type Outline } from '../model/outline.ts';
import { retargetFact } from '../model/retarget.ts';

/** The share of their features that two objects must have in common to be offered as one. */
const LEAST_SIMILARITY = 0.5;

/** One of the two models, and for each of its objects that is matched, the id that the pair goes by. */
export interface Matched {
  model: Model;
  sharedId(id: string): string | undefined;
}

export type Described = Map<Outline, string[]>;

/** Whether people name an object. */
export function hasOwnName(outline: Outline): boolean {
  const { claims, isPrivilegeContainer } = typeRule(outline.type);
  return (
    claims[0]?.by === 'name' && !isPrivilegeContainer && !hasGeneratedName(outline.type) && !sourceColumnOf(outline)
  );
}

/**
 * Gives each object what tells it from others, without its name: its texts, formulas and references, its parts' names,
 * and what matched objects use it for. One that has none of those, as an unused column, has its
 * attributes and its place.
 */
export function described(side: Matched, outlines: readonly Outline[]): Described {
  return new Map(outlines.map((outline) => [outline, featuresOf(side, outline)]));
}

function featuresOf({ model, sharedId }: Matched, outline: Outline): string[] {
  const { id, parent = '' } = outline;
  const object = model.object(id);
  const standIn = (other: string) => sharedId(other) ?? `m${digest(other === id || model.outline(other)?.name)}`;
  const ids = new Map(neededBy(outline).map((other) => [other, standIn(other)]));
  const placing = ['@name', 'Alias', object && parentProperty(object)];
  const facts = factsIn(object).filter(
    ({ meaning, rule, property }) =>
      meaning !== '' && !rule.incidental && rule.merge !== 'children' && !placing.includes(property),
  );
  const telling = facts.filter(({ value, targets }) => typeof value !== 'string' || targets.length > 0);
  const uses = model.usesOf(id).filter(({ user, link }) => {
    const { weak, merge } = propertyRule(user.type, link.property);
    return sharedId(user.id) !== undefined && !weak && merge !== 'copy';
  });
  const features = [
    ...telling.map((fact) => fact.property + withoutSpacing(retargetFact(fact, ids)).meaning),
    ...model.childrenOf(id).flatMap((part) => (hasOwnName(part) ? `${part.type} ${part.name.toLowerCase()}` : [])),
    ...uses.map(({ user, link }) => [sharedId(user.id), link.property, link.targets.map(standIn)].join()),
  ];
  if (features.length > 0 || outline.file !== undefined) return unique(features);
  const siblings = model.childrenOf(parent, outline.type);
  const before = siblings[siblings.findIndex((each) => each.id === id) - 1];
  return [[before && standIn(before.id), ...facts.map(({ key, meaning }) => key + meaning).sort()].join()];
}

/** The pairs that are alike, and more so than either is to any other. */
export function bestMatches(own: Described, others: Described): [Outline, Outline][] {
  const holders = groupBy(
    [...others].flatMap(([other, features]) => features.map((feature) => ({ other, feature }))),
    ({ feature }) => feature,
  );
  const scored = [...own].flatMap(([one, features]) => {
    const shared = groupBy(
      features.flatMap((feature) => holders.get(feature) ?? []),
      ({ other }) => other,
    );
    // A renamed role hands its rights to other people, and one fact, such as its parent role, is too little for that.
    const least = [ROLE, USER].includes(one.type) ? 2 : 1;
    return [...shared].flatMap(([other, { length }]) => {
      const score = length / (features.length + (others.get(other)?.length ?? 0) - length);
      return score >= LEAST_SIMILARITY && length >= least ? { one, other, score } : [];
    });
  });
  const [byOne, byOther] = [groupBy(scored, ({ one }) => one), groupBy(scored, ({ other }) => other)];
  return scored.flatMap((pair): [Outline, Outline][] => {
    const rivals = [...(byOne.get(pair.one) ?? []), ...(byOther.get(pair.other) ?? [])];
    return rivals.every((rival) => rival === pair || rival.score < pair.score) ? [[pair.one, pair.other]] : [];
  });
}
