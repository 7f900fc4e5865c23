/** Saved items in words. */
import { groupBy, reachable } from '../../merge-engine/basics.ts';
import type { ConcernedItem, ItemKind, ItemRef } from '../../merge-engine/index.ts';
import type { CsvCell } from './csv.ts';
import { counted } from './layout.ts';

/** Each kind, and its plural, in the order in which they are counted. */
const KINDS: Record<ItemKind, [string, string]> = {
  analysis: ['analysis', 'analyses'],
  filter: ['filter', 'filters'],
  column: ['saved column', 'saved columns'],
  prompt: ['prompt', 'prompts'],
  group: ['group', 'groups'],
  kpi: ['KPI', 'KPIs'],
  scorecard: ['scorecard item', 'scorecard items'],
  agent: ['agent', 'agents'],
  action: ['action', 'actions'],
  condition: ['condition', 'conditions'],
  other: ['other item', 'other items'],
  damaged: ['damaged item', 'damaged items'],
  page: ['dashboard page', 'dashboard pages'],
  dashboard: ['dashboard', 'dashboards'],
};

const LAST_NAME = /\/((?:\\.|[^/\\])*)$/s;

export function itemLabel({ kind }: ItemRef): string {
  return KINDS[kind][0].replace(/^./, (letter) => letter.toUpperCase());
}

/** An item's path. People know a dashboard by its folder, and not by the item that lists its pages. */
export function itemPath({ path, kind }: ItemRef): string {
  return kind === 'dashboard' ? path.replace(LAST_NAME, '') : path;
}

export function itemName(item: ItemRef): string {
  return (LAST_NAME.exec(itemPath(item))?.[1] ?? '').replace(/\\(.)/gs, '$1');
}

export function namedItem(item: ItemRef): string {
  return `${itemLabel(item)} ${itemPath(item)}`;
}

/** Counts by kind, as in `3 analyses, 1 filter and 2 personal items`. */
export function itemCounts(items: ItemRef[], personal = 0): string {
  const byKind = groupBy(items, ({ kind }) => kind as string);
  const counts = Object.entries(KINDS).flatMap(([kind, words]) => {
    const count = byKind.get(kind)?.length;
    return count ? counted(count, ...words) : [];
  });
  const all = [...counts, ...(personal > 0 ? [counted(personal, 'personal item')] : [])];
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all.join('');
}

/** How the items of one list need each other. */
export class ItemGraph {
  readonly #byFile: Map<string, ConcernedItem>;
  readonly #needing: Map<string, { file: string }[]>;

  constructor(items: ConcernedItem[]) {
    this.#byFile = new Map(items.map((item) => [item.file, item]));
    const edges = items.flatMap(({ file, through }) => through.map((needed) => ({ file, needed })));
    this.#needing = groupBy(edges, ({ needed }) => needed);
  }

  needsOf({ through }: ConcernedItem): ConcernedItem[] {
    return through.flatMap((file) => this.#byFile.get(file) ?? []);
  }

  isNeeded({ file }: ConcernedItem): boolean {
    return this.#needing.has(file);
  }

  /** The dashboard pages that show an item, or something that needs it. */
  pagesShowing(item: ConcernedItem): ConcernedItem[] {
    const above = reachable([item.file], (each) => (this.#needing.get(each) ?? []).map(({ file }) => file));
    return [...above]
      .flatMap((file) => this.#byFile.get(file) ?? [])
      .filter((each) => each !== item && each.kind === 'page');
  }
}

export const ITEM_COLUMNS = ['state', 'kind', 'path', 'name', 'needs', 'shown on', 'file'];

/** The CSV rows of a list of items: one for each name that is concerned. */
export function itemRows(state: string, items: ConcernedItem[]): CsvCell[][] {
  const graph = new ItemGraph(items);
  return items.flatMap((item) => {
    const [needs, pages] = [graph.needsOf(item), graph.pagesShowing(item)].map((each) => each.map(itemPath).join('\n'));
    const names = item.names.length > 0 ? item.names : [null];
    return names.map((name) => [state, item.kind, item.path, name, needs, pages, item.file]);
  });
}
