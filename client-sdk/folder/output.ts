import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import type { BundledFile, Files } from '../protocol/bundles/bundle.ts';
import { BASE_FOLDER, checkedPath } from '../protocol/paths.ts';
import { remove, rename, replaceFile } from './disk.ts';
import { baseIn, fileIn, isCheckout } from './layout.ts';
import { refuseInvalidWindowsPath } from './windows-names.ts';

/** A progress callback: how many files are done and, if known, how many there are. */
export type Progress = (done: number, total?: number) => void;

/** Throws unless a new repository can be written to `folder`. An existing one is never overwritten. */
export function refuseOccupied(folder: string): void {
  if (process.platform === 'win32') refuseInvalidWindowsPath(folder);
  if (statSync(folder, { throwIfNoEntry: false })?.isFile())
    throw new MudError('input/not-a-folder', `${folder} is a file.`, 'Name a new or empty folder.', { folder });
  if (isCheckout(folder))
    throw new MudError(
      'input/already-a-checkout',
      `${folder} is a checkout.`,
      'Use it as it is, or name a new or empty folder.',
      { folder },
    );
  const base = baseIn(folder);
  if (existsSync(join(folder, '.mud')) || (existsSync(base) && readdirSync(base).length > 0))
    throw new MudError(
      'input/already-a-repository',
      `${folder} already holds a repository.`,
      'Name a new or empty folder.',
      { folder },
    );
}

/** Writes `folder/oracle/bi/server/base`, whole or not at all. Returns the number of files. */
export async function writeFolder(
  folder: string,
  files: Files,
  onWritten?: (file: BundledFile, done: number) => void,
): Promise<number> {
  refuseOccupied(folder);
  const base = baseIn(folder);
  const created = mkdirSync(join(folder, ...BASE_FOLDER.slice(0, -1)), { recursive: true });
  const partial = `${base}.${process.pid}.partial`;
  try {
    mkdirSync(partial);
    const typeFolders = new Set<string>();
    let count = 0;
    for await (const file of files) {
      if (!file.bytes) continue;
      const typeFolder = dirname(checkedPath(file.path));
      if (!typeFolders.has(typeFolder)) mkdirSync(join(partial, typeFolder), { recursive: true });
      typeFolders.add(typeFolder);
      writeFileSync(fileIn(partial, file.path), file.bytes, { flag: 'wx' });
      count++;
      onWritten?.(file, count);
    }
    if (existsSync(base)) rmdirSync(base);
    rename(partial, base);
    return count;
  } catch (error) {
    remove(created ?? partial);
    throw error;
  }
}

/** Throws unless a new file or folder can be made at `path`. */
export function refuseExisting(path: string, what: 'file' | 'folder' = 'file'): void {
  if (path === '') throw new MudError('input/empty-path', `The name of the ${what} is empty.`, `Name a new ${what}.`);
  if (process.platform === 'win32') refuseInvalidWindowsPath(path);
  if (existsSync(path))
    throw new MudError('input/path-exists', `${path} exists already.`, `Name a new ${what}.`, { path });
}

export function writeNewFile(path: string, bytes: Uint8Array): void {
  refuseExisting(path);
  mkdirSync(dirname(path), { recursive: true });
  replaceFile(path, bytes);
}

/** Throws unless a new file can really be written at `path`, for content that cannot be had a second time. */
export function refuseUnwritable(path: string): void {
  writeNewFile(path, new Uint8Array());
  remove(path);
}
