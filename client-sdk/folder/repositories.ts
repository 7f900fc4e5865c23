import { readdirSync, readFileSync, statSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { Repository, RepositoryFile, snapshotOf } from '../../merge-engine/index.ts';
import type { BundledFile } from '../protocol/bundle.ts';
import { fileIn, findBase, listPortableFiles } from './layout.ts';
import { type Progress, writeFolder } from './output.ts';

/** A folder of MDS XML, or an empty one. Its files are read when they are needed, and not kept. */
export function readRepository(source: string): Repository {
  if (statSync(source, { throwIfNoEntry: false })?.isDirectory() && readdirSync(source).length === 0)
    return Repository.of([]);
  const base = findBase(source);
  const files = listPortableFiles(base).map((path) => {
    const origin = fileIn(base, path);
    return new RepositoryFile(path, { origin, read: () => readFileSync(origin) });
  });
  return new Repository(snapshotOf(files));
}

/** Like `readRepository`, for the commands to which an empty one can only be a mistake. */
export function readFilledRepository(source: string): Repository {
  const repository = readRepository(source);
  if (repository.snapshot.paths().length > 0) return repository;
  throw new MudError('input', `${source} holds no MDS XML files.`, 'Name the folder that holds oracle/bi/server/base.');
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
