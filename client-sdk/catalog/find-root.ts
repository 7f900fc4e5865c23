/** Finds the folder of a catalog that holds `shared`, from any folder of the catalog or above it. */
import { closeSync, opendirSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ITEM_HEAD_SIZE, MudError, mayBeItem, startsAsItem, TOP_FOLDERS } from '../../merge-engine/basics.ts';
import { isFolder } from '../folder/layout.ts';

/** How far below a named folder a catalog is looked for. */
const MOST_DEPTH = 10;
const ARCHIVE = /\.(catalog|bar|zip|tar|t?gz)$/i;
const ARCHIVE_FORMATS = {
  catalog: {
    what: "a catalog archive, which only Oracle's tools can read",
    hint: "Unarchive it into an empty offline catalog with Oracle's Catalog Manager, or copy the server's own catalog folder.",
  },
  bar: {
    what: 'a BAR archive, the export of a whole service instance',
    hint: 'Unzip it. The catalog is in content/catalog.',
  },
  archive: { what: 'an archive', hint: 'Unpack it.' },
};
const NAME_THE_FOLDER = 'Name the folder that holds `shared`.';

export function findCatalogRoot(source: string): string {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats)
    throw new MudError('input/missing-path', `${source} does not exist.`, 'Check the path.', { path: source });
  if (!stats.isDirectory()) throw notAFolder(source);
  const [above, hasOwnItems] = [rootAbove(resolve(source)), () => holdsItem(source, { butInCatalogs: true })];
  if (above !== undefined && hasOwnItems()) return findCatalogRoot(above);
  const [only, ...others] = catalogRootsIn(source);
  if (only === undefined) throw noCatalog(source, hasOwnItems());
  if (others.length === 0) return only;
  const roots = [only, ...others];
  const message = `${source} holds several catalogs:\n  ${roots.join('\n  ')}`;
  throw new MudError('input/several-catalogs', message, 'Name one of them.', { path: source, roots });
}

/** The catalogs in a folder and below it. A folder below that may not be read is passed over. */
export function catalogRootsIn(folder: string, depth = 0): string[] {
  const { folders } = entriesOf(folder);
  if (folders.some(isShared) && topFoldersOf(folder).some((top) => holdsItem(join(folder, top)))) return [folder];
  const below = depth < MOST_DEPTH ? folders.map((name) => join(folder, name)) : [];
  return below.filter(isListable).flatMap((each) => catalogRootsIn(each, depth + 1));
}

function isListable(folder: string): boolean {
  try {
    opendirSync(folder).closeSync();
    return true;
  } catch {
    return false;
  }
}

export function topFoldersOf(root: string): string[] {
  return entriesOf(root).folders.filter(isTopFolder);
}

/** The names in a folder, without hidden ones. A link counts as what it leads to, unless that is a folder above it. */
export function entriesOf(folder: string): { files: string[]; folders: string[] } {
  const [files, folders]: [string[], string[]] = [[], []];
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isSymbolicLink() && isFolder(path)) {
      if (!isAtOrAbove(realpathSync(path), folder)) folders.push(entry.name);
    } else if (entry.isDirectory()) folders.push(entry.name);
    else if (entry.isFile() || entry.isSymbolicLink()) files.push(entry.name);
  }
  return { files, folders };
}

function isAtOrAbove(real: string, folder: string): boolean {
  const parent = dirname(resolve(folder));
  return realpathSync(folder) === real || (parent !== resolve(folder) && isAtOrAbove(real, parent));
}

export function startOf(path: string): Buffer {
  const [bytes, descriptor] = [Buffer.allocUnsafe(ITEM_HEAD_SIZE), openSync(path, 'r')];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

function isShared(name: string): boolean {
  return name.toLowerCase() === 'shared';
}

function isTopFolder(name: string): boolean {
  return TOP_FOLDERS.includes(name.toLowerCase());
}

function holdsItem(folder: string, { butInCatalogs = false } = {}): boolean {
  const { files, folders } = entriesOf(folder);
  const below = butInCatalogs && folders.some(isShared) ? folders.filter((name) => !isTopFolder(name)) : folders;
  return (
    files.some((name) => mayBeItem(name) && isReadableItem(join(folder, name))) ||
    below.map((name) => join(folder, name)).some((each) => isListable(each) && holdsItem(each, { butInCatalogs }))
  );
}

function isReadableItem(path: string): boolean {
  try {
    return startsAsItem(startOf(path));
  } catch {
    return false;
  }
}

/** The nearest folder above that can be a root. The folders between must be named as Oracle names them. */
function rootAbove(folder: string): string | undefined {
  const [name, parent] = [basename(folder), dirname(folder)];
  if (isTopFolder(name) && entriesOf(parent).folders.some(isShared)) return parent;
  return parent === folder || /[A-Z .]/.test(name) ? undefined : rootAbove(parent);
}

function notAFolder(path: string): MudError {
  const extension = ARCHIVE.exec(path)?.[1]?.toLowerCase();
  if (extension === undefined)
    return new MudError('input/not-a-folder', `${path} is a file.`, NAME_THE_FOLDER, { folder: path });
  const format = extension === 'catalog' || extension === 'bar' ? extension : 'archive';
  const { what, hint } = ARCHIVE_FORMATS[format];
  return new MudError('input/other-format', `${path} is ${what}.`, `${hint} ${NAME_THE_FOLDER}`, { path, format });
}

function noCatalog(path: string, hasItems: boolean): MudError {
  const archive = entriesOf(path).files.find((name) => ARCHIVE.test(name));
  if (archive !== undefined && !hasItems) return notAFolder(join(path, archive));
  const [cause, hint] = hasItems
    ? [
        'holds items, but mud cannot tell where their catalog starts',
        `${NAME_THE_FOLDER} If this is only a part of a catalog, lay it out as it is there, with a folder of that name.`,
      ]
    : ['holds no presentation catalog', NAME_THE_FOLDER];
  return new MudError('input/no-catalog', `${path} ${cause}.`, hint, { path });
}
