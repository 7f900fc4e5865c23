/** The items of a catalog: as they are kept, and as reports name them. */
import { compareText, groupBy, remembered, unique } from '../collections.ts';
import { type CatalogName, nameKey, nameText, wordsOf } from './name.ts';

export const ITEM_KINDS = [
  'analysis',
  'filter',
  'column',
  'prompt',
  'group',
  'kpi',
  'scorecard',
  'agent',
  'action',
  'condition',
  'page',
  'dashboard',
  'other',
  'damaged',
] as const;

export type ItemKind = (typeof ITEM_KINDS)[number];

/** The most distinct names and needs that an item may have. The largest real ones have under a hundred. */
export const MOST_NAMES_IN_ITEM = 2000;

export interface ItemRef {
  /** The path of its file, below the folder that holds `shared`, with forward slashes. */
  file: string;
  /** Its path in Oracle's catalog. */
  path: string;
  kind: ItemKind;
}

/** All that is kept of an item. */
export interface CatalogItem extends ItemRef {
  names: CatalogName[];
  /** The files of the items that it needs: an analysis its saved filters, and a page what it shows. */
  needs: string[];
}

/** An item in a report. */
export interface ConcernedItem extends ItemRef {
  /** The names in the item itself that are concerned. */
  names: string[];
  /** The files of the concerned items that it needs. */
  through: string[];
}

/** A name, and the files of the items that hold it. */
export interface UsedName {
  name: CatalogName;
  files(): string[];
}

/** A catalog as an index answers, so that a question costs what its answer does. */
export interface Catalog {
  /** The distinct names that have any of these words among their parts or, without any given, all. */
  names(words?: ReadonlySet<string>): UsedName[];
  /** Those of these items that there are. */
  items(files: string[]): ItemRef[];
  /** Each item that needs one of these, with the one that it needs. */
  needing(files: string[]): { file: string; needs: string }[];
}

export function catalogOf(items: readonly CatalogItem[]): Catalog {
  const byFile = new Map(items.map((item) => [item.file, item]));
  const uses = new Map<string, { name: CatalogName; holders: string[] }>();
  for (const { file, names } of items)
    for (const name of names) remembered(uses, nameKey(name), () => ({ name, holders: [] })).holders.push(file);
  const byNeeded = groupBy(
    items.flatMap(({ file, needs }) => needs.map((each) => ({ file, needs: each }))),
    ({ needs }) => needs,
  );
  return {
    names: (words) =>
      [...uses.values()]
        .filter(({ name }) => !words || wordsOf(name).some((word) => words.has(word)))
        .map(({ name, holders }) => ({ name, files: () => holders })),
    items: (files) => files.flatMap((file) => byFile.get(file) ?? []),
    needing: (files) => files.flatMap((file) => byNeeded.get(file) ?? []),
  };
}

/** The items that hold these names, by file. */
export function itemsHolding(catalog: Catalog, used: UsedName[]): ConcernedItem[] {
  return concernedItems(catalog, namesByFile(used), new Map());
}

/** The same, and all that need one of them, however indirectly. */
export function itemsDependingOn(catalog: Catalog, used: UsedName[]): ConcernedItem[] {
  return withItemsNeeding(catalog, namesByFile(used));
}

/** The items that need one, however indirectly. */
export function itemsNeeding(catalog: Catalog, file: string): ConcernedItem[] {
  return withItemsNeeding(catalog, new Map([[file, []]])).filter((item) => item.file !== file);
}

/** An item as a report has it, if all of it is concerned. */
export function withAllNames({ file, path, kind, names, needs }: CatalogItem): ConcernedItem {
  return { file, path, kind, names: sorted(names.map(nameText)), through: sorted(needs) };
}

function sorted(texts: string[] = []): string[] {
  return unique(texts).sort(compareText);
}

function withItemsNeeding(catalog: Catalog, names: Map<string, string[]>): ConcernedItem[] {
  const through = new Map<string, string[]>();
  for (let files = [...names.keys()]; files.length > 0; ) {
    const needing = catalog.needing(files).filter(({ file, needs }) => file !== needs);
    files = unique(needing.map(({ file }) => file)).filter((file) => !names.has(file) && !through.has(file));
    for (const { file, needs } of needing) remembered(through, file, (): string[] => []).push(needs);
  }
  return concernedItems(catalog, names, through);
}

function namesByFile(used: UsedName[]): Map<string, string[]> {
  const names = new Map<string, string[]>();
  for (const { name, files } of used) {
    const text = nameText(name);
    for (const file of files()) remembered(names, file, (): string[] => []).push(text);
  }
  return names;
}

function concernedItems(catalog: Catalog, names: Map<string, string[]>, through: Map<string, string[]>) {
  return catalog
    .items(unique([...names.keys(), ...through.keys()]))
    .map(({ file, path, kind }) => ({
      file,
      path,
      kind,
      names: sorted(names.get(file)),
      through: sorted(through.get(file)),
    }))
    .sort((one, other) => compareText(one.file, other.file));
}
