import { reachable, unique } from '../../collections.ts';
import { DERIVED, MAPPING } from '../../format/logical.ts';
import type { Draft } from '../../model/draft.ts';
import type { Fact } from '../../model/fact.ts';
import type { Model } from '../../model/model.ts';
import { factsIn, withFactOf, withFacts, withoutFacts } from '../../model/object.ts';
import { isSet, neededBy, targetsOf } from '../../model/outline.ts';
import { restoreHiddenEntries } from '../combine/hidden-entries.ts';
import type { Sides } from '../sides.ts';
import { opposite, type Side } from '../three-way.ts';
import { adoptSetting, settingsChoosing } from './adopt-setting.ts';

/** Whether `side` deleted an object that both sides started with, and that the other side still has. */
export function isDeletedBy(sides: Sides, side: Side, id: string): boolean {
  return (
    !sides[side].outline(id) &&
    sides[opposite(side)].outline(id) !== undefined &&
    sides.original.outline(id) !== undefined
  );
}

/** The objects of one deletion: `id`, and all else that `side` deleted and a reference or a mapping ties to it. */
export function deletedTogetherWith(sides: Sides, side: Side, id: string): Set<string> {
  const tiedIn = (model: Model, member: string) => [
    ...neededBy(model.outline(member)),
    ...model.nestedIn(member).map((child) => child.id),
    ...model.usesOf(member).flatMap(({ user, link }) => [user.id, ...link.targets]),
  ];
  const models = [sides.original, sides[opposite(side)]];
  return reachable([id], (member) =>
    unique(models.flatMap((model) => tiedIn(model, member))).filter((other) => isDeletedBy(sides, side, other)),
  );
}

/** Takes back a side's deletion, as far as the other side has not done the same. */
export function undoDeletion(sides: Sides, side: Side, members: ReadonlySet<string>): void {
  restoreObjects(sides[side], sides.original, members, sides[opposite(side)]);
  if (side === 'theirs') restoreHiddenEntries(sides, members);
}

/** Takes back the deletion that an object went in, if `side` alone has deleted it. */
export function undoDeletionOf(sides: Sides, side: Side, id: string): void {
  if (isDeletedBy(sides, side, id)) undoDeletion(sides, side, deletedTogetherWith(sides, side, id));
}

/** Puts deleted objects back as they were, with the mappings and list entries that went with them. */
export function restoreObjects(
  draft: Draft,
  baseline: Model,
  ids: ReadonlySet<string>,
  stillThere: Model = baseline,
): void {
  // A column that was given a formula meanwhile has given up its mappings, as an edit of its own.
  const mapsDerivedColumn = ({ property, entry = '' }: Fact) => {
    const [was, now] = [baseline, draft].map((model) => model.outline(entry));
    return (
      property === MAPPING && was !== undefined && now !== undefined && isSet(now, DERIVED) && !isSet(was, DERIVED)
    );
  };
  for (const id of ids) {
    const object = baseline.object(id);
    if (object) draft.put(withoutFacts(object, mapsDerivedColumn));
  }
  const holders = [...ids].flatMap((id) =>
    [baseline.outline(id)?.parent ?? [], ...baseline.usesOf(id).map(({ user }) => user.id)].flat(),
  );
  for (const holder of unique(holders).filter((id) => !ids.has(id))) {
    const was = baseline.object(holder);
    const concerns = ({ targets, rule, entry = '' }: Fact) =>
      targets.some((target) => ids.has(target)) || (rule.merge === 'children' && ids.has(entry));
    // A fact that was given another value is an edit of its own, and stays.
    const isMissed = ({ key }: Fact) =>
      stillThere.object(holder)?.facts.has(key) === true && !draft.object(holder)?.facts.get(key)?.meaning;
    const facts = factsIn(was).filter((fact) => concerns(fact) && isMissed(fact) && !mapsDerivedColumn(fact));
    if (facts.length > 0) draft.update(holder, (object) => withFacts(object, facts, was));
  }
  for (const id of ids) matchListings(draft, baseline, id);
  // A column or a source that was at a deleted level had to go elsewhere, and can now come back.
  for (const setting of settingsChoosing(baseline, ids)) adoptSetting(draft, baseline, setting);
}

/** Mends a restored object's lists: members that have joined no other list come back, and the rest are dropped. */
function matchListings(draft: Draft, baseline: Model, id: string): void {
  for (const { rule, key, entry } of factsIn(baseline.object(id))) {
    const { mirrors } = rule;
    if (mirrors === undefined || entry === undefined || !draft.outline(entry)) continue;
    const [holder] = targetsOf(draft.outline(entry), mirrors);
    if (holder === undefined) draft.update(entry, (member) => withFactOf(member, mirrors, baseline.object(entry)));
    else if (holder !== id) draft.update(id, (object) => withFactOf(object, key, undefined));
  }
}
