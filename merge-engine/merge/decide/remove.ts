import { newViolations, violationsNotIn } from '../../check/check.ts';
import { RULES } from '../../check/rules.ts';
import { nearScopeOf } from '../../check/scope.ts';
import { unique } from '../../collections.ts';
import { removeObjects } from '../../edit/delete.ts';
import { typeRule } from '../../format/table.ts';
import { Draft } from '../../model/draft.ts';
import type { Fact } from '../../model/fact.ts';
import { childLevelEntriesPast } from '../../model/meaning/chains.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { mentionFor, resolverFor, variablesOf } from '../../model/meaning/variables.ts';
import { type Model, usersOf, usesThrough } from '../../model/model.ts';
import { fallbackView } from '../../model/names.ts';
import { parentProperty, withFacts, withoutFacts } from '../../model/object.ts';
import { mentionsOf, neededBy, type Outline } from '../../model/outline.ts';
import { baselineOf, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';
import { adoptFacts } from './adopt.ts';
import { adoptSetting, settingsChoosing } from './adopt-setting.ts';

const FATAL_RULES = RULES.filter(({ fatal }) => fatal);
const chainUses = usesThrough((rule) => rule.chain);

/**
 * Deletes objects from both sides, and leaves both sound. A fact that used one of them goes back to what it was, or
 * else to what the other side made of it. Failing both it is dropped, and what cannot do without it is deleted in turn.
 */
export function removeFromBoth(sides: Sides, ids: Iterable<string>): void {
  for (let batch = [...ids]; batch.length > 0; ) {
    const toDelete = withContents(sides, batch);
    const names = namesLost(sides, toDelete);
    const outcomes = SIDES.map((side) => ({ side, ...removeFrom(sides, side, toDelete, names) }));
    batch = outcomes.flatMap(({ side, next, fatalViolations }) => {
      // The other side may have found the object a new mapping, source or join.
      const other = sides[opposite(side)];
      const saved = new Set(violationsNotIn(other, fatalViolations).filter(({ id }) => other.outline(id)));
      return [...next, ...fatalViolations.filter((violation) => !saved.has(violation)).map(({ id }) => id)];
    });
  }
}

/** The objects that these edits refer to, though neither side has them any more. */
export function danglingTargets(sides: Sides, edits: Draft): string[] {
  const wasThere = (id: string) =>
    [sides.whole, sides.given.ours, sides.given.theirs].some((model) => model.outline(id));
  return unique(edits.touched.flatMap((id) => neededBy(edits.outline(id)))).filter(
    (id) => !sides.ours.outline(id) && !sides.theirs.outline(id) && wasThere(id),
  );
}

/** The objects and all below them. A child that the other side keeps elsewhere is moved there instead. */
function withContents(sides: Sides, ids: string[]): Set<string> {
  const toDelete = new Set(ids);
  for (const id of toDelete) {
    for (const side of SIDES) {
      const other = sides[opposite(side)];
      for (const child of sides[side].childrenOf(id)) {
        const there = toDelete.has(child.id) ? undefined : other.object(child.id);
        const place = there && !toDelete.has(other.outline(child.id)?.parent ?? id) && parentProperty(there);
        if (place) adoptFacts(sides[side], other, child.id, [place], sides.isOutside);
        else toDelete.add(child.id);
      }
    }
  }
  return toDelete;
}

/** Deletes objects from one side. Returns those that must go next, and the fatal violations that this causes. */
function removeFrom(sides: Sides, side: Side, toDelete: ReadonlySet<string>, names: string[]) {
  const before = sides[side];
  const draft = new Draft(before);
  const removed = removeObjects(draft, toDelete);
  const baseline = baselineOf(sides, side);
  for (const setting of settingsChoosing(before, toDelete))
    adoptSetting(draft, baseline, setting, fallbackView([before, baseline]));
  closeChains(before, draft, toDelete);
  const gone = new Set([...toDelete, ...names]);
  const broken = new Set(usersOf(draft, gone).filter((id) => !dropUses({ ...sides, [side]: draft }, side, id, gone)));
  const fatalViolations = newViolations(draft, before, nearScopeOf(draft.touched, before, draft), FATAL_RULES);
  before.absorb(draft);
  // A value that came back may have brought a use of something else that is gone.
  const dangling = danglingTargets(sides, draft).filter((id) =>
    draft.usesOf(id).some(({ user }) => !broken.has(user.id)),
  );
  return { next: [...broken, ...dangling, ...orphanedContainers(sides, draft, removed)], fatalViolations };
}

/** The new privilege containers that only the removed objects used, as a role's privileges use its query limits. */
function orphanedContainers({ whole }: Sides, draft: Draft, removed: Outline[]): string[] {
  return unique(removed.flatMap(neededBy)).filter((id) => {
    const { isPrivilegeContainer, claims } = typeRule(draft.outline(id)?.type ?? '');
    return isPrivilegeContainer && claims.length === 0 && !whole.outline(id) && draft.usesOf(id).length === 0;
  });
}

/** Links each level that led to a deleted level to the levels that came after that one. */
function closeChains(before: Model, draft: Draft, toDelete: ReadonlySet<string>): void {
  for (const id of toDelete) {
    const onward = childLevelEntriesPast(before, id, (each) => toDelete.has(each));
    for (const { user } of onward.length > 0 ? chainUses(draft, id) : [])
      draft.update(user.id, (level) => withFacts(level, onward));
  }
}

/** The mentions of the variables to delete that name no remaining variable. */
function namesLost({ ours, theirs }: Sides, toDelete: ReadonlySet<string>): string[] {
  const mentions = [...toDelete].flatMap((id) => [ours, theirs].flatMap((side) => mentionFor(side.outline(id)) ?? []));
  const staying = mentions.length > 0 ? [ours, theirs].flatMap(variablesOf).filter(({ id }) => !toDelete.has(id)) : [];
  return mentions.filter((mention) => !staying.some((variable) => mentionFor(variable) === mention));
}

/** Removes an object's uses and mentions of deleted objects. Returns false if it cannot do without them. */
function dropUses(sides: Sides, side: Side, id: string, toDelete: ReadonlySet<string>): boolean {
  const draft = sides[side];
  const fallbacks = [baselineOf(sides, side), sides[opposite(side)]];
  const user = draft.object(id);
  if (!user) return true;
  const isThere = (target: string) => !toDelete.has(target) && SIDES.some((each) => sides[each].outline(target));
  // A mention that the deleting side kept was left on purpose: a row-wise init block may set the variable now.
  const left = SIDES.flatMap((each) => {
    const resolve = resolverFor(sides.given[each]);
    return mentionsOf(sides.given[each].outline(id)).filter((mention) => !resolve(mention));
  });
  const mentionsDeleted = (fact: Fact | undefined) =>
    fact?.mentions.some((mention) => toDelete.has(mention) && !left.includes(mention));
  const isSound = (fact: Fact | undefined) => (fact?.targets ?? []).every(isThere) && !mentionsDeleted(fact);
  const fallbackFor = ({ key }: Fact) =>
    fallbacks.find((model) => model.outline(id) && isSound(model.object(id)?.facts.get(key)));
  const uses = [...user.facts.values()].filter(
    (fact) => fact.targets.some((target) => toDelete.has(target)) || mentionsDeleted(fact),
  );
  const isEssential = ({ key, rule }: Fact) => rule.essential || key === parentProperty(user);
  if (uses.some((fact) => isEssential(fact) && !fallbackFor(fact))) return false;
  const dropped = new Set<Fact>();
  for (const fact of uses) {
    const fallback = fallbackFor(fact);
    const isEntryGone = fact.entry !== undefined && toDelete.has(fact.entry);
    if (fallback && !isEntryGone)
      adoptFacts(draft, fallback, id, keysWith(fact.key, user, fallback.object(id)), sides.isOutside);
    else dropped.add(fact);
  }
  draft.update(id, (object) => withoutFacts(object, (fact) => dropped.has(fact)));
  return true;
}
