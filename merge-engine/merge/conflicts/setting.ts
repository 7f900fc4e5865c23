import { isDefined, unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { propertiesClaimedBy } from '../../model/meaning/claims.ts';
import { isWeakEntry, principalOf } from '../../model/meaning/privilege-containers.ts';
import { chosenBy, entriesOf, type Setting, settingsHeldBy, uniqueSettings } from '../../model/meaning/settings.ts';
import type { Model } from '../../model/model.ts';
import { fallbackView, refTo } from '../../model/names.ts';
import { factsIn } from '../../model/object.ts';
import { neededBy, type Outline } from '../../model/outline.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptSetting } from '../decide/adopt-setting.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** The conflicts over settings. Merged entry by entry, two different changes would give a value that nobody chose. */
export function settingConflicts(sides: Sides, deltas: readonly Delta[], disputed: Setting[]): FoundConflict[] {
  const places = fallbackView([sides.ours, sides.theirs, sides.original]);
  const changed = deltas.flatMap(({ id }) => {
    const [before, after] = [sides.original, sides.ours].map((model) => model.outline(id));
    const isNotIn = (other: Outline | undefined) => {
      const listed = new Set(neededBy(other));
      return (member: string) => !listed.has(member);
    };
    return [
      ...settingsHeldBy(sides.original, before, isNotIn(after)),
      ...settingsHeldBy(fallbackView([sides.ours, places]), after, isNotIn(before)),
    ];
  });
  const conflicting = uniqueSettings(changed).filter((setting) => isConflicting(sides, setting, places));
  const open = disputed.filter((setting) => isOpen(sides, setting, places));
  return uniqueSettings([...conflicting, ...open]).map((setting) =>
    conflictOf(sides, setting, places, open.includes(setting)),
  );
}

function chosenIn(model: Model, setting: Setting, places: Model): string[] {
  return entriesOf(model, setting, places)
    .map((entry) => chosenBy(setting, entry))
    .sort();
}

/** Whether the sides differ on a setting. If one deleted the column or the dimension, that is a deletion conflict. */
function isOpen(sides: Sides, setting: Setting, places: Model): boolean {
  const [ours, theirs] = SIDES.map((side) => String(chosenIn(sides[side], setting, places)));
  const needed = [setting.subject, ownerOf(places, setting)];
  return ours !== theirs && SIDES.every((side) => needed.every((id) => sides[side].outline(id)));
}

function isConflicting(sides: Sides, setting: Setting, places: Model): boolean {
  // To lose a level by deleting it is no change of the setting. To lose a permission is one.
  const isKept = (side: Side) => (id: string) =>
    sides[side].outline(id) || typeRule(places.outline(id)?.type ?? '').isPrivilegeContainer;
  const isChanged = (side: Side) =>
    String(chosenIn(sides[side], setting, places)) !==
    String(chosenIn(sides.original, setting, places).filter(isKept(side)));
  return isOpen(sides, setting, places) && SIDES.every(isChanged);
}

/** The dimension that a setting is in, or the role that it is of. */
function ownerOf(places: Model, { scope }: Setting): string {
  return principalOf(places, scope) ?? scope;
}

function conflictOf(sides: Sides, setting: Setting, places: Model, isDisputed: boolean): FoundConflict {
  const { subject, property, rule } = setting;
  const owner = ownerOf(places, setting);
  const label = `${rule.label} ${refTo(owner, places).name}`;
  const valueIn = (model: Model) =>
    chosenIn(model, setting, places)
      .map((id) => nameOf(places.outline(id)))
      .sort()
      .join(', ') || null;
  const holders = SIDES.flatMap((side) => entriesOf(sides[side], setting, places).map(({ holder }) => holder));
  return {
    kind: 'property',
    subject,
    identity: [subject, property, owner],
    property: { property, label },
    summary: label,
    original: valueIn(sides.original),
    ours: valueIn(sides.ours),
    theirs: valueIn(sides.theirs),
    involved: unique([owner, ...holders]),
    evidence: SIDES.map((side) => valueIn(sides[side])),
    // With the loser's change taken back, the winner's is the only one. What a subset hid counts as a change of theirs.
    take(target, side) {
      const losing = target[opposite(side)];
      adoptSetting(losing, isDisputed ? target[side] : target.original, setting, places);
      for (const holder of holders) dropIfEmptied(losing, target.original, holder);
    },
  };
}

/** Removes a side's new privilege container once it is empty, and then the new one that it was in. */
function dropIfEmptied(draft: Draft, original: Model, id: string): void {
  const outline = draft.outline(id);
  if (!outline || !typeRule(outline.type).isPrivilegeContainer || original.outline(id)) return;
  if (factsIn(draft.object(id)).some(isWeakEntry) || draft.usesOf(id).length > 0) return;
  draft.remove(id);
  for (const above of neededBy(outline)) dropIfEmptied(draft, original, above);
}

/** The name of a level, or the type of a permission. */
function nameOf(chosen: Outline | undefined): string {
  const traits = propertiesClaimedBy(chosen?.type ?? '').map((property) => chosen?.traits?.[property]);
  return traits.find(isDefined) ?? chosen?.name ?? '';
}
