import { groupBy } from '../../collections.ts';
import { typeRule } from '../../format/table.ts';
import { ClaimIndex, claimsOf } from '../../model/meaning/claims.ts';
import { sourceColumnOf } from '../../model/meaning/followers.ts';
import type { Model } from '../../model/model.ts';
import { fallbackView } from '../../model/names.ts';
import type { Outline } from '../../model/outline.ts';
import { type Namesakes, unambiguousPair } from './namesakes.ts';

/** The objects of `from` whose counterparts are sought in `to`. */
export interface Search {
  candidates: readonly Outline[];
  from: Model;
  to: Model;
  isEligible(counterpart: Outline): boolean;
}

/**
 * Pairs objects by claim, source column or use, and returns `given` with the new pairs. `onAmbiguous` is told of the
 * namesakes that nothing tells apart.
 */
export function matchByPlace(
  search: Search,
  onAmbiguous?: (namesakes: Namesakes[]) => void,
  given?: ReadonlyMap<string, string>,
): Map<string, string> {
  const others = search.candidates.filter((outline) => sourceColumnOf(outline) === undefined);
  const known = matchByClaims({ ...search, candidates: others }, given);
  const withColumns = new Map([...known, ...matchBySource(search, known)]);
  const pairs = matchByClaims(search, withColumns, onAmbiguous);
  return new Map([...pairs, ...matchByUse(search, pairs)]);
}

/**
 * Pairs objects with those of `to` that hold the same claim: the same name under the same parent, or a join of the
 * same tables. Each pair can lead to more, below it or between it and another. Returns `known` with the new pairs.
 */
export function matchByClaims(
  { candidates, from, to, isEligible }: Search,
  known: ReadonlyMap<string, string> = new Map(),
  onAmbiguous?: (namesakes: Namesakes[]) => void,
): Map<string, string> {
  const pairs = new Map(known);
  const taken = new Set(pairs.values());
  const index = new ClaimIndex(to);
  const names = fallbackView([to, from]);
  const pair = ([one, other]: (Outline | undefined)[] = []) => {
    if (!one || !other) return;
    pairs.set(one.id, other.id);
    taken.add(other.id);
  };
  let [waiting, ambiguous]: [readonly Outline[], Namesakes[]] = [candidates, []];
  for (let size = -1; size < pairs.size; ) {
    size = pairs.size;
    waiting = waiting.filter(({ id }) => !pairs.has(id));
    const claimed = waiting.flatMap((outline) => {
      const [claim] = claimsOf(withMappedIds(outline, pairs), names);
      return claim?.anchors.every((anchor) => to.outline(anchor)) ? { outline, claim } : [];
    });
    ambiguous = [];
    for (const group of groupBy(claimed, ({ outline, claim }) => `${outline.type} ${claim.key}`).values()) {
      const own = group.map(({ outline }) => outline);
      const others = group
        .slice(0, 1)
        .flatMap(({ outline: { type }, claim }) =>
          index
            .claimants(claim, type)
            .filter((other) => other.type === type && claimsOf(other, to)[0]?.key === claim.key),
        )
        .filter((other) => !taken.has(other.id) && isEligible(other));
      if (own.length === 1 && others.length === 1) pair([...own, ...others]);
      else if (others.length > 0) ambiguous.push({ own, others });
    }
    // Content is compared last, since it tells most once all else is matched.
    if (size === pairs.size) for (const namesakes of ambiguous) pair(unambiguousPair(namesakes, from, to, pairs));
  }
  if (ambiguous.length > 0) onAmbiguous?.(ambiguous);
  return pairs;
}

/**
 * Pairs the permissions and query limits that belong to nobody, by their generated name or their content. Real
 * repositories have such orphans. Returns `known` with their pairs, and those that follow from them.
 */
export function matchOrphans(search: Search, known: ReadonlyMap<string, string>): Map<string, string> {
  const { candidates, from, to, isEligible } = search;
  const pairs = new Map(known);
  const taken = new Set(known.values());
  const isOrphanIn = (model: Model, outline: Outline) =>
    typeRule(outline.type).isPrivilegeContainer === true &&
    (typeRule(outline.type).claims.length > 0 ? claimsOf(outline, model) : model.usesOf(outline.id)).length === 0;
  const orphans = candidates.filter((outline) => !known.has(outline.id) && isOrphanIn(from, outline));
  for (const [type, all] of groupBy(orphans, ({ type }) => type)) {
    const counterparts = to.ofType(type).filter((other) => isEligible(other) && isOrphanIn(to, other));
    for (;;) {
      const own = all.filter(({ id }) => !pairs.has(id));
      const others = counterparts.filter(({ id }) => !taken.has(id));
      const [one, other] = unambiguousPair({ own, others }, from, to, pairs) ?? [];
      if (!one || !other) break;
      pairs.set(one.id, other.id);
      taken.add(other.id);
    }
  }
  return pairs.size === known.size ? pairs : matchByClaims(search, pairs);
}

/** Pairs the columns of aliases by their source columns, whatever each model calls those. */
function matchBySource(
  { candidates, to, isEligible }: Search,
  known: ReadonlyMap<string, string>,
): Map<string, string> {
  const mapped = (id = '') => known.get(id) ?? id;
  const taken = new Set(known.values());
  const pairs = new Map<string, string>();
  for (const [alias, columns] of groupBy(candidates.filter(sourceColumnOf), ({ parent }) => mapped(parent))) {
    const free = to.nestedIn(alias).filter((other) => !taken.has(other.id) && isEligible(other));
    const bySource = groupBy(free, sourceColumnOf);
    for (const [source, [column, second]] of groupBy(columns, (each) => mapped(sourceColumnOf(each)))) {
      const [counterpart, rival] = bySource.get(source) ?? [];
      if (column && counterpart && !second && !rival) pairs.set(column.id, counterpart.id);
    }
  }
  return pairs;
}

/** Pairs query limits and sign-ons, which claim nothing, by the entry that holds them: one role's, for one database. */
function matchByUse(
  { candidates, from, to, isEligible }: Search,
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

function withMappedIds(outline: Outline, pairs: ReadonlyMap<string, string>): Outline {
  const mapped = (id: string) => pairs.get(id) ?? id;
  const links = outline.links.map(({ property, targets }) => ({ property, targets: targets.map(mapped) }));
  return { ...outline, parent: outline.parent && mapped(outline.parent), links };
}
