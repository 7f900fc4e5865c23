import { typeRule } from '../../format/table.ts';
import { ClaimIndex, claimsOf } from '../../model/claims.ts';
import type { Model } from '../../model/model.ts';
import { firstOf } from '../../model/names.ts';
import type { Outline } from '../../model/outline.ts';

/** Pairs objects with those that stand in their place in `to`. */
export function matchByPlace(
  candidates: readonly Outline[],
  from: Model,
  to: Model,
  isEligible: (counterpart: Outline) => boolean,
): Map<string, string> {
  const pairs = matchByClaims(candidates, from, to, isEligible);
  return new Map([...pairs, ...matchByUse(candidates, from, to, isEligible, pairs)]);
}

/**
 * Pairs objects with those of `to` that hold the same claim: the same name under the same parent, or a join of the
 * same tables. Each pair can lead to more, below it or between it and another. Returns `known` with the new pairs.
 */
export function matchByClaims(
  candidates: readonly Outline[],
  from: Model,
  to: Model,
  isEligible: (counterpart: Outline) => boolean,
  known: ReadonlyMap<string, string> = new Map(),
): Map<string, string> {
  const pairs = new Map(known);
  const taken = new Set(pairs.values());
  const index = new ClaimIndex(to);
  const names = firstOf([to, from]);
  for (let waiting = candidates.filter(({ id }) => !pairs.has(id)), size = -1; size < pairs.size; ) {
    size = pairs.size;
    waiting = waiting.filter((outline) => {
      const [claim] = claimsOf(translated(outline, pairs), names);
      const claimants = claim?.anchors.every((anchor) => to.outline(anchor))
        ? index.claimants(claim, outline.type)
        : [];
      const fitting = claimants.filter(
        (other) => other.type === outline.type && claimsOf(other, to)[0]?.key === claim?.key,
      );
      const free = fitting.filter((other) => !taken.has(other.id) && isEligible(other));
      const counterpart = free.find(({ name }) => name === outline.name) ?? free[0];
      if (!counterpart) return true;
      pairs.set(outline.id, counterpart.id);
      taken.add(counterpart.id);
      return false;
    });
  }
  return pairs;
}

/** Query limits and sign-ons claim nothing. They are known by the entry that holds them: one role's, for one database. */
function matchByUse(
  candidates: readonly Outline[],
  from: Model,
  to: Model,
  isEligible: (counterpart: Outline) => boolean,
  known: ReadonlyMap<string, string>,
): Map<string, string> {
  const mapped = (id = '') => known.get(id) ?? id;
  const partners = new Map<string, string>();
  for (const { id, type } of candidates.filter((outline) => typeRule(outline.type).claims.length === 0)) {
    const entries = from
      .usesOf(id)
      .flatMap(({ user, link }) =>
        (to.outline(mapped(user.id))?.links ?? []).filter(
          ({ property, targets }) => property === link.property && targets[0] === mapped(link.targets[0]),
        ),
      );
    const counterpart = to.outline(entries[0]?.targets[1] ?? '');
    if (counterpart?.type === type && isEligible(counterpart)) partners.set(counterpart.id, id);
  }
  return new Map([...partners].map(([counterpart, id]) => [id, counterpart]));
}

function translated(outline: Outline, pairs: ReadonlyMap<string, string>): Outline {
  const mapped = (id: string) => pairs.get(id) ?? id;
  const links = outline.links.map(({ property, targets }) => ({ property, targets: targets.map(mapped) }));
  return { ...outline, parent: outline.parent && mapped(outline.parent), links };
}
