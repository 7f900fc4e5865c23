/** Expresses an outside repository as a few changed files of a master's version, whatever its own ids and file names. */
import { unique } from '../collections.ts';
import { FILE } from '../format/table.ts';
import { asCounterpartIn } from '../merge/match/equalize.ts';
import { Draft } from '../model/draft.ts';
import { changedPaths, type FileChanges } from '../model/files/snapshot.ts';
import { sameObject, withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { retarget } from '../model/retarget.ts';
import { save } from '../save/save.ts';

/** The files by which `model` comes to mean what `outside` does, once that has taken the new `ids`. */
export function filesToBecome(model: Repository, outside: Repository, ids: ReadonlyMap<string, string>): FileChanges {
  const paths =
    ids.size > 0
      ? unique([...outside.snapshot.paths(), ...model.snapshot.paths()])
      : changedPaths(model.snapshot, outside.snapshot);
  const [draft, present] = [new Draft(model), new Set<string>()];
  for (const file of paths.flatMap((path) => outside.snapshot.file(path) ?? [])) {
    const objects = [...file.objects.values()].map((own) => {
      if (ids.has(own.id)) return asCounterpartIn(model, retarget(own, ids));
      const counterpart = model.object(own.id);
      return counterpart ? withFactOf(retarget(own, ids), FILE, counterpart) : retarget(own, ids);
    });
    for (const object of objects) {
      present.add(object.id);
      if (!sameObject(model.object(object.id), object)) draft.put(object);
    }
    // Two whole repositories would not fit in memory as trees.
    for (const each of [file, ...objects.slice(0, 1).map(({ id }) => model.fileOf(id))]) each?.release();
  }
  for (const { id } of paths.flatMap((path) => model.file(path)?.outlines ?? []))
    if (!present.has(id)) draft.remove(id);
  return save(draft);
}
