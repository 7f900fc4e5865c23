import { type RemovedRestriction, restrictionsRemovedBetween } from '../../access/comparison.ts';
import { gainKey, gainsFrom } from '../../access/gain.ts';
import { compareText, groupBy, isDefined, unique, uniqueBy } from '../../collections.ts';
import { changedFacts, type Delta, deltasOf } from '../../diff/deltas.ts';
import { propertyLabel } from '../../format/table.ts';
import { digest } from '../../hash.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import { isUntouchedAliasColumn, sourceColumnOf } from '../../model/meaning/followers.ts';
import { isWeakEntry } from '../../model/meaning/privilege-containers.ts';
import { withDescendants } from '../../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../../model/names.ts';
import { parentOf } from '../../model/object.ts';
import type { Conflict, Consequences, Effect, FoundConflict } from '../conflict.ts';
import { tryChoice } from '../decide/decide.ts';
import { isHidden, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';
import { restrictionsLostOnSuccessors } from './successors.ts';

/** Turns a found conflict into plain data. Each choice is tried on a scratch copy, to find its consequences. */
export function toConflict(sides: Sides, found: FoundConflict): Conflict {
  const { kind, subject, property, summary, original, ours, theirs } = found;
  const named = (id: string) => refTo(id, sides.ours, sides.theirs, sides.original);
  const involved = unique(found.involved).filter((id) => id !== subject);
  const choices = { ours: consequences(sides, found, 'ours'), theirs: consequences(sides, found, 'theirs') };
  const effects = SIDES.map((side) =>
    choices[side].effects
      .map(({ action, object, properties, contents = [] }) => [
        action,
        object.id,
        properties,
        ...contents.map(({ id }) => id).sort(),
      ])
      .sort(),
  );
  const gains = SIDES.flatMap((side) => (choices[side].gains ?? []).map((gain) => `${side} ${gainKey(gain)}`)).sort();
  const id = conflictIdOf(sides, found);
  const outside = SIDES.map((side) => choices[side].outside.length);
  return {
    id,
    fingerprint: digest(id, found.evidence, effects, outside, ...gains).slice(0, 32),
    kind,
    object: named(subject),
    property,
    summary,
    original,
    ours,
    theirs,
    involved: involved.map(named),
    accepts: found.custom?.accepts,
    expects: found.custom?.expects,
    choices,
  };
}

export function conflictIdOf(
  { step }: Pick<Sides, 'step'>,
  { kind, identity }: Pick<FoundConflict, 'kind' | 'identity'>,
) {
  return digest(kind, step === undefined ? identity : [step, identity]).slice(0, 8);
}

function consequences(sides: Sides, found: FoundConflict, choice: Side): Consequences {
  const scratch = tryChoice(sides, found, { take: choice });
  const effects: Effect[] = [];
  const outside: ObjectRef[] = [];
  const opened: Record<Side, RemovedRestriction[]> = {
    ours: [],
    theirs: [],
    [opposite(choice)]: found.opens?.[choice] ?? [],
  };
  for (const side of SIDES) {
    const deltas = deltasOf(scratch[side].touched, sides[side], scratch[side]);
    const cameOrWent = new Set(deltas.filter(({ before, after }) => !before || !after).map(({ id }) => id));
    opened[side] = [
      ...opened[side],
      ...restrictionsRemovedBetween(sides[side], scratch[side], deltas),
      ...restrictionsLostOnSuccessors(sides[side], scratch[side], scratch[opposite(side)], deltas),
    ];
    for (const delta of deltas) {
      const { id, before, after } = delta;
      const current = before ?? after;
      if (!current) continue;
      const object = refTo(id, sides[side], scratch[side]);
      const significant = changedFacts(delta).filter(({ rule }) => rule.merge !== 'children' && !rule.mirrors);
      if (side === 'theirs' && altersOutside(sides, delta, significant, cameOrWent)) outside.push(object);
      if (before && after) {
        const further = significant.filter(({ key }) => id !== found.subject || !found.shown?.includes(key));
        const properties = unique(further.map((fact) => propertyLabel(fact.type, fact.property)));
        if (properties.length > 0) effects.push({ action: 'changes', object, properties });
      } else if (!cameOrWent.has(parentOf(current) ?? '')) {
        const below = before
          ? [...withDescendants(sides[side], [id])].filter((each) => each !== id && !scratch[side].outline(each))
          : [];
        const contents = below.length > 0 ? below.map((each) => refTo(each, sides[side])) : undefined;
        effects.push({ action: before ? 'deletes' : 'restores', object, properties: [], contents });
      }
    }
  }
  const hidden = opened.theirs.flatMap(({ restrictions, basis }) =>
    restrictions
      .filter(
        (restriction) => isHidden(sides, restriction) && (!basis.stillExist || basis.ids.includes(restriction.on)),
      )
      .flatMap(({ grants }) => grants.map(({ holder }) => refTo(holder, basis.policy.model))),
  );
  const after = fallbackView([found.opens?.result, scratch.theirs, scratch.ours].filter(isDefined));
  const gains = gainsFrom([...opened.ours, ...opened.theirs], after, sides.theirs, sides.ours, sides.whole);
  return {
    effects: joined(effects).sort((one, other) => compareText(one.object.name, other.object.name)),
    outside: uniqueBy([...outside, ...hidden], ({ id }) => id),
    gains: gains.length > 0 ? gains : undefined,
  };
}

/** Joins the effects that a choice has on one object on both sides, where it may have other contents or edits. */
function joined(effects: Effect[]): Effect[] {
  return [...groupBy(effects, ({ action, object }) => `${action} ${object.id}`).values()].flatMap((alike) => {
    const contents = uniqueBy(
      alike.flatMap((effect) => effect.contents ?? []),
      ({ id }) => id,
    );
    const properties = unique(alike.flatMap((effect) => effect.properties));
    return alike
      .slice(-1)
      .map((effect) => ({ ...effect, properties, contents: contents.length > 0 ? contents : undefined }));
  });
}

/**
 * Whether a delta alters something outside the subset, which includes an entry about such an object. A mere entry or an
 * alias column may go with its object, and come back as it was.
 */
function altersOutside(sides: Sides, { id, before, after }: Delta, facts: Fact[], cameOrWent: Set<string>): boolean {
  if (!before) return false;
  if (
    !after &&
    cameOrWent.has(sourceColumnOf(sides.theirs.outline(id)) ?? '') &&
    isUntouchedAliasColumn(sides.theirs, id)
  )
    return false;
  if (!after && sides.isOutside(id)) return true;
  const asItWas = ({ key, targets: [target = ''] }: Fact) =>
    [sides.whole, sides.lastWith(target)].some(
      (was) => was && sameMeaning(after?.facts.get(key), was.object(id)?.facts.get(key)),
    );
  const follows = (fact: Fact) =>
    isWeakEntry(fact) && cameOrWent.has(fact.targets[0] ?? '') && (!after?.facts.has(fact.key) || asItWas(fact));
  const isOutside = ({ rule, targets }: Fact) =>
    sides.isOutside(id) || (rule.weak && sides.isOutside(targets[0] ?? ''));
  return facts.some((fact) => isOutside(fact) && !follows(fact));
}
