/** Reads the items of a catalog, and keeps of each only its path, its kind, its names and its needs. */
import { compareText, remembered, unique } from '../../collections.ts';
import { MudError } from '../../errors.ts';
import { type CatalogItem, type ItemRef, MOST_NAMES_IN_ITEM } from '../item.ts';
import { type CatalogName, MOST_PART_LENGTH, MOST_PARTS, nameKey, withoutPlaces } from '../name.ts';
import { CatalogPaths } from '../paths.ts';
import { type ItemContent, readItem } from './item.ts';

/** A catalog's files, wherever they are. */
export interface CatalogFiles {
  /** The files of the items, below the folder that holds `shared`. */
  files: string[];
  /** An item's bytes. It throws a `MudError` for one that cannot be read. */
  read(file: string): Uint8Array;
  /** The name in the `.atr` file of an item or a folder. */
  trueNameOf(file: string): string | undefined;
}

export interface DamagedItem extends ItemRef {
  cause: string;
}

export interface ReadCatalog {
  /** All items. A damaged one has neither names nor needs. */
  items: CatalogItem[];
  damaged: DamagedItem[];
}

export function readCatalog(source: CatalogFiles, onRead?: (done: number, total: number) => void): ReadCatalog {
  const files = source.files.toSorted(compareText);
  const paths = new CatalogPaths(files, source.trueNameOf);
  const [causes, known] = [new Map<string, string>(), new Map<string, CatalogName>()];
  // A copy by way of its key. A part that is cut from a file's text would keep all that text in memory.
  const shared = (name: CatalogName) => {
    const key = nameKey(shortened(name));
    return remembered(known, key, () => JSON.parse(key));
  };
  const contentOf = (file: string): Omit<CatalogItem, 'file' | 'path'> => {
    const { kind, names, paths: needed }: ItemContent = readItem(source.read(file), file);
    const content = {
      kind,
      names: unique(names.map(shared)),
      needs: unique(needed.flatMap((path) => paths.filesAt(path, file))),
    };
    if (content.names.length + content.needs.length <= MOST_NAMES_IN_ITEM) return content;
    throw new MudError('input/item-too-large', `${file} has more than ${MOST_NAMES_IN_ITEM} names.`, 'Split it.', {
      file,
    });
  };
  const contents = files.map((file, done) => {
    onRead?.(done, files.length);
    try {
      return { file, ...contentOf(file) };
    } catch (error) {
      if (!(error instanceof MudError)) throw error;
      causes.set(file, error.message);
      return { file, kind: 'damaged' as const, names: [], needs: [] };
    }
  });
  return {
    items: contents.map(({ file, ...content }) => ({ file, path: paths.pathOf(file), ...content })),
    damaged: [...causes].map(([file, cause]) => ({ file, path: paths.pathOf(file), kind: 'damaged', cause })),
  };
}

function shortened(name: CatalogName): CatalogName {
  const cut = <Part extends string | null>(part: Part) => (part?.slice(0, MOST_PART_LENGTH) ?? null) as Part;
  return { ...withoutPlaces(name), within: name.within.map(cut), parts: name.parts.slice(-MOST_PARTS).map(cut) };
}
