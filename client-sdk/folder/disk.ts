import {
  chmodSync,
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, sep, toNamespacedPath } from 'node:path';

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? '');
}

export function readIfPresent(path: string): Buffer | null {
  try {
    return retryWhileLocked(() => readFileSync(path), ['EBUSY']);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return null;
    throw error;
  }
}

/** The error codes of a file system that does not support `fsync`. A disk failure has none of them. */
const NO_FSYNC_CODES = ['EINVAL', 'ENOTSUP', 'ENOSYS'];

/** Flushes a file to disk, if the file system supports that. */
export function sync(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!hasCode(error, ...NO_FSYNC_CODES)) throw error;
  }
}

export function writeSynced(path: string, content: string | Uint8Array, mode?: number): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    writeFileSync(descriptor, content);
    sync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

const LOCKED_FILE_CODES = process.platform === 'win32' ? ['EPERM', 'EBUSY', 'EACCES'] : ['EBUSY', 'EACCES'];

/** Retries `work` for five seconds. On Windows and its shares, editors, virus scanners and indexers lock files. */
function retryWhileLocked<T>(work: () => T, codes = LOCKED_FILE_CODES): T {
  for (let pause = 10; ; pause *= 2) {
    try {
      return work();
    } catch (error) {
      if (pause > 3000 || !hasCode(error, ...codes)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

export function rename(from: string, to: string): void {
  retryWhileLocked(() => renameSync(from, to));
}

/**
 * Deletes a file, a link or a whole folder, if it exists. It does without `rmSync`, which on Windows, from Node 23 to
 * 24.13.0, deletes nothing and says nothing if the path has a character outside ASCII.
 */
export function remove(path: string): void {
  // With a slash at its end, the path of a link would name the folder that it leads to.
  const entry = Buffer.from(toNamespacedPath(path).replace(/\/+$/, ''));
  retryWhileLocked(() => removeEntry(entry), [...LOCKED_FILE_CODES, 'ENOTEMPTY']);
}

/** The path is bytes, since a name in a folder need not be UTF-8. */
function removeEntry(path: Buffer): void {
  try {
    if (lstatSync(path).isDirectory()) {
      for (const name of readdirSync(path, 'buffer')) removeEntry(Buffer.concat([path, Buffer.from(sep), name]));
      // Windows keeps a read-only folder. For a file, `unlinkSync` lifts that attribute by itself.
      if (process.platform === 'win32') chmodSync(path, 0o777);
      rmdirSync(path);
    } else unlinkSync(path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR')) throw error;
  }
}

/** Writes a file atomically: after a crash it has either the old content or the new. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeSynced(temporary, content, mode);
    rename(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
}

/** The same for a file of the user's own. It makes any missing folder, which only that user can read. */
export function replaceOwnFile(path: string, content: string, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  replaceFile(path, content, mode);
}

/** Flushes a folder's entries to disk. Windows neither can nor needs to, and its shares refuse with various codes. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    sync(descriptor);
  } catch (error) {
    if (!hasCode(error, 'EACCES', 'EPERM', 'EBADF', 'EISDIR')) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function sameBytes(one: Uint8Array | null, other: Uint8Array | null): boolean {
  return one && other ? Buffer.compare(one, other) === 0 : one === other;
}
