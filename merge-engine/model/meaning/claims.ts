import { groupBy, isDefined, remembered, unique } from '../../collections.ts';
import type { Claim } from '../../format/rule.ts';
import { isNestedType, OWNER, typeRule } from '../../format/table.ts';
import { type Model, type ModelStructure, rootOf } from '../model.ts';
import { type Outline, type Structure, targetsOf } from '../outline.ts';

/** A name, a slot or a pair of tables that one object holds, and no other may. */
export interface HeldClaim {
  key: string;
  rule: Claim;
  /** The objects near which every rival for the claim is found. With none, the whole type is searched. */
  anchors: string[];
  name?: string;
  isAlias?: boolean;
}

/** What an object claims, its identifying claim first. Oracle compares names without regard to letter case. */
export function claimsOf(outline: Outline, model: Model): HeldClaim[] {
  return typeRule(outline.type).claims.flatMap((rule): HeldClaim[] => {
    const parents = [outline.parent].filter(isDefined);
    if (rule.by === 'name') {
      if (isNestedType(outline.type) && parents.length === 0) return [];
      const scope = `${parents} ${rule.among?.[0] ?? outline.type}`;
      const names = [outline.name, ...(outline.aliases ?? [])];
      const claims = names.map((name, place) => ({
        key: `${scope} ${name.toLowerCase()}`,
        rule,
        anchors: parents,
        name,
        isAlias: place > 0,
      }));
      return claims.filter(({ name }) => name !== '');
    }
    if (rule.by === 'slot') {
      const targets = rule.properties.flatMap((property) => targetsOf(outline, property));
      const anchors = [...parents, ...targets].slice(0, 1);
      const traits = rule.properties.map((property) => outline.traits?.[property]);
      return anchors.length > 0 ? [{ key: `${parents} ${outline.type} ${targets} ${traits}`, rule, anchors }] : [];
    }
    const ends = endsOf(outline, model);
    return ends.length === 2 ? [{ key: `join ${ends.toSorted()}`, rule, anchors: ends }] : [];
  });
}

/** The claim with this key, if the object holds it in this model. */
export function claimIn(model: Model, id: string, key: string): HeldClaim | undefined {
  const outline = model.outline(id);
  return outline && claimsOf(outline, model).find((claim) => claim.key === key);
}

/** The properties, besides the name and the parent, that an object's claims are made of. */
export function propertiesClaimedBy(type: string): string[] {
  return typeRule(type).claims.flatMap((claim) => (claim.by === 'name' ? [] : claim.properties));
}

/** The ids of the tables that a join joins. Any other object has none. */
export function endsOf(outline: Structure, model: ModelStructure): string[] {
  const [rule] = typeRule(outline.type).claims;
  if (rule?.by !== 'ends') return [];
  const ends = rule.properties.map((property) =>
    property === OWNER ? outline.parent : targetsOf(outline, property)[0],
  );
  return ends.filter(isDefined).map((id) => rootOf(model, id)?.id ?? id);
}

/** Finds the objects that make a claim. It caches lazily, so the model must not change meanwhile. */
export class ClaimIndex {
  readonly #model: Model;
  readonly #neighbourhoods = new Map<string, Map<string, { key: string; claimant: Outline }[]>>();

  constructor(model: Model) {
    this.#model = model;
  }

  claimants(claim: HeldClaim, type: string): Outline[] {
    const types = claim.rule.by === 'slot' ? [type] : (claim.rule.among ?? [type]);
    const places = claim.anchors.length > 0 ? claim.anchors : [undefined];
    const held = types.flatMap((each) =>
      places.flatMap((anchor) => this.#near(anchor, each, claim.rule.by).get(claim.key) ?? []),
    );
    return unique(held.map(({ claimant }) => claimant));
  }

  #near(anchor: string | undefined, type: string, by: Claim['by']) {
    return remembered(this.#neighbourhoods, `${anchor} ${type} ${by}`, () => {
      const model = this.#model;
      const asChildren = by === 'name' || isNestedType(type);
      const near =
        anchor === undefined
          ? model.ofType(type)
          : asChildren
            ? model.childrenOf(anchor, type)
            : model.usesOf(anchor, type).map(({ user }) => user);
      const held = near.flatMap((claimant) => claimsOf(claimant, model).map(({ key }) => ({ key, claimant })));
      return groupBy(held, ({ key }) => key);
    });
  }
}
