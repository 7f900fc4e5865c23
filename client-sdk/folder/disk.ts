import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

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

/** How a file system says that it has no such thing as a sync. A failure of the disk is none of these. */
const NO_FSYNC_CODES = ['EINVAL', 'ENOTSUP', 'ENOSYS'];

/** Makes what was written durable, where the file system can. */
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

/** On Windows and its shares, an editor, a virus scanner or an indexer holds files for a moment. This waits five seconds. */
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

/** A file or a whole folder, if it is there. */
export function remove(path: string): void {
  retryWhileLocked(() => rmSync(path, { recursive: true, force: true }), [...LOCKED_FILE_CODES, 'ENOTEMPTY']);
}

/** After a crash the file is the old one or the new one, never a part. */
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

/** Makes the names in a folder durable. Windows neither can nor needs to, and its shares refuse in several ways. */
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
