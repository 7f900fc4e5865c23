import type { Cause } from '../../check/causes.ts';
import type { Violation } from '../../check/check.ts';
import { compareText, groupBy, reachable, unique } from '../../collections.ts';
import { changedFacts, deltasOf } from '../../diff/deltas.ts';
import { typeRule } from '../../format/table.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { typesLedBy } from '../../model/meaning/pairs.ts';
import { type Model, namedOwnerOf, usersOf, withAncestors } from '../../model/model.ts';
import { fallbackView, refTo } from '../../model/names.ts';
import { differingKeys, type ModelObject } from '../../model/object.ts';
import { targetsOf } from '../../model/outline.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptFacts } from '../decide/adopt.ts';
import { adoptChain } from '../decide/adopt-chain.ts';
import { removeFromBoth } from '../decide/remove.ts';
import { isDeletedBy, undoDeletionOf } from '../decide/restore.ts';
import { undoneChanges } from '../report/undone.ts';
import { baselineOf, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** A violation, and what each side did towards it. */
interface AttributedViolation {
  violation: Violation;
  contributions: Record<Side, Contribution>;
}

/** One side's changes that a violation rests on. */
interface Contribution {
  /** Whether the side has any such change. The choice in another conflict may have undone it since. */
  exists: boolean;
  /** A key for each change, which is the same whichever violation rests on it. */
  changes: string[];
  lines: string[];
}

const MOST_NAMED = 5;

/** The conflicts over rules that each side keeps and both break together. Violations that share a change are one. */
export function inconsistentConflicts(sides: Sides, result: Model, violations: readonly Violation[]): FoundConflict[] {
  const attributions = violations.map((violation) => ({
    violation,
    contributions: {
      ours: contributionOf(sides, 'ours', violation),
      theirs: contributionOf(sides, 'theirs', violation),
    },
  }));
  const changesOf = ({ contributions }: AttributedViolation) => SIDES.flatMap((side) => contributions[side].changes);
  const byChange = groupBy(
    attributions.flatMap((attributed) => changesOf(attributed).map((change) => ({ change, attributed }))),
    ({ change }) => change,
  );
  const related = (attributed: AttributedViolation) =>
    changesOf(attributed)
      .flatMap((change) => byChange.get(change) ?? [])
      .map((each) => each.attributed);
  const waiting = new Set(attributions);
  const found: FoundConflict[] = [];
  for (const attributed of waiting) {
    const group = [...reachable([attributed], related)].sort((one, other) => compareText(rankOf(one), rankOf(other)));
    for (const member of group) waiting.delete(member);
    found.push(conflictOf(sides, result, group));
  }
  return found;
}

/** A sort key that puts errors first. */
function rankOf({ violation: { severity, key } }: AttributedViolation): string {
  return `${severity} ${key}`;
}

function contributionOf(sides: Sides, side: Side, violation: Violation): Contribution {
  const contribution: Contribution = { exists: false, changes: [], lines: [] };
  contribution.lines = undoneChanges(sides, side, (scratch) => {
    contribution.exists = undo(scratch, side, violation);
    contribution.changes = deltasOf(scratch[side].touched, sides[side], scratch[side]).flatMap((delta) =>
      delta.before && delta.after
        ? changedFacts(delta).map(({ key }) => `${side} ${delta.id} ${key}`)
        : `${side} ${delta.id}`,
    );
  });
  return contribution;
}

function conflictOf(sides: Sides, result: Model, attributions: AttributedViolation[]): FoundConflict {
  const violations = attributions.map(({ violation }) => violation);
  const { id: subject = '', message = '' } = violations[0] ?? {};
  const [ours = null, theirs = null] = SIDES.map(
    (side) => unique(attributions.flatMap(({ contributions }) => contributions[side].lines)).join('\n') || null,
  );
  return {
    kind: 'inconsistent',
    subject,
    identity: violations.map(({ key }) => key).join('\n'),
    summary: `each change is sound, but not both. ${message}${describeOthers(result, violations.slice(1))}`,
    original: null,
    ours,
    theirs,
    involved: unique(violations.flatMap((each) => [each.id, ...(each.related ?? []), ...changedCauses(sides, each)])),
    evidence: unique(violations.map(({ rule }) => rule.id)).join(),
    take(target, side) {
      for (const attributed of attributions) settle(target, side, attributed);
    },
  };
}

function describeOthers(result: Model, others: Violation[]): string {
  if (others.length === 0) return '';
  const names = unique(others.map(({ id }) => refTo(id, result).name)).sort();
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  const count = others.length > 1 ? `${others.length} more problems` : 'one more problem';
  return ` The same changes cause ${count}, in ${names.slice(0, MOST_NAMED).join(', ')}${more}.`;
}

function settle(sides: Sides, winner: Side, { violation, contributions }: AttributedViolation): void {
  const { rule, id } = violation;
  undo(sides, opposite(winner), violation);
  if (rule.dependsOn?.chain) adoptChain(sides, winner, id);
  if (contributions[opposite(winner)].exists || rule.dependsOn?.chain) return;
  // The loser has nothing to take back if its part is a new object, or an earlier decision.
  if (!sides.whole.outline(id)) removeFromBoth(sides, [id]);
  else undo(sides, winner, violation);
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
  const restores = [...(rule.dependsOn?.restores ?? []), ...(violation.restores ?? [])];
  const added = causes && addedOwnerOf(draft, baseline, id);
  if (added !== undefined) {
    removeFromBoth(sides, [added]);
    return true;
  }
  let isUndone = undoCauses(sides, side, causes ?? []);
  for (const near of unique([draft, baseline].flatMap((model) => neighbourhood(model, violation)))) {
    const [was, now] = [baseline.object(near), draft.object(near)];
    const counts = rule.dependsOn?.types?.includes((was ?? now)?.type ?? '') === true;
    if ((counts || restores.includes(was?.type ?? '')) && isDeletedBy(sides, side, near)) {
      undoDeletionOf(sides, side, near);
    } else if (counts && now && !was) {
      removeFromBoth(sides, [near]);
    } else {
      const keys = now
        ? offendingKeys(was, now, violation, fallbackView([draft, baseline]), counts || focus.includes(near))
        : [];
      if (keys.length === 0) continue;
      adoptFacts(draft, baseline, near, keys, sides.isOutside);
    }
    isUndone = true;
  }
  return isUndone;
}

/**
 * The object, or the owner whose nameless part it is, if this side added it. A privilege container does not count: it
 * holds more than the one entry.
 */
function addedOwnerOf(draft: Model, baseline: Model, id: string): string | undefined {
  const upwards = withAncestors(draft, id);
  const parts = upwards.slice(0, upwards.findIndex((each) => each.id === namedOwnerOf(draft, id)) + 1);
  return parts.findLast((each) => !baseline.outline(each.id) && !typeRule(each.type).isPrivilegeContainer)?.id;
}

/**
 * Takes back a side's changes to the causes. A new object has no earlier values and needs its mappings, so it stays
 * unless it is itself a cause.
 */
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
    if (rule.dependsOn?.lists?.includes(property)) return central;
    if (!rule.dependsOn?.properties?.includes(property)) return false;
    if (entry !== undefined)
      return targets.some((target) => [id, ...related].includes(target) || places.outline(target)?.parent === id);
    // A new object has no value to go back to, but can do without a flag.
    return central && (was !== undefined || property === '@isPrimary');
  };
  return differingKeys(was, now).filter((key) =>
    [was, now].flatMap((object) => object?.facts.get(key) ?? []).some(offends),
  );
}

/** The ids around a violation: its objects, their contents and users, joins to their keys, and what they list. */
function neighbourhood(model: Model, { rule, id, related = [], near = [] }: Violation): string[] {
  const focus = [id, ...related, ...near];
  const nested = focus.flatMap((each) => model.nestedIn(each));
  const keys = nested.filter(({ type }) => typesLedBy(type).length > 0).map((key) => key.id);
  const listed = (rule.dependsOn?.lists ?? []).flatMap((property) => targetsOf(model.outline(id), property));
  return [...focus, ...nested.map((child) => child.id), ...usersOf(model, [...focus, ...keys]), ...listed];
}
