/** Lets the page choose a folder on the user's disks. A browser's own picker never reveals the path. */
import { existsSync, readdirSync } from 'node:fs';
import { access } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { MudError } from '../../merge-engine/basics.ts';
import { findCheckout } from '../checkout/store.ts';
import { isCheckout, isFolder } from '../folder/layout.ts';
import { refuseOccupied } from '../folder/output.ts';
import type { LocalInput, LocalOutput } from '../protocol/operations/local.ts';
import { isReservedOnWindows } from '../protocol/paths.ts';

/** The longest safe path of a checkout: Windows programs allow 259 characters, and a model's files add up to 100. */
const MAX_FOLDER_LENGTH = 159;

/** How long to wait for drives, since a mapped drive whose server is down takes a minute to answer. */
const DRIVE_TIMEOUT_MS = 500;

/** The files that Explorer and Finder leave in a folder that looks empty. */
const SYSTEM_FILES = /^(desktop\.ini|thumbs\.db|\.ds_store)$/i;

/** Validates a typed absolute path. It strips the quotes that Explorer's "Copy as path" adds. */
export function absolutePath(typed: string): string {
  const path = typed.trim().replace(/^"(.*)"$/, '$1');
  if (isAbsolute(path) && !path.includes('\0')) return resolve(path);
  throw new MudError(
    'input/relative-path',
    `"${path}" is not a whole path.`,
    `Give one such as ${join(homedir(), 'mud', 'Orders')}.`,
    { path },
  );
}

export async function listFolders(typed: string | undefined): Promise<LocalOutput<'listFolders'>> {
  let path = typed ? absolutePath(typed) : homedir();
  while (!isFolder(path) && dirname(path) !== path) path = dirname(path);
  const folders = readdirSync(path)
    .filter((name) => !/^[.$]/.test(name) && isFolder(join(path, name)))
    .sort((one, other) => one.localeCompare(other))
    .map((name) => ({ name, path: join(path, name), isCheckout: isCheckout(join(path, name)) }));
  const parent = dirname(path) === path ? undefined : dirname(path);
  return { path, parent, folders, starts: [homedir(), ...(await listDrives())] };
}

/** Chooses a new checkout's folder. The default avoids Documents, which OneDrive would sync while the editor saves. */
export function findPlace({ folder: typed, parent, name }: LocalInput<'findPlace'>): LocalOutput<'findPlace'> {
  const folder = checkedNewFolder(typed ?? unusedFolder(parent ? absolutePath(parent) : join(homedir(), 'mud'), name));
  return { folder, isLong: process.platform === 'win32' && folder.length > MAX_FOLDER_LENGTH };
}

/** Validates a new checkout's folder. It must hold nothing else, and lie in no other: people delete a closed one. */
export function checkedNewFolder(typed: string): string {
  const folder = absolutePath(typed);
  refuseOccupied(folder);
  const entries = existsSync(folder) ? readdirSync(folder).filter((name) => !SYSTEM_FILES.test(name)) : [];
  if (entries.length > 0)
    throw new MudError(
      'input/folder-not-empty',
      `${folder} holds other files, such as ${entries[0]}.`,
      `Name a new or empty folder, such as ${unusedFolder(folder, 'Checkout')}.`,
      { folder },
    );
  const outer = findCheckout(folder);
  if (outer)
    throw new MudError(
      'input/inside-checkout',
      `${folder} is inside the checkout ${outer}.`,
      'Choose a folder outside it.',
      { folder, outer },
    );
  return folder;
}

function unusedFolder(parent: string, wanted: string): string {
  const plain = wanted
    .replace(/[\\/:*?"<>|\p{Cc}]+/gu, ' ')
    .slice(0, 60)
    .replace(/^[. ]+|[. ]+$/g, '');
  const name = plain === '' || isReservedOnWindows(plain) ? 'Checkout' : plain;
  for (let count = 1; ; count++) {
    const folder = join(parent, count === 1 ? name : `${name} ${count}`);
    if (!existsSync(folder)) return folder;
  }
}

async function listDrives(): Promise<string[]> {
  if (process.platform !== 'win32') return ['/'];
  const found: string[] = [];
  const asking = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) =>
    access(`${letter}:\\`).then(() => found.push(`${letter}:\\`)),
  );
  await Promise.race([Promise.allSettled(asking), setTimeout(DRIVE_TIMEOUT_MS)]);
  return found.toSorted();
}
