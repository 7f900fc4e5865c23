/** Which of a folder's files are the repository's. A page asks too, so nothing here needs Node. */
import { headOf, isKnownType } from '../../merge-engine/basics.ts';

const NAMED_BY_ID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.xml$/i;

/** So many bytes at the start of a file tell what it is. */
export const HEAD_SIZE = 8192;

export function isTypeFolder(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}

export function isNamedById(folder: string, name: string): boolean {
  return NAMED_BY_ID.test(name) && isKnownType(folder);
}

/** A file named by an id is the repository's even if it is damaged. Undefined where the name does not tell. */
export function belongsByName(folder: string, name: string): boolean | undefined {
  if (!/\.xml$/i.test(name) || /^(\.|~\$)/.test(name)) return false;
  return isNamedById(folder, name) || undefined;
}

/** Any other must look like MDS XML. `start` holds its first bytes, and is undefined for what is no file. */
export function belongsByContent(folder: string, name: string, start: Uint8Array | undefined): boolean {
  if (start === undefined) return false;
  const head = headOf(start, HEAD_SIZE);
  const isObject = /\bmdsid\s*=/.test(head) || name.toLowerCase() === 'error.xml';
  // A copy in a folder of someone's own, such as Backup, is no part of the repository.
  return isObject && (isKnownType(folder) || new RegExp(`<(\\w+:)?${folder}\\s`, 'i').test(head));
}
