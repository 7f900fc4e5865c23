import { chmodSync, constants, copyFileSync, existsSync, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { hasCode, remove } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';

/** The suffixes of a database's files: its own, and its write-ahead log. */
const PARTS = ['', '-wal'];

/**
 * Gives `read` a path at which to open a database without changing a byte of its folder. Even to read one, SQLite
 * writes files beside it, so this is a copy. Only a database that is being written to is opened where it is.
 */
export async function readWithoutWriting<T>(path: string, read: (path: string) => T | Promise<T>): Promise<T> {
  if (!existsSync(path)) return read(path);
  const folder = mkdtempSync(join(tmpdir(), 'mud-'));
  const copy = join(folder, basename(path));
  try {
    return await read(copyIfUnchanged(path, copy) ? copy : path);
  } finally {
    remove(folder);
  }
}

/** Copies a database. Returns false if it changed meanwhile, so that the copy may be torn. */
function copyIfUnchanged(path: string, copy: string): boolean {
  const before = stampOf(path);
  for (const part of PARTS) {
    try {
      copyFileSync(path + part, copy + part, constants.COPYFILE_FICLONE);
      chmodSync(copy + part, 0o600);
    } catch (error) {
      if (hasCode(error, 'ENOSPC', 'EDQUOT'))
        throw new MudError(
          'input/no-room-for-copy',
          `${tmpdir()} has no room for a copy of ${path}.`,
          'Free some space there, or name another folder in TMPDIR.',
          { path },
        );
      if (!hasCode(error, 'ENOENT')) throw error;
    }
  }
  return stampOf(path) === before;
}

function stampOf(path: string): string {
  const parts = PARTS.map((part) => statSync(path + part, { bigint: true, throwIfNoEntry: false }));
  return parts.map((stats) => `${stats?.size} ${stats?.mtimeNs}`).join();
}
