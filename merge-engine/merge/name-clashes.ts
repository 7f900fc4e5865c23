import { isDefined, unique, uniqueBy } from '../collections.ts';
import { describeProperty, describeValue } from '../diff/describe.ts';
import { hasGeneratedName, OWNER, typeLabel, typeRule } from '../format/table.ts';
import { ClaimIndex, claimsOf, type HeldClaim } from '../model/claims.ts';
import { Fact } from '../model/fact.ts';
import { lineOf, type Model, withDescendants } from '../model/model.ts';
import { firstOf, refTo } from '../model/names.ts';
import { differingKeys, withFact, withoutFacts, withText } from '../model/object.ts';
import { retarget } from '../model/retarget.ts';
import { element } from '../xml/element.ts';
import { adoptFacts, leaderOf, setFact } from './adopt.ts';
import type { Clash } from './conflict.ts';
import { matchByClaims } from './match.ts';
import { checkedName } from './own-value.ts';
import { removeFromBoth } from './remove.ts';
import { baselineOf, type Sides } from './sides.ts';
import { opposite, SIDES, type Side } from './three-way.ts';
import { definingFacts, mayStandIn } from './twins.ts';

/** Two objects with one claim, and the side that each stands for. */
interface Rivalry extends Record<Side, string> {
  claim: HeldClaim;
}

export function nameClashes(sides: Sides, result: Model, touched: readonly string[]): Clash[] {
  const index = new ClaimIndex(result);
  const found = touched.flatMap((id) => {
    const outline = result.outline(id);
    if (!outline) return [];
    const fresh = claimsOf(outline, result).filter(({ key }) => !claimIn(sides.given.theirs, id, key));
    return fresh.flatMap((claim) =>
      index.holders(claim, outline.type).map((rival) => rivalryOf(sides, id, rival.id, claim)),
    );
  });
  const pairOf = (one = '', other = '') => [one, other].sort().join();
  const rivalries = uniqueBy(found.filter(isDefined).reverse(), ({ ours, theirs }) => pairOf(ours, theirs));
  const pairs = new Set(rivalries.map(({ ours, theirs }) => pairOf(ours, theirs)));
  const followsAnother = ({ ours, theirs }: Rivalry) =>
    pairs.has(pairOf(leaderOf(result.object(ours), '@name'), leaderOf(result.object(theirs), '@name')));
  return rivalries.filter((rivalry) => !followsAnother(rivalry)).map((rivalry) => clashOf(sides, result, rivalry));
}

function claimIn(model: Model, id: string, key: string): HeldClaim | undefined {
  const outline = model.outline(id);
  return outline && claimsOf(outline, model).find((claim) => claim.key === key);
}

function rivalryOf({ given }: Sides, one: string, other: string, claim: HeldClaim): Rivalry | undefined {
  const holds = (side: Side, id: string) => claimIn(given[side], id, claim.key) !== undefined;
  if (one === other || SIDES.some((side) => holds(side, one) && holds(side, other))) return undefined;
  const leaning = (id: string) => Number(holds('ours', id)) * 2 - Number(holds('theirs', id)) * 3;
  return leaning(one) >= leaning(other) ? { claim, ours: one, theirs: other } : { claim, ours: other, theirs: one };
}

function clashOf(sides: Sides, result: Model, rivalry: Rivalry): Clash {
  const { claim } = rivalry;
  const [ours, theirs] = SIDES.map((side) => inWords(sides, result, rivalry, side));
  const owner = lineOf(result, rivalry.ours).find(({ type }) => !hasGeneratedName(type))?.id;
  const subjectOf = { name: `the name "${claim.name}"`, ends: 'the join of these tables', slot: 'this place' };
  return {
    kind: 'name',
    subject: rivalry.ours,
    identity: undefined,
    summary: `two objects want ${subjectOf[claim.rule.by]}`,
    original: null,
    ours: ours ?? null,
    theirs: theirs ?? null,
    involved: [rivalry.theirs, ...(claim.rule.by === 'ends' ? claim.anchors : []), owner].filter(isDefined),
    evidence: [
      claim.key,
      SIDES.map((side) => [
        rivalry[side],
        [...(result.object(rivalry[side])?.facts.values() ?? [])]
          .map((fact) => fact.meaning)
          .filter(Boolean)
          .sort(),
      ]),
    ],
    take: (target, side) => giveWay(target, rivalry, opposite(side)),
    custom:
      claim.name === undefined
        ? undefined
        : { accepts: 'rename', apply: (target, name) => rename(target, rivalry, checkedName(name)) },
  };
}

/** The sides on which the loser holds the claim. Where it comes from a rename on one and a move on the other, its own. */
function holdingSides(sides: Sides, id: string, key: string, own: Side): Side[] {
  const holding = SIDES.filter((side) => claimIn(sides[side], id, key));
  return holding.length > 0 ? holding : [own];
}

