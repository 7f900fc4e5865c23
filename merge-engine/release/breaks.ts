/** An analysis names presentation objects in text, so it breaks when a name no longer leads where it did. */

import { shownBy } from '../access/grants.ts';
import type { Finding } from '../check/check.ts';
import { compareText, reachable } from '../collections.ts';
import { layerOf, typeInWords } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { nameParts, type ObjectRef, quoted, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';

export interface Break {
  /** `renamed` is without an alias of the old name. `unaliased` has lost an alias that it had. */
  kind: 'deleted' | 'moved' | 'renamed' | 'unaliased';
  /** By the name that no longer leads to it. A container stands for its contents. */
  object: ObjectRef;
  subjectArea: string;
  /** Its qualified name now. */
  newName?: string | undefined;
  /** What the old name leads to now. An analysis then still runs, and shows this. */
  takenBy?: ObjectRef | undefined;
}

/** `changed` holds the id of every object that differs. Only their outlines are read, and those of their siblings. */
export function breaksBetween(before: Model, after: Model, changed: Iterable<string>): Break[] {
  const names = new Names(before, after);
  const presented = [...changed].filter((id) => layerOf(before.outline(id)?.type ?? '') === 'presentation');
  // Where another container has taken a name, each of the contents must be found in that one.
  const suspects = reachable(presented, (id) =>
    [undefined, id].includes(names.leadsTo(id)) ? [] : before.childrenOf(id).map((child) => child.id),
  );
  return [...suspects]
    .flatMap((id) => before.outline(id) ?? [])
    .flatMap((was) => breaksOf(was, names, before, after))
    .sort((one, other) => compareText(one.object.name, other.object.name));
}

function breaksOf(was: Outline, names: Names, before: Model, after: Model): Break[] {
  const now = after.outline(was.id);
  const hasLostItsHome = was.parent !== undefined && names.homeOf(was) === undefined;
  if (!now && hasLostItsHome) return [];
  const above = nameParts(before, was.id).slice(0, -1);
  const staysAtHome = now !== undefined && now.parent === names.homeOf(was);
  return [was.name, ...(staysAtHome ? (was.aliases ?? []) : [])].flatMap((name, place): Break[] => {
    const bearer = names.bearerOf(was, name);
    if (bearer && (bearer.id === was.id || showsAlike(was, bearer, before, after))) return [];
    const parts = [...above, name];
    return [
      {
        kind: !now ? 'deleted' : now.parent !== was.parent ? 'moved' : place > 0 ? 'unaliased' : 'renamed',
        object: { id: was.id, type: was.type, name: parts.map(quoted).join('.') },
        subjectArea: parts[0] ?? name,
        newName: now && refTo(now.id, after).name,
        takenBy: bearer && refTo(bearer.id, after),
      },
    ];
  });
}

/**
 * A table or a subject area is as good as any other with its contents. The logical object too may have been built
 * anew, as when two branches have each added it.
 */
function showsAlike(was: Outline, bearer: Outline, before: Model, after: Model): boolean {
  const [old, now] = [shownBy(was), shownBy(bearer)];
  if (old === undefined || now === undefined || old === now) return old === now;
  return !after.outline(old) && refTo(old, before).name === refTo(now, after).name;
}

/** Looks the old names up in the new model, as the BI Server does: by name or alias, in any letter case. */
class Names {
  readonly #before: Model;
  readonly #after: Model;

  constructor(before: Model, after: Model) {
    this.#before = before;
    this.#after = after;
  }

  leadsTo(id: string): string | undefined {
    const was = this.#before.outline(id);
    return was && this.bearerOf(was, was.name)?.id;
  }

  /** Where its container's old name leads or, if nowhere, that container itself: a lost name is told once. */
  homeOf({ parent }: Outline): string | undefined {
    return parent === undefined ? undefined : (this.leadsTo(parent) ?? this.#after.outline(parent)?.id);
  }

  bearerOf(was: Outline, name: string): Outline | undefined {
    const home = this.homeOf(was);
    if (was.parent !== undefined && home === undefined) return undefined;
    const answers = (outline: Outline) =>
      [outline.name, ...(outline.aliases ?? [])].some((each) => each.toLowerCase() === name.toLowerCase());
    const now = this.#after.outline(was.id);
    if (now && now.parent === home && answers(now)) return now;
    return (home === undefined ? this.#after.ofType(was.type) : this.#after.childrenOf(home, was.type)).find(answers);
  }
}

/** A break as the warning that comes with a publish. */
export function breakFinding({ kind, object, newName, takenBy }: Break): Finding {
  const cause = {
    deleted: 'It is deleted',
    moved: `It is moved to ${newName}`,
    renamed: `It is renamed to ${newName}, and keeps no alias`,
    unaliased: `This alias of ${newName} is gone`,
  }[kind];
  const effect = takenBy ? `will show another ${typeInWords(takenBy.type)}, ${takenBy.name}` : 'will fail';
  const canAlias = !takenBy && (kind === 'renamed' || kind === 'unaliased');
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
