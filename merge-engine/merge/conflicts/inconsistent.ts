import type { Violation } from '../../check/check.ts';
import type { Cause } from '../../check/rule.ts';
import { unique } from '../../collections.ts';
import { typeRule } from '../../format/table.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import { keysWith } from '../../model/groups.ts';
import { type Model, namedOwnerOf, withAncestors } from '../../model/model.ts';
import { firstOf } from '../../model/names.ts';
import { differingKeys, type ModelObject } from '../../model/object.ts';
import { targetsOf } from '../../model/outline.ts';
import { typesLedBy } from '../../model/pairs.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptFacts } from '../decide/adopt.ts';
import { adoptChain } from '../decide/adopt-chain.ts';
import { removeFromBoth } from '../decide/remove.ts';
import { deletionAround, isDeletedBy, undoDeletion } from '../decide/restore.ts';
import { undoneBy } from '../report/undone.ts';
import { baselineOf, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** A rule of the consistency check that each side keeps, and that the two break together. */
export function inconsistentConflict(sides: Sides, violation: Violation): FoundConflict {
  const { rule, id, key, related = [], message } = violation;
  // This is settled now: by the time of a choice, that of another conflict with the same cause may have undone it.
  const hasPart = { ours: false, theirs: false };
  const [ours = null, theirs = null] = SIDES.map((side) => {
    const lines = undoneBy(sides, side, (scratch) => {
      hasPart[side] = undo(scratch, side, violation);
    });
    return lines.join('\n') || null;
  });
  return {
    kind: 'inconsistent',
    subject: id,
    identity: key,
    summary: `each change is sound, but not both. ${message}`,
    original: null,
    ours,
    theirs,
    involved: unique([...related, ...changedCauses(sides, violation)]),
    evidence: rule.id,
    take(target, side) {
      undo(target, opposite(side), violation);
      if (rule.rests?.chain) adoptChain(target, side, id);
      if (hasPart[opposite(side)] || rule.rests?.chain) return;
      // The loser has nothing to take back if its part is a new object, or an earlier decision.
      if (!target.whole.outline(id)) removeFromBoth(target, [id]);
      else undo(target, side, violation);
    },
  };
}

function changedCauses(sides: Sides, { causes = [] }: Violation): string[] {
  const isChangedBy = (side: Side, { id, key = '' }: Cause) =>
    sides[side].outline(id) &&
    !sameMeaning(sides[side].object(id)?.facts.get(key), baselineOf(sides, side).object(id)?.facts.get(key));
  return causes.filter((cause) => SIDES.some((side) => isChangedBy(side, cause))).map(({ id }) => id);
}

/** Takes back what one side changed of the things that the rule rests on. Returns whether there was any. */
function undo(sides: Sides, side: Side, violation: Violation): boolean {
  const { rule, id, related = [], causes } = violation;
  const [draft, baseline] = [sides[side], baselineOf(sides, side)];
  const focus = [id, ...related];
  const restores = [...(rule.rests?.restores ?? []), ...(violation.restores ?? [])];
  const added = causes && newAround(draft, baseline, id);
  if (added !== undefined) {
    removeFromBoth(sides, [added]);
    return true;
  }
  let isUndone = undoCauses(sides, side, causes ?? []);
  for (const near of unique([draft, baseline].flatMap((model) => neighbourhood(model, violation)))) {
    const [was, now] = [baseline.object(near), draft.object(near)];
    const counts = rule.rests?.types?.includes((was ?? now)?.type ?? '') === true;
    if ((counts || restores.includes(was?.type ?? '')) && isDeletedBy(sides, side, near)) {
      undoDeletion(sides, side, deletionAround(sides, side, near));
    } else if (counts && now && !was) {
      removeFromBoth(sides, [near]);
    } else {
      const keys = now
        ? offendingKeys(was, now, violation, firstOf([draft, baseline]), counts || focus.includes(near))
        : [];
      if (keys.length === 0) continue;
      adoptFacts(draft, baseline, near, keys, sides.isOutside);
    }
    isUndone = true;
  }
  return isUndone;
}

/** The object, or the one that it is a nameless part of, if this side added it. A role's privileges hold more than the one entry. */
function newAround(draft: Model, baseline: Model, id: string): string | undefined {
  const upwards = withAncestors(draft, id);
  const parts = upwards.slice(0, upwards.findIndex((each) => each.id === namedOwnerOf(draft, id)) + 1);
  return parts.findLast((each) => !baseline.outline(each.id) && !typeRule(each.type).isLedger)?.id;
}

/** A new object has no value to go back to, and needs its mappings. It stays unless it is a cause as a whole. */
function undoCauses(sides: Sides, side: Side, causes: Cause[]): boolean {
  const [draft, baseline] = [sides[side], baselineOf(sides, side)];
  let isUndone = false;
  for (const { id, key } of causes) {
    const [was, now] = [baseline.object(id), draft.object(id)];
    if (!now) continue;
    if (key === undefined) {
      if (!was) removeFromBoth(sides, [id]);
      isUndone ||= !was;
      continue;
    }
    const subject = now.facts.get(key)?.entry;
    const canGoBack = subject !== undefined && draft.outline(subject) ? baseline.outline(subject) : was;
    const keys = keysWith(key, was, now).filter((each) => !sameMeaning(was?.facts.get(each), now.facts.get(each)));
    if (!canGoBack || keys.length === 0) continue;
    adoptFacts(draft, baseline, id, keys, sides.isOutside);
    isUndone = true;
  }
  return isUndone;
}

/** The changed facts that the rule rests on: list entries about its objects, and the values of a `central` object. */
function offendingKeys(
  was: ModelObject | undefined,
  now: ModelObject,
  violation: Violation,
  places: Model,
  central: boolean,
): string[] {
  const { rule, id, related = [] } = violation;
  const offends = ({ property, entry, targets }: Fact) => {
    if (rule.rests?.lists?.includes(property)) return central;
    if (!rule.rests?.properties?.includes(property)) return false;
    if (entry !== undefined)
      return targets.some((target) => [id, ...related].includes(target) || places.outline(target)?.parent === id);
    // A new object has no value to go back to, but can do without a flag.
    return central && (was !== undefined || property === '@isPrimary');
  };
  return differingKeys(was, now).filter((key) =>
    [was, now].flatMap((object) => object?.facts.get(key) ?? []).some(offends),
  );
}

/** The objects concerned, what is in them, their users, the joins that lead to their keys, and what the rule says they list. */
function neighbourhood(model: Model, { rule, id, related = [], near = [] }: Violation): string[] {
  const focus = [id, ...related, ...near];
  const nested = focus.flatMap((each) => model.nestedIn(each));
  const keys = nested.filter(({ type }) => typesLedBy(type).length > 0).map((key) => key.id);
  const users = [...focus, ...keys].flatMap((each) => model.usesOf(each).map(({ user }) => user.id));
  const listed = (rule.rests?.lists ?? []).flatMap((property) => targetsOf(model.outline(id), property));
  return [...focus, ...nested.map((child) => child.id), ...users, ...listed];
}
