/** Decides which files in a folder belong to the repository. The web page uses it too, so nothing here needs Node. */
import { headOf, isKnownType } from '../../merge-engine/basics.ts';

const NAMED_BY_ID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.xml$/i;

/** How many bytes at the start of a file are enough to tell what it is. */
export const HEAD_SIZE = 8192;

export function isTypeFolder(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}

export function isNamedById(folder: string, name: string): boolean {
  return NAMED_BY_ID.test(name) && isKnownType(folder);
}

/**
 * Whether a file belongs to the repository, or undefined if its name cannot tell. A file that is named by an id belongs
 * even if its content is damaged.
 */
export function belongsByName(folder: string, name: string): boolean | undefined {
  if (!/\.xml$/i.test(name) || /^(\.|~\$)/.test(name)) return false;
  return isNamedById(folder, name) || undefined;
}

/** Whether a file's first bytes look like MDS XML that fits its folder. `start` is undefined if it is not a file. */
export function belongsByContent(folder: string, name: string, start: Uint8Array | undefined): boolean {
  if (start === undefined) return false;
  const head = headOf(start, HEAD_SIZE);
  const isObject = /\bmdsid\s*=/.test(head) || name.toLowerCase() === 'error.xml';
  // A copy in a user's own folder, such as Backup, is not part of the repository.
  return isObject && (isKnownType(folder) || new RegExp(`<(\\w+:)?${folder}\\s`, 'i').test(head));
}
