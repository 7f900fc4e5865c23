/** Decides which files are items of a catalog. The page uses it too, so nothing here needs Node. */
import { headOf } from '../saved-text.ts';

/** How many bytes at the start of a file tell whether it is an item. */
export const ITEM_HEAD_SIZE = 4096;

/** The folders at the top of a catalog. */
export const TOP_FOLDERS = ['shared', 'users', 'system'];

const NAMESPACE = /xmlns(:[\w.-]+)?\s*=\s*["'](com\.siebel\.analytics\.web|com\.oracle\.bi\/conditions)/;

/** An item's file has no extension, since Oracle escapes each dot in a name. */
export function mayBeItem(fileName: string): boolean {
  return !fileName.includes('.');
}

export function startsAsItem(start: Uint8Array): boolean {
  const head = headOf(start, ITEM_HEAD_SIZE).trimStart();
  return head.startsWith('<') && NAMESPACE.test(head);
}

/** Whether a file may be what is left of an item: nothing, zeros, or an unfinished first tag. */
export function isRemainder(start: Uint8Array): boolean {
  const head = headOf(start, ITEM_HEAD_SIZE).trimStart();
  return head.startsWith('<') ? start.length < ITEM_HEAD_SIZE && !/<\w[^>]*>/.test(head) : /^\0*$/.test(head);
}

/** Whether an item is in someone's own folder. */
export function isPersonal(file: string): boolean {
  return /^users\//i.test(file);
}
