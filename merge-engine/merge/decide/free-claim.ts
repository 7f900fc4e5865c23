/** The ways to settle which of two objects gets a name, a slot or a pair of tables. */

import { isDefined } from '../../collections.ts';
import { setAttribute } from '../../edit/rename.ts';
import { OWNER, typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { Fact } from '../../model/fact.ts';
import { claimIn, type HeldClaim, propertiesClaimedBy } from '../../model/meaning/claims.ts';
import { definingFacts } from '../../model/meaning/columns.ts';
import { repeatsLeader, sourceColumnOf } from '../../model/meaning/followers.ts';
import { usersOf, withDescendants } from '../../model/model.ts';
import { differingKeys, objectOf, withFact, withFactOf, withoutFacts } from '../../model/object.ts';
import { retargetFact } from '../../model/retarget.ts';
import { element } from '../../xml/element.ts';
import { matchByClaims } from '../match/counterparts.ts';
import { mayReferTo } from '../match/twins.ts';
import { baselineOf, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';
import { adoptFacts } from './adopt.ts';
import { removeFromBoth } from './remove.ts';

/** Two objects with one claim, and the side that each stands for. */
export interface ClaimClash extends Record<Side, string> {
  claim: HeldClaim;
  /** The sides whose object holds the claim by an alias, not by its name. */
  byAlias: Side[];
}

/** Frees a claim by taking the least from the loser: an alias, else its rename or move, else the object itself. */
export function freeClaim(sides: Sides, clash: ClaimClash, losing: Side): void {
  const loser = clash[losing];
  const { key } = clash.claim;
  if (clash.byAlias.includes(losing)) {
    replaceAlias(sides, loser, clash.claim);
    return;
  }
  for (const side of claimingSides(sides, clash, losing)) {
    const baseline = baselineOf(sides, side);
    const heldBefore = claimIn(baseline, loser, key);
    if (baseline.outline(loser) && (!heldBefore || heldBefore.isAlias)) revertRenameOrMove(sides, side, loser);
    else replaceLoser(sides, side, loser, clash[opposite(losing)], key);
  }
}

/** Gives our object, or its alias, another name. */
export function renameOurs(sides: Sides, clash: ClaimClash, name: string): void {
  // A name that differed between the sides would be the next conflict, so both get it.
  if (clash.byAlias.includes('ours')) replaceAlias(sides, clash.ours, clash.claim, name);
  else for (const side of SIDES) setAttribute(sides[side], clash.ours, '@name', name, sides.isOutside);
}

/** The sides on which a rival holds the claim, or its own if that takes a rename on one and a move on the other. */
function claimingSides(sides: Sides, clash: ClaimClash, own: Side): Side[] {
  const claiming = SIDES.filter((side) => claimIn(sides[side], clash[own], clash.claim.key));
  return claiming.length > 0 ? claiming : [own];
}

/** Takes an alias away on both sides, and puts another in its place if a name is given. */
function replaceAlias(sides: Sides, id: string, claim: HeldClaim, name?: string): void {
  const isClaimed = ({ property, entry }: Fact) =>
    property === 'Alias' && entry?.toLowerCase() === claim.name?.toLowerCase();
  for (const side of SIDES) {
    sides[side].update(id, (object) => {
      const rest = withoutFacts(object, isClaimed);
      return name ? withFact(rest, new Fact(object.type, 'Alias', [element('Alias', { name })], name)) : rest;
    });
  }
}

/** Takes back the rename or the move by which an object came to its claim. */
function revertRenameOrMove(sides: Sides, side: Side, id: string): void {
  const [draft, baseline] = [sides[side], baselineOf(sides, side)];
  const type = baseline.outline(id)?.type ?? '';
  const placing = ['@name', OWNER, ...(typeRule(type).parent ?? []), ...propertiesClaimedBy(type)];
  const changed = differingKeys(baseline.object(id), draft.object(id)).filter((key) => placing.includes(key));
  adoptFacts(draft, baseline, id, changed, sides.isOutside);
}

/** Deletes the loser. If the winner is a new object of the same type, it takes over the loser's uses. */
function replaceLoser(sides: Sides, side: Side, loser: string, winner: string, key: string): void {
  const winning = sides[opposite(side)];
  const won = winning.outline(winner);
  const isStandIn =
    won !== undefined &&
    won.type === sides[side].outline(loser)?.type &&
    !claimIn(winning, winner, key)?.isAlias &&
    !sides.original.outline(winner) &&
    (side === 'theirs' || mayReferTo(sides, won));
  if (isStandIn) handOverUses(sides[side], winning, loser, winner);
  removeFromBoth(sides, [loser]);
}

/** Redirects uses of the loser and its parts to the winner and its parts of the same names. Mappings are dropped. */
function handOverUses(draft: Draft, winning: Draft, loser: string, winner: string): void {
  const parts = withDescendants(draft, [loser]);
  const candidates = [...parts].map((id) => draft.outline(id)).filter(isDefined);
  const pairs = matchByClaims(
    { candidates, from: draft, to: winning, isEligible: () => true },
    new Map([[loser, winner]]),
  );
  for (const { holder, fact } of [...pairs.keys()].flatMap((id) => definingFacts(draft, id)))
    draft.update(holder, (object) => withoutFacts(object, ({ key }) => key === fact.key));
  const users = usersOf(draft, pairs.keys());
  // The winner has its own place in a chain, and the chain closes over the loser's.
  const handOver = (fact: Fact) => (fact.rule.chain ? fact : retargetFact(fact, pairs));
  for (const user of users.filter((id) => !parts.has(id))) {
    followWinner(draft, winning, user, pairs);
    draft.update(user, ({ id, type, facts }) => objectOf(id, type, [...facts.values()].map(handOver)));
  }
}

/** Makes an alias column that repeated the loser repeat the winner. */
function followWinner(draft: Draft, winning: Draft, id: string, pairs: ReadonlyMap<string, string>): void {
  const source = winning.object(pairs.get(sourceColumnOf(draft.outline(id)) ?? '') ?? '');
  const keys = typeRule(source?.type ?? '').follows?.properties ?? [];
  for (const key of keys.filter((each) => repeatsLeader(draft, id, each)))
    draft.update(id, (column) => withFactOf(column, key, source));
}