function giveWay(sides: Sides, rivalry: Rivalry, losing: Side): void {
  const { key } = rivalry.claim;
  const loser = rivalry[losing];
  for (const side of holdingSides(sides, loser, key, losing)) {
    const [draft, baseline] = [sides[side], baselineOf(sides, side)];
    const held = claimIn(draft, loser, key);
    const type = draft.outline(loser)?.type ?? '';
    if (held?.isAlias) {
      draft.update(loser, (object) =>
        withoutFacts(
          object,
          ({ property, entry }) => property === 'Alias' && entry?.toLowerCase() === held.name?.toLowerCase(),
        ),
      );
    } else if (
      baseline.outline(loser) &&
      claimIn(baseline, loser, key)?.isAlias !== false &&
      !(held?.name === undefined && claimIn(baseline, loser, key))
    ) {
      const { claims, parent = [] } = typeRule(type);
      const identifying = [
        '@name',
        OWNER,
        ...parent,
        ...claims.flatMap((claim) => (claim.by === 'name' ? [] : claim.properties)),
      ];
      const keys = differingKeys(baseline.object(loser), draft.object(loser)).filter((each) =>
        identifying.includes(each),
      );
      adoptFacts(draft, baseline, loser, keys, sides.isOutside);
    } else {
      replace(sides, side, loser, rivalry[opposite(losing)], key);
    }
  }
}

/** Deletes the loser. If the winner is a new object of its type, it takes over the loser's uses. */
function replace(sides: Sides, side: Side, loser: string, winner: string, key: string): void {
  const [draft, winning] = [sides[side], sides[opposite(side)]];
  const [lost, won] = [draft.outline(loser), winning.outline(winner)];
  const isStandIn =
    won && won.type === lost?.type && !claimIn(winning, winner, key)?.isAlias && !sides.original.outline(winner);
  if (isStandIn && (side === 'theirs' || mayStandIn(sides, won))) {
    const below = withDescendants(draft, [loser]);
    const outlines = [...below].map((id) => draft.outline(id)).filter(isDefined);
    const pairs = matchByClaims(outlines, draft, winning, () => true, new Map([[loser, winner]]));
    for (const { holder, fact } of [...pairs.keys()].flatMap((id) => definingFacts(draft, id))) {
      draft.update(holder, (object) => withoutFacts(object, ({ key: each }) => each === fact.key));
    }
    const users = [...pairs.keys()].flatMap((id) => draft.usesOf(id).map(({ user }) => user.id));
    for (const user of unique(users).filter((id) => !below.has(id)))
      draft.update(user, (object) => retarget(object, pairs));
  }
  removeFromBoth(sides, [loser]);
}

function rename(sides: Sides, { claim, ours: id }: Rivalry, name: string): void {
  for (const side of holdingSides(sides, id, claim.key, 'ours')) {
    const object = sides[side].object(id);
    const held = claimIn(sides[side], id, claim.key);
    if (!object) continue;
    if (held?.isAlias) {
      const others = withoutFacts(object, ({ key }) => key === `Alias:${held.name}`);
      sides[side].put(withFact(others, new Fact(object.type, 'Alias', [element('Alias', { name })], name)));
    } else {
      setFact(sides[side], object, '@name', withText(object, '@name', name), sides.isOutside);
    }
  }
}

/** What one side did to claim it and, of two objects of one type, how this one differs. */
function inWords(sides: Sides, result: Model, rivalry: Rivalry, side: Side): string {
  const [id, rival] = [rivalry[side], rivalry[opposite(side)]];
  const { type, name } = refTo(id, result);
  const label = typeLabel(type).toLowerCase();
  if (claimIn(result, id, rivalry.claim.key)?.isAlias) return `an alias of ${label} ${name}`;
  if (sides.original.outline(id)) return `${label} that was ${refTo(id, sides.original).name}`;
  const names = firstOf([result, sides[side]]);
  const [own, other] = [result.object(id), result.object(rival)];
  const facts = differingKeys(other, own).flatMap((key) =>
    key === '@name' || own?.type !== other?.type ? [] : (own?.facts.get(key) ?? []),
  );
  const details = [
    ...facts.filter(({ rule }) => rule.merge !== 'children'),
    ...definingFacts(result, id).map(({ fact }) => fact),
  ]
    .slice(0, 4)
    .map((fact) => `${describeProperty(fact, names).label} ${describeValue(fact, names, id)}`);
  const parts = result
    .nestedIn(id)
    .filter((part) => !hasGeneratedName(part.type))
    .map((part) => part.name);
  if (parts.length > 0) details.push(`with ${parts.slice(0, 8).join(', ')}${parts.length > 8 ? ', …' : ''}`);
  return `${sides.base.outline(id) ? `${label} outside your subset` : `new ${label}`}${details.length > 0 ? `: ${details.join('; ')}` : ''}`;
}
