/** Finds the changes that break saved analyses, which refer to presentation objects and variables by name. */

import { shownBy } from '../access/grants.ts';
import { compareText, reachable, unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { AVAILABLE, BUSINESS_MODEL } from '../format/logical.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { quoted } from '../formula/tokens.ts';
import { type Model, typeOf } from '../model/model.ts';
import { nameParts, refTo } from '../model/names.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import type { Break } from './break.ts';
import { variableBreakOf } from './variable-breaks.ts';

/** The breaks that these deltas make. It reads only their objects and their siblings. */
export function breaksBetween(before: Model, after: Model, deltas: Delta[]): Break[] {
  const changed = deltas.map(({ id }) => id);
  return [
    ...suspectsAmong(changed, before, after).flatMap((was) => breaksOf(was, before, after)),
    ...unavailableAreas(changed, before, after),
    ...changed.flatMap((id) => variableBreakOf(id, before, after) ?? []),
  ].sort((one, other) => compareText(one.object.name, other.object.name));
}

/** The presentation objects whose names now find another object, which an analysis takes for the same. */
export function replacementsBetween(before: Model, after: Model, deltas: Delta[]): { was: Outline; now: Outline }[] {
  const changed = deltas.map(({ id }) => id);
  return suspectsAmong(changed, before, after).flatMap((was) => {
    const now = replacementOf(was, before, after);
    return now ? { was, now } : [];
  });
}

function replacementOf(was: Outline, before: Model, after: Model): Outline | undefined {
  const found = resolveName(was, was.name, before, after);
  return found && found.id !== was.id && showsAlike(was, found, before, after) ? found : undefined;
}

/** The old presentation objects whose names may no longer find them. */
function suspectsAmong(changed: string[], before: Model, after: Model): Outline[] {
  const presented = changed.filter((id) => layerOf(typeOf(before, id)) === 'presentation');
  // Where another container has taken a name, each of the contents must be found in that one.
  const suspects = reachable(presented, (id) =>
    [undefined, id].includes(resolvedId(id, before, after)) ? [] : before.childrenOf(id).map((child) => child.id),
  );
  return [...suspects].flatMap((id) => before.outline(id) ?? []);
}

function unavailableAreas(changed: string[], before: Model, after: Model): Break[] {
  const modelOf = (model: Model, area: string | undefined) =>
    model.outline(targetsOf(model.outline(area ?? ''), '@subjectAreaRef')[0] ?? '');
  const areas = changed.flatMap((id) => {
    const type = before.outline(id)?.type;
    if (type === BUSINESS_MODEL) return before.usesOf(id, SUBJECT_AREA).map(({ user }) => user.id);
    return type === SUBJECT_AREA ? id : [];
  });
  return unique(areas).flatMap((id): Break[] => {
    const now = modelOf(after, resolvedId(id, before, after));
    if (!now || isSet(now, AVAILABLE) || !isSet(modelOf(before, id), AVAILABLE)) return [];
    const subjectArea = before.outline(id)?.name ?? '';
    return [{ kind: 'unavailable', object: refTo(id, before), subjectArea, businessModel: refTo(now.id, after) }];
  });
}

function breaksOf(was: Outline, before: Model, after: Model): Break[] {
  const now = after.outline(was.id);
  const parent = resolvedParent(was, before, after);
  if (!now && was.parent !== undefined && parent === undefined) return [];
  const above = nameParts(before, was.id).slice(0, -1);
  // The object that has its place now: itself, or one that was built anew under its name.
  const successor = now?.parent === parent && now ? now : replacementOf(was, before, after);
  return [was.name, ...(successor ? (was.aliases ?? []) : [])].flatMap((name, place): Break[] => {
    const found = resolveName(was, name, before, after);
    if (found && (found.id === was.id || showsAlike(was, found, before, after))) return [];
    const [parts, holder] = [[...above, name], place > 0 ? successor : now];
    return [
      {
        kind: place > 0 ? 'unaliased' : !now ? 'deleted' : now.parent !== was.parent ? 'moved' : 'renamed',
        object: { id: was.id, type: was.type, name: parts.map(quoted).join('.') },
        subjectArea: parts[0] ?? name,
        newName: holder && refTo(holder.id, after).name,
        takenBy: found && refTo(found.id, after),
      },
    ];
  });
}

/**
 * Whether an analysis gets the same from `found` as from `was`. A table or a subject area is judged by its contents
 * alone. The logical object may have been built anew, as when two branches have each added it.
 */
export function showsAlike(was: Outline, found: Outline, before: Model, after: Model): boolean {
  const [old, now] = [shownBy(was), shownBy(found)];
  if (old === undefined || now === undefined || old === now) return old === now;
  return !after.outline(old) && refTo(old, before).name === refTo(now, after).name;
}

/** The id of the object that an old object's name finds in the new model. */
function resolvedId(id: string, before: Model, after: Model): string | undefined {
  const was = before.outline(id);
  return was && resolveName(was, was.name, before, after)?.id;
}

/** The id that the parent's old name finds now, or else the parent's own, so that a lost name is reported once. */
function resolvedParent({ parent }: Outline, before: Model, after: Model): string | undefined {
  return parent === undefined ? undefined : (resolvedId(parent, before, after) ?? after.outline(parent)?.id);
}

/** Looks an old name up in the new model, as the BI Server does: by name or alias, in any letter case. */
function resolveName(was: Outline, name: string, before: Model, after: Model): Outline | undefined {
  const parent = resolvedParent(was, before, after);
  if (was.parent !== undefined && parent === undefined) return undefined;
  const hasName = (outline: Outline) =>
    [outline.name, ...(outline.aliases ?? [])].some((each) => each.toLowerCase() === name.toLowerCase());
  const now = after.outline(was.id);
  if (now && now.parent === parent && hasName(now)) return now;
  return (parent === undefined ? after.ofType(was.type) : after.childrenOf(parent, was.type)).find(hasName);
}
