/** Finds the changes that break saved analyses, which refer to presentation objects and variables by name. */

import { shownBy } from '../access/grants.ts';
import type { Finding } from '../check/check.ts';
import { compareText, reachable, unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { AVAILABLE, BUSINESS_MODEL } from '../format/logical.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { layerOf, typeInWords } from '../format/table.ts';
import { mentionFor, resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { nameParts, type ObjectRef, quoted, refTo } from '../model/names.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';

/** A name by which analyses no longer find a presentation object or a variable. */
export interface Break {
  /**
   * How the name was lost. `renamed` means without an alias of the old name, `unaliased` that an alias is gone, and
   * `unavailable` that a subject area's business model is switched off.
   */
  kind: 'deleted' | 'moved' | 'renamed' | 'unaliased' | 'unavailable';
  /** The object, under the name that no longer finds it. A container stands for its contents. */
  object: ObjectRef;
  /** The name of the object's subject area. That of a variable or an init block is empty. */
  subjectArea: string;
  /** The object's qualified name now. */
  newName?: string | undefined;
  /** The other object that the old name finds now. An analysis then still runs, and shows that one. */
  takenBy?: ObjectRef | undefined;
  /** The business model that is switched off. */
  businessModel?: ObjectRef | undefined;
}

/** The breaks that these deltas make. It reads only their objects and their siblings. */
export function breaksBetween(before: Model, after: Model, deltas: Delta[]): Break[] {
  const changed = deltas.map(({ id }) => id);
  return [
    ...suspectsAmong(changed, before, after).flatMap((was) => breaksOf(was, before, after)),
    ...unavailableAreas(changed, before, after),
    ...changed.flatMap((id) => variableBreak(id, before, after) ?? initBlockBreak(id, before, after) ?? []),
  ].sort((one, other) => compareText(one.object.name, other.object.name));
}

/** The presentation objects whose names now find another object, which an analysis takes for the same. */
export function replacementsBetween(before: Model, after: Model, deltas: Delta[]): { was: Outline; now: Outline }[] {
  const changed = deltas.map(({ id }) => id);
  return suspectsAmong(changed, before, after).flatMap((was) => {
    const now = resolveName(was, was.name, before, after);
    return now && now.id !== was.id && showsAlike(was, now, before, after) ? { was, now } : [];
  });
}

/** The old presentation objects whose names may no longer find them. */
function suspectsAmong(changed: string[], before: Model, after: Model): Outline[] {
  const presented = changed.filter((id) => layerOf(before.outline(id)?.type ?? '') === 'presentation');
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

/** A variable has no aliases, and an analysis spells a session variable differently from a repository variable. */
function variableBreak(id: string, before: Model, after: Model): Break | undefined {
  const [was, now] = [before.outline(id), after.outline(id)];
  const mention = mentionFor(was);
  if (!was || mention === undefined) return undefined;
  const namesake = after.outline(resolverFor(after)(mention) ?? '');
  const found = namesake && isOfSession(namesake) === isOfSession(was) ? namesake : undefined;
  if (found && (found.id === id || !now)) return undefined;
  const spelled = (variable: Outline) => `${isOfSession(variable) ? 'NQ_SESSION.' : ''}${quoted(variable.name)}`;
  return {
    kind: now ? 'renamed' : 'deleted',
    object: { id, type: was.type, name: spelled(was) },
    subjectArea: '',
    newName: now && spelled(now),
    takenBy: found && refTo(found.id, after),
  };
}

/** An analysis may name a dynamic repository variable together with its init block. */
function initBlockBreak(id: string, before: Model, after: Model): Break | undefined {
  const [was, now] = [before.outline(id), after.outline(id)];
  if (was?.type !== 'InitBlock' || !now || isOfSession(was) || was.name.toLowerCase() === now.name.toLowerCase())
    return undefined;
  return { kind: 'renamed', object: refTo(id, before), subjectArea: '', newName: refTo(id, after).name };
}

function isOfSession(outline: Outline): boolean {
  return isSet(outline, '@isSessionVar');
}

function breaksOf(was: Outline, before: Model, after: Model): Break[] {
  const now = after.outline(was.id);
  const parent = resolvedParent(was, before, after);
  if (!now && was.parent !== undefined && parent === undefined) return [];
  const above = nameParts(before, was.id).slice(0, -1);
  const keepsParent = now !== undefined && now.parent === parent;
  return [was.name, ...(keepsParent ? (was.aliases ?? []) : [])].flatMap((name, place): Break[] => {
    const found = resolveName(was, name, before, after);
    if (found && (found.id === was.id || showsAlike(was, found, before, after))) return [];
    const parts = [...above, name];
    return [
      {
        kind: !now ? 'deleted' : now.parent !== was.parent ? 'moved' : place > 0 ? 'unaliased' : 'renamed',
        object: { id: was.id, type: was.type, name: parts.map(quoted).join('.') },
        subjectArea: parts[0] ?? name,
        newName: now && refTo(now.id, after).name,
        takenBy: found && refTo(found.id, after),
      },
    ];
  });
}

/**
 * Whether an analysis gets the same from `found` as from `was`. A table or a subject area is judged by its contents
 * alone. The logical object may have been built anew, as when two branches have each added it.
 */
function showsAlike(was: Outline, found: Outline, before: Model, after: Model): boolean {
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

/** A break as the warning that comes with a publish. */
export function breakFinding({ kind, object, newName, takenBy, businessModel }: Break): Finding {
  const hasAliases = layerOf(object.type) === 'presentation';
  const cause = {
    deleted: 'It is deleted',
    moved: `It is moved to ${newName}`,
    renamed: `It is renamed to ${newName}${hasAliases ? ', and keeps no alias' : ''}`,
    unaliased: `This alias of ${newName} is gone`,
    unavailable: `Its business model ${businessModel?.name} is switched off`,
  }[kind];
  const effect = takenBy ? `will show another ${typeInWords(takenBy.type)}, ${takenBy.name}` : 'will fail';
  const canAlias = hasAliases && !takenBy && (kind === 'renamed' || kind === 'unaliased');
  return {
    rule: 'breaks-analyses',
    severity: 'warning',
    object,
    message: `${cause}, so analyses that name it ${effect}.`,
    mend: canAlias
      ? 'To keep them working, give it the old name as an alias.'
      : 'Tell their authors before it is deployed.',
  };
}
