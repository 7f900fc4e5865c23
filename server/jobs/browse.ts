/** Questions about one version, or two. An object is given by its id, or by name as people type it. */
import type { Layer } from '../../merge-engine/basics.ts';
import {
  bestMatches,
  childNodes,
  compare,
  detailsOf,
  factTablesOf,
  findObject,
  lineageOf,
  patchBetween,
  type Repository,
  refTo,
  rootNodes,
  searchObjects,
} from '../../merge-engine/index.ts';
import type { VersionCache } from './version-cache.ts';

interface ObjectAtVersion {
  version: number;
  object: string;
}

function idOf(repository: Repository, typed: string): string {
  return (repository.outline(typed) ?? findObject(repository, typed)).id;
}

export function changesBetween(versions: { from: number; to: number }, cache: VersionCache) {
  const { from, to, paths } = cache.comparison(versions.from, versions.to);
  return compare(from, to, paths);
}

export function patch(
  { from, to, withPasswords }: { from: number; to: number; withPasswords: boolean },
  cache: VersionCache,
) {
  return patchBetween(cache.at(from), cache.at(to), {
    withPasswords,
    paths: cache.index.files.pathsChanged(from, to),
  });
}

/** History is also asked about what has been deleted or renamed, so a name that is gone is looked for in earlier versions. */
export function identify({ version, object }: ObjectAtVersion, cache: VersionCache) {
  const knows = (repository: Repository) => repository.outline(object) ?? bestMatches(repository, object)[0];
  const lastName = /([^".:]+)"?\s*$/.exec(object)?.[1]?.toLowerCase() ?? '';
  const last = knows(cache.at(version))
    ? version
    : cache.index.files
        .at(version)
        .lastVersionsWith(object, lastName)
        .find((each) => knows(cache.at(each)));
  const repository = cache.at(last ?? version);
  return refTo(idOf(repository, object), repository);
}

export function search(
  order: { version: number; text: string; type: string | undefined; limit: number },
  cache: VersionCache,
) {
  const found = searchObjects(cache.at(order.version), order.text, order.type);
  return { objects: found.slice(0, order.limit), total: found.length };
}

export function nodes(
  order: { version: number; layers: readonly Layer[]; parent: string | undefined },
  cache: VersionCache,
) {
  const repository = cache.at(order.version);
  return order.parent === undefined
    ? order.layers.flatMap((layer) => rootNodes(repository, layer))
    : childNodes(repository, idOf(repository, order.parent));
}

export function object({ version, object: typed }: ObjectAtVersion, cache: VersionCache) {
  return detailsOf(cache.at(version), idOf(cache.at(version), typed));
}

export function lineage({ version, object: typed }: ObjectAtVersion, cache: VersionCache) {
  return lineageOf(cache.at(version), idOf(cache.at(version), typed));
}

export function facts({ version, object: typed }: ObjectAtVersion, cache: VersionCache) {
  return factTablesOf(cache.at(version), typed);
}
