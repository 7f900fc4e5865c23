/** Jobs that only read versions and proposals. An object is given by its id, or by its name as people type it. */
import { groupBy, type Layer } from '../../merge-engine/basics.ts';
import {
  bestMatches,
  changesBetweenRevisions,
  childNodes,
  detailsOf,
  factTablesOf,
  idOf,
  lineageOf,
  PASSWORD_TYPES,
  passwordHoldersBehind,
  patchBetween,
  proposedPair,
  type Repository,
  readableBy,
  readersOf,
  refTo,
  rootNodes,
  searchObjects,
} from '../../merge-engine/index.ts';
import { loadEdits, type StoredEdits } from './checkouts.ts';
import type { VersionCache } from './version-cache.ts';

export interface ObjectAtVersion {
  version: number;
  object: string;
}

function hasMatch(repository: Repository, typed: string): boolean {
  return repository.outline(typed) !== undefined || bestMatches(repository, typed).length > 0;
}

export function patch(
  { from, to, ...options }: { from: number; to: number; withPasswords: boolean; passwordHolders: string[] },
  cache: VersionCache,
) {
  return patchBetween(cache.at(from), cache.at(to), {
    ...options,
    paths: cache.index.files.pathsChanged(from, to),
  });
}

/** The variables and init blocks that any of some versions has made a holder of a password. */
export function passwordHolders({ after, upTo }: { after: number; upTo: number }, cache: VersionCache): string[] {
  const written = cache.index.files.writtenIn(
    PASSWORD_TYPES.map((type) => type.toLowerCase()),
    after,
    upTo,
  );
  return [...groupBy(written, ({ version }) => version)].flatMap(([version, files]) => {
    const repository = cache.at(version);
    return passwordHoldersBehind(
      repository,
      files.flatMap(({ path }) => repository.file(path)?.outlines ?? []),
    );
  });
}

/** Finds an object in a version or, since history is also asked about deleted and renamed ones, in earlier versions. */
export function identify({ version, object }: ObjectAtVersion, cache: VersionCache) {
  const lastName = /([^".:]+)"?\s*$/.exec(object)?.[1]?.toLowerCase() ?? '';
  const last = hasMatch(cache.at(version), object)
    ? version
    : cache.index.files
        .at(version)
        .lastVersionsWith(object, lastName)
        .find((each) => hasMatch(cache.at(each), object));
  const repository = cache.at(last ?? version);
  return refTo(idOf(repository, object), repository);
}

export function search(
  input: { version: number; text: string; type: string | undefined; limit: number },
  cache: VersionCache,
) {
  const found = searchObjects(cache.at(input.version), input.text, input.type);
  return { objects: found.slice(0, input.limit), total: found.length };
}

export function nodes(
  input: { version: number; layers: readonly Layer[]; parent: string | undefined },
  cache: VersionCache,
) {
  const repository = cache.at(input.version);
  return input.parent === undefined
    ? input.layers.flatMap((layer) => rootNodes(repository, layer))
    : childNodes(repository, idOf(repository, input.parent));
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

export function readers({ version, object: typed }: ObjectAtVersion, cache: VersionCache) {
  return readersOf(cache.at(version), idOf(cache.at(version), typed));
}

export function readable({ version, who }: { version: number; who: string | undefined }, cache: VersionCache) {
  return readableBy(cache.at(version), who);
}

export function compareRevisions({ earlier, later }: Record<'earlier' | 'later', StoredEdits>, cache: VersionCache) {
  return changesBetweenRevisions(loadEdits(earlier, cache), loadEdits(later, cache));
}

export function proposalPatch(
  { passwordHolders, ...proposal }: StoredEdits & { passwordHolders: string[] },
  cache: VersionCache,
) {
  const { from, to, paths } = proposedPair(loadEdits(proposal, cache));
  return patchBetween(from, to, { paths, passwordHolders, isSubset: proposal.scope !== undefined });
}

/** Finds the object of a comment: one that the proposal adds, deletes, or should have changed. */
export function findInProposal(
  { proposal, head, object }: { proposal: StoredEdits; head: number; object: string },
  cache: VersionCache,
) {
  const { from, to } = proposedPair(loadEdits(proposal, cache));
  const repository = [to, from].find((each) => hasMatch(each, object)) ?? cache.at(head);
  return refTo(idOf(repository, object), repository);
}
