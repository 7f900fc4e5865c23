/** Jobs on outside copies: the sides of an import, their merge, and drift. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Base,
  type Connection,
  type Decision,
  deployedFiles,
  driftOf,
  type ImportSides,
  importSidesOf,
  planImport,
  Repository,
  RepositoryFile,
  type Side,
  type SidesOptions,
  snapshotOf,
} from '../../merge-engine/index.ts';
import type { Copy } from '../storage/copies.ts';
import { changesetOf } from './changesets.ts';
import { type WithCatalog, withCatalog, withCatalogInfo } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

function repositoryOf({ base, hashes }: Copy, name: 'copy' | 'base'): Repository {
  const files = [...hashes].map(([path, hash]) => {
    const read = () => readFileSync(join(base, ...path.split('/')));
    return new RepositoryFile(path, { hash, origin: `The ${name}'s ${path}`, read });
  });
  return new Repository(snapshotOf(files));
}

export interface SidesJob extends SidesOptions {
  copy: Copy;
  base: { copy: Copy } | ({ version: number } & Omit<Base & { kind: 'version' }, 'kind' | 'repository'>);
  head: number;
}

export function importSides({ copy, base: given, head, ...options }: SidesJob, cache: VersionCache): ImportSides {
  const base: Base =
    'copy' in given
      ? { kind: 'outside', repository: repositoryOf(given.copy, 'base') }
      : { kind: 'version', repository: cache.at(given.version), ...given };
  return importSidesOf(repositoryOf(copy, 'copy'), base, cache.at(head), options);
}

export interface ImportJob extends WithCatalog {
  sides: ImportSides;
  /** The version whose files the original changes. */
  start: number;
  head: number;
  decisions: Decision[];
  prefer: Side | undefined;
  acceptErrors: boolean;
  keepsCopy: boolean;
}

export function mergeImport({ sides, start, head, catalog: address, ...given }: ImportJob, cache: VersionCache) {
  const options = { ...given, ...cache.deletedObjectLookups(head), twins: cache.index.history.writes.twins() };
  const { files, ...planned } = withCatalog(address, (catalog) => {
    const plan = planImport(sides, cache.at(start), cache.at(head), { ...options, catalog });
    return { ...plan, report: withCatalogInfo(plan.report, catalog) };
  });
  return { ...planned, changeset: files && changesetOf(cache.at(head), files, planned.report.changes) };
}

export function drift(
  {
    copy,
    version,
    connections,
    equalize,
  }: { copy: Copy; version: number; connections: Connection[]; equalize: boolean },
  cache: VersionCache,
) {
  const master = cache.at(version);
  return driftOf(repositoryOf(copy, 'copy'), master.with(deployedFiles(master, connections)), { equalize });
}
