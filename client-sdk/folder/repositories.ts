import { readdirSync, readFileSync, statSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { fromXudml, Repository, RepositoryFile, snapshotOf, toXudml } from '../../merge-engine/index.ts';
import type { BundledFile } from '../protocol/bundles/bundle.ts';
import { fileIn, findBase, isRpd, listPortableFiles } from './layout.ts';
import { type Progress, writeFolder, writeNewFile } from './output.ts';

export type RepositoryFormat = 'mds' | 'xudml';

/** Reads a XUDML file, a folder of MDS XML, or an empty folder. */
export function readRepository(source: string): Repository {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (stats?.isDirectory() && readdirSync(source).length === 0) return Repository.of([]);
  if (stats?.isFile() && !isRpd(source)) return fromXudml(readFileSync(source), source);
  const base = findBase(source);
  // Each file is read when it is needed, and not kept.
  const files = listPortableFiles(base).map((path) => {
    const origin = fileIn(base, path);
    return new RepositoryFile(path, { origin, read: () => readFileSync(origin) });
  });
  return new Repository(snapshotOf(files));
}

/** Like `readRepository`, but throws if the repository is empty. */
export function readNonEmptyRepository(source: string): Repository {
  const repository = readRepository(source);
  if (repository.snapshot.paths().length > 0) return repository;
  throw new MudError(
    'input/empty-repository',
    `${source} holds no objects.`,
    'Name the folder that holds oracle/bi/server/base, or a XUDML file.',
    { path: source },
  );
}

export function* filesOf(repository: Repository, progress?: Progress): Generator<BundledFile> {
  const files = repository.files();
  for (const [done, { path, bytes }] of files.entries()) {
    progress?.(done, files.length);
    yield { path, bytes };
  }
}

/** Writes `folder/oracle/bi/server/base`, which must not hold a repository yet. Returns the number of files. */
export function writeRepository(folder: string, repository: Repository, progress?: Progress): Promise<number> {
  return writeFolder(folder, filesOf(repository, progress));
}

/** Writes a new folder of MDS XML, or a new XUDML file. Returns the number of files. */
export async function writeAs(
  format: RepositoryFormat,
  path: string,
  repository: Repository,
  progress?: Progress,
): Promise<number> {
  if (format === 'mds') return writeRepository(path, repository, progress);
  writeNewFile(path, toXudml(repository));
  return 1;
}
