import { newViolations } from '../../check/check.ts';
import { RULES } from '../../check/rules.ts';
import { childLevelEntriesPast, isChildLevelEntry } from '../../model/meaning/chains.ts';
import { withFacts, withoutFacts } from '../../model/object.ts';
import type { Sides } from '../sides.ts';
import { SIDES, type Side } from '../three-way.ts';
import { removeFromBoth } from './remove.ts';

const CHAIN_RULES = RULES.filter(({ dependsOn }) => dependsOn?.chain);

/** Gives both sides the winner's chain of levels: the one that it came with, if earlier decisions have broken it. */
export function adoptChain(sides: Sides, winner: Side, owner: string): void {
  const [draft, given] = [sides[winner], sides.given[winner]];
  const isBroken = newViolations(draft, given, [owner], CHAIN_RULES).length > 0;
  const source = isBroken ? given : draft;
  const kept = new Set(source.nestedIn(owner).flatMap(({ id }) => (draft.outline(id) ? id : [])));
  const steps = new Map([...kept].map((id) => [id, childLevelEntriesPast(source, id, (each) => !kept.has(each))]));
  const members = SIDES.flatMap((side) => sides[side].nestedIn(owner).map(({ id }) => id));
  removeFromBoth(
    sides,
    members.filter((id) => !kept.has(id)),
  );
  for (const side of SIDES)
    for (const [id, facts] of steps)
      sides[side].update(id, (member) => withFacts(withoutFacts(member, isChildLevelEntry), facts));
}
