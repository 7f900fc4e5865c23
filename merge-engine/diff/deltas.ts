import { groupBy, isDefined, unique } from '../collections.ts';
import { MudError } from '../errors.ts';
import type { Fact } from '../model/fact.ts';
import { changedPaths } from '../model/files/snapshot.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { differingKeys, type ModelObject, sameObject } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';

/** An object that means something else in two repositories, or is in only one. */
export interface Delta {
  id: string;
  before: ModelObject | undefined;
  after: ModelObject | undefined;
}

/** The deltas between two repositories. It reads only the files that differ, which a caller may give as `paths`. */
export function deltasBetween(
  before: Repository,
  after: Repository,
  paths = changedPaths(before.snapshot, after.snapshot),
): Delta[] {
  const objectsIn = (repository: Repository) => {
    // Parsing first spares the outlines a parse of their own.
    const parsed = paths.map((path) => repository.snapshot.file(path)?.objects.values() ?? []);
    for (const path of paths) repository.file(path);
    return new Map(parsed.flatMap((objects) => [...objects].map((object) => [object.id, object] as const)));
  };
  const [old, current] = [objectsIn(before), objectsIn(after)];
  refuseDuplicateIds(after, paths, (id) => !old.has(id));
  const deltas = unique([...current.keys(), ...old.keys()]).map((id) => ({
    id,
    before: old.get(id),
    after: current.get(id),
  }));
  return deltas.filter((delta) => !sameObject(delta.before, delta.after));
}

export function deltasOf(ids: Iterable<string>, before: Model, after: Model): Delta[] {
  const deltas = unique(ids).map((id) => ({ id, before: before.object(id), after: after.object(id) }));
  return deltas.filter((delta) => !sameObject(delta.before, delta.after));
}

/** The facts that changed, each in its old version if it has one. */
export function changedFacts({ before, after }: Pick<Delta, 'before' | 'after'>): Fact[] {
  return differingKeys(before, after).flatMap((key) => before?.facts.get(key) ?? after?.facts.get(key) ?? []);
}

/** Throws if two objects have one id. Objects are matched by id, so they would be merged into each other. */
function refuseDuplicateIds(repository: Repository, paths: string[], isNew: (id: string) => boolean): void {
  const { snapshot } = repository;
  const declared = paths.flatMap((path) => (snapshot.file(path)?.outlines ?? []).map(({ id }) => ({ id, path })));
  for (const [id, places] of groupBy(declared, ({ id }) => id)) {
    const here = places.map(({ path }) => path);
    const elsewhere = isNew(id)
      ? snapshot.declaring(id).filter((path) => !here.includes(path) && isDefined(snapshot.file(path)?.outline(id)))
      : [];
    const origins = [...here, ...elsewhere].map((path) => snapshot.file(path)?.origin ?? path);
    if (origins.length > 1) throw duplicateId(refTo(id, repository).name, id, origins);
  }
}

export function duplicateId(name: string, id: string, paths: string[]): MudError {
  return new MudError(
    'input/duplicate-id',
    `${name} has the id ${id}, which is used ${paths.length} times: in ${unique(paths).join(' and ')}.`,
    'Delete the copy. To duplicate an object, use the Administration Tool, which gives it new ids.',
    { id, paths },
  );
}
