import { unique } from '../collections.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { deltasOf } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { adoptFacts } from '../merge/decide/adopt.ts';
import { removeFromBoth } from '../merge/decide/remove.ts';
import { deletedTogetherWith, restoreObjects } from '../merge/decide/restore.ts';
import type { Sides } from '../merge/sides.ts';
import { Draft } from '../model/draft.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { bestMatches, findObject } from '../model/find.ts';
import { definingFacts } from '../model/meaning/columns.ts';
import { withDescendants } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { differingKeys, withFactOf } from '../model/object.ts';
import { neededBy } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';

/** Undoes the local edits to an object and to all below it, with whatever has to come or go along. */
export function planUndo(
  original: Repository,
  ours: Repository,
  idOrName: string,
): { files: FileChanges; changes: Change[] } {
  const { id } =
    ours.outline(idOrName) ??
    original.outline(idOrName) ??
    findObject(bestMatches(ours, idOrName).length > 0 ? ours : original, idOrName);
  const draft = new Draft(ours);
  const given = { ours, theirs: original };
  const sides: Sides = {
    original,
    whole: original,
    ours: draft,
    theirs: new Draft(original),
    given,
    isOutside: () => false,
    lastWith: () => undefined,
    lastNamed: () => undefined,
  };
  const concerned = unique([original, ours].flatMap((model) => [...withDescendants(model, [id])]));
  for (const each of concerned) restoreOriginalState(sides, each);
  removeFromBoth(
    sides,
    concerned.filter((each) => !original.outline(each)),
  );
  const needed = [...concerned, ...draft.touched].flatMap((each) => [each, ...neededBy(draft.outline(each))]);
  for (const each of needed) {
    if (original.outline(each) && !draft.outline(each))
      restoreObjects(draft, original, deletedTogetherWith(sides, 'ours', each));
  }
  const changes = describeDeltas(deltasOf(draft.touched, ours, draft), ours, draft);
  if (changes.length === 0)
    throw new MudError(
      'input/not-edited',
      `${refTo(id, ours, original).name} has no local edits.`,
      'It may have been undone already.',
      { id },
    );
  return { files: save(draft, original), changes };
}

function restoreOriginalState({ original, ours }: Sides, id: string): void {
  const was = original.object(id);
  if (!was || !ours.outline(id)) return;
  adoptFacts(ours, original, id, differingKeys(was, ours.object(id)), () => false);
  ours.put(was);
  for (const { holder, fact } of [original, ours].flatMap((model) => definingFacts(model, id))) {
    ours.update(holder, (object) => withFactOf(object, fact.key, original.object(holder)));
  }
}
