import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { readIfPresent, replaceFile } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { Database } from '../storage/database.ts';
import { SharedDirectory } from '../storage/directory.ts';
import { requireGit } from '../storage/git/commands.ts';
import { GitStore } from '../storage/git/store.ts';
import { indexFileIn } from '../storage/index/index-file.ts';
import { removedMastersIn } from '../storage/removed-masters.ts';
import { readWithoutWriting } from './read-without-writing.ts';

/**
 * Copies a shared directory that may be in use. The order is indexes, state, git: each is then no newer than the
 * next, which is just what a crash leaves, and the first start of the copy catches up in the same way.
 */
export async function backUp(source: SharedDirectory, target: string): Promise<{ name: string; versions: number }[]> {
  const relativePath = relative(realpathSync(source.path), resolve(target));
  if (relativePath.split(sep)[0] !== '..' && !isAbsolute(relativePath))
    throw new MudError(
      'input/backup-inside-directory',
      `${target} is inside the shared directory.`,
      'Name a folder elsewhere, best on another disk.',
      { path: target },
    );
  await requireGit();
  const copied: { name: string; versions: number }[] = [];
  const fill = async (copy: SharedDirectory) => {
    const names = [...source.masterNames(), ...removedMastersIn(source).map(({ id }) => id)];
    for (const name of names) {
      const [from = '', to = ''] = [source, copy].map((each) => indexFileIn(each.repositoryOf(name)));
      if (existsSync(from)) await readWithoutWriting(from, (path) => copyDatabase(path, to));
    }
    await readWithoutWriting(source.stateFile, (path) => copyDatabase(path, copy.stateFile));
    for (const name of names) {
      const store = GitStore.create(copy.repositoryOf(name));
      copied.push({ name, versions: await store.fetchFrom(source.repositoryOf(name)) });
    }
    replaceFile(copy.settingsFile, readIfPresent(source.settingsFile) ?? '{}\n');
  };
  // The copy keeps the source's format, so the release that made the source can serve it.
  await SharedDirectory.create(target, fill, source.format);
  return copied;
}

function copyDatabase(from: string, to: string): void {
  const database = new Database(from, 'read-only');
  try {
    mkdirSync(dirname(to), { recursive: true });
    database.copyTo(to);
  } finally {
    database.close();
  }
}
