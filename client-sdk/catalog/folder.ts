/** A catalog's files on disk. They are only ever read. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isRemainder, MudError, mayBeItem, startsAsItem } from '../../merge-engine/basics.ts';
import { type CatalogFiles, nameInAttributes } from '../../merge-engine/index.ts';
import { asMudError } from '../folder/file-errors.ts';
import { entriesOf, findCatalogRoot, startOf, topFoldersOf } from './find-root.ts';

/** The largest item that is read. Real ones stay under 1 MB, and an item is parsed whole in memory. */
const MOST_MEGABYTES = 10;

export function openCatalog(source: string): CatalogFiles & { root: string } {
  const root = findCatalogRoot(source);
  const [files, withAttributes] = [[] as string[], new Set<string>()];
  const visit = (folder: string) => {
    const entries = entriesOf(join(root, folder));
    for (const name of entries.files) {
      const file = `${folder}/${name}`;
      if (name.endsWith('.atr')) withAttributes.add(file.slice(0, -'.atr'.length));
      else if (mayBeItem(name) && isItemOrUnreadable(join(root, file))) files.push(file);
    }
    for (const name of entries.folders) visit(`${folder}/${name}`);
  };
  for (const top of topFoldersOf(root)) visit(top);
  return {
    root,
    files,
    read: (file) => readItemFile(join(root, file), file),
    trueNameOf: (file) => (withAttributes.has(file) ? trueNameIn(join(root, `${file}.atr`)) : undefined),
  };
}

/** A file that cannot be read may be an item, and so must be named. */
function isItemOrUnreadable(path: string): boolean {
  try {
    const start = startOf(path);
    return startsAsItem(start) || isRemainder(start);
  } catch {
    return true;
  }
}

function readItemFile(path: string, file: string): Uint8Array {
  try {
    if (statSync(path).size <= MOST_MEGABYTES * 2 ** 20) return readFileSync(path);
  } catch (error) {
    throw asMudError(error);
  }
  const message = `${file} is larger than ${MOST_MEGABYTES} MB, which is the limit for an item.`;
  throw new MudError('input/item-too-large', message, 'Split it.', { file });
}

/** An item does without its `.atr` file. */
function trueNameIn(path: string): string | undefined {
  try {
    return nameInAttributes(startOf(path));
  } catch {
    return undefined;
  }
}
