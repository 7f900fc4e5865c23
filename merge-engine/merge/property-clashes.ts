import { groupBy, isDefined } from '../collections.ts';
import { describeProperty, describeValue } from '../diff/describe.ts';
import { hasGeneratedName, propertyRule } from '../format/table.ts';
import { lineOf } from '../model/model.ts';
import { firstOf } from '../model/names.ts';
import { adoptFacts, keysWith, leaderOf } from './adopt.ts';
import type { Contest } from './combine.ts';
import type { Clash } from './conflict.ts';
import { acceptsValue, applyValue } from './own-value.ts';
import type { Sides } from './sides.ts';
import { opposite, SIDES } from './three-way.ts';

/** One clash for each cause: facts that say one thing are one, and a follower waits for its leader. */
export function propertyClashes(sides: Sides, contests: Contest[]): Clash[] {
  const contested = new Set(contests.map(({ id, key }) => `${id} ${key}`));
  const followsAnother = ({ id, key }: Contest) =>
    SIDES.every((side) => {
      const follower = sides[side].object(id);
      const leader = leaderOf(follower, key) ?? '';
      return (
        contested.has(`${leader} ${key}`) &&
        follower?.facts.get(key)?.meaning === sides[side].object(leader)?.facts.get(key)?.meaning
      );
    });
  const groups = groupBy(
    contests.filter((contest) => !followsAnother(contest)),
    ({ id, key }) => `${id} ${keysWith(sides.ours.object(id)?.type ?? '', key)}`,
  );
  return [...groups.values()].map((group) => clashOf(sides, group)).filter(isDefined);
}

function clashOf(sides: Sides, group: Contest[]): Clash | undefined {
  const id = group[0]?.id ?? '';
  const type = sides.ours.object(id)?.type ?? '';
  const keys = keysWith(type, group[0]?.key ?? '');
  const key = keys.find((each) => group.some((contest) => contest.key === each)) ?? '';
  const models = [sides.original, sides.ours, sides.theirs];
  const facts = models.map((model) => model.object(id)?.facts.get(key));
  const fact = facts[1] ?? facts[2];
  if (!fact) return undefined;
  const names = firstOf([sides.ours, sides.theirs, sides.original]);
  const fallback = propertyRule(type, fact.property).default ?? null;
  const [original = null, ours = null, theirs = null] = models.map(
    (model, index) => describeValue(facts[index], firstOf([model, names]), id) ?? fallback,
  );
  const property = describeProperty(fact, names);
  const owners = hasGeneratedName(type)
    ? lineOf(names, id)
        .filter((above) => !hasGeneratedName(above.type))
        .slice(0, 1)
    : [];
  return {
    kind: 'property',
    subject: id,
    identity: keys[0],
    property,
    summary: property.entry ? `${property.label} of ${property.entry}` : property.label,
    original,
    ours,
    theirs,
    involved: [...owners.map((owner) => owner.id), ...(fact.entry === undefined ? [] : fact.targets.slice(0, 1))],
    evidence: keys.map((each) => SIDES.map((side) => sides[side].object(id)?.facts.get(each)?.meaning)),
    take: (target, side) => adoptFacts(target[opposite(side)], target[side], id, keys, target.isOutside),
    custom: acceptsValue(fact)
      ? { accepts: 'value', apply: (target, text) => applyValue(target, id, key, text) }
      : undefined,
  };
}
