/** What a change does to the saved analyses. It is worded here once, for the terminal, the notes and the page. */
import type { Analyses, ConcernedItem } from '../../merge-engine/index.ts';
import type { AnalysesReport, CatalogInfo, CatalogUses } from '../protocol/schemas/catalog.ts';
import { ItemGraph, itemCounts, itemName, itemPath } from './items.ts';
import { counted, withCommas } from './layout.ts';
import type { Section } from './sections.ts';
import type { ListItem, Sentence, Tone } from './sentences.ts';

type Lists = Omit<AnalysesReport, 'catalog' | 'fingerprint'>;

const HOUR = 3_600_000;

function countIn(analyses: Lists, list: keyof Analyses): number {
  return analyses[list].length + (analyses.personal?.[list] ?? 0);
}

export function analysesTone(analyses: Lists): Tone {
  if (countIn(analyses, 'broken') > 0) return 'danger';
  return countIn(analyses, 'mayBreak') + countIn(analyses, 'affected') > 0 ? 'warning' : 'success';
}

/** It also says what does not happen, which no section does. */
export function analysesVerdict(analyses: Lists): string {
  const [broken, mayBreak, affected, mended] = (['broken', 'mayBreak', 'affected', 'mended'] as const).map((list) =>
    itemCounts(analyses[list], analyses.personal?.[list]),
  );
  const none = `No saved analysis or dashboard breaks${affected || mended ? '' : ', and none gives other results'}.`;
  const sentences = [
    broken ? `${broken} ${countIn(analyses, 'broken') === 1 ? 'breaks' : 'break'}.` : !mayBreak && none,
    mayBreak && `${mayBreak} may break.`,
    affected && `Results may differ in ${affected}.`,
    mended && `A name works again for ${mended}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

export function usesVerdict({ uses, personal }: Omit<CatalogUses, 'catalog'>): string {
  const counts = itemCounts(uses, personal?.uses);
  return counts ? `It is used by ${counts}.` : 'No saved item uses it.';
}

/** The age of a catalog, and how much of it cannot be judged. */
export function catalogSentence({ time, itemCount, unknownCount, damagedCount }: CatalogInfo): Sentence {
  const doubts = [
    unknownCount > 0 && `${withCommas(unknownCount)} cannot be judged in full, because of a presentation variable`,
    damagedCount > 0 && `${withCommas(damagedCount)} could not be read`,
  ].filter(Boolean);
  const limits = doubts.length > 0 ? ` Of those, ${doubts.join(', and ')}.` : '';
  return [`The catalog of ${counted(itemCount, 'item')} was read ${ageOf(time)}, on `, { time }, `.${limits}`];
}

function ageOf(time: string): string {
  const hours = Math.floor((Date.now() - Date.parse(time)) / HOUR);
  if (hours < 1) return 'within the last hour';
  return `${hours < 48 ? counted(hours, 'hour') : counted(Math.floor(hours / 24), 'day')} ago`;
}

export function analysesSections(lists: Partial<Analyses>, master?: string): Record<keyof Analyses, Section[]> {
  const { broken = [], mayBreak = [], affected = [], mended = [] } = lists;
  return {
    broken: itemSections(broken, 'that break', 'danger', master),
    mayBreak: itemSections(mayBreak, 'that may break', 'warning', master),
    affected: itemSections(affected, 'whose results may differ', 'warning', master),
    mended: itemSections(mended, 'for which a name works again', 'info', master),
  };
}

/** The dashboards among some items, each with its pages, and then the others. With `master`, the page links to them. */
export function itemSections(all: ConcernedItem[], ending: string, tone: Tone, master?: string): Section[] {
  const graph = new ItemGraph(all);
  const entryOf = (item: ConcernedItem): ListItem => {
    const needs = graph.needsOf(item);
    const lists =
      item.kind === 'dashboard'
        ? [{ lead: needs.length === 1 ? 'on the page' : 'on the pages', names: needs.map(itemName) }]
        : [
            { lead: 'names', names: item.names },
            { lead: 'needs', names: needs.map(itemPath) },
            { lead: 'is shown on', names: graph.pagesShowing(item).map(itemPath) },
          ];
    return { sentence: [{ item, master }], lists: lists.filter(({ names }) => names.length > 0) };
  };
  // A page stands under its dashboard, unless it has none, or has names of its own.
  const isListed = (item: ConcernedItem) => item.kind !== 'page' || item.names.length > 0 || !graph.isNeeded(item);
  const others = all.filter((item) => item.kind !== 'dashboard' && isListed(item));
  const ownFirst = others.sort((one, other) => Number(other.names.length > 0) - Number(one.names.length > 0));
  const sections = [
    { title: `Dashboards ${ending}`, tone, items: all.filter(({ kind }) => kind === 'dashboard').map(entryOf) },
    { title: `Analyses and other items ${ending}`, tone, items: ownFirst.map(entryOf) },
  ];
  return sections.filter(({ items }) => items.length > 0);
}

export function usesSections({ uses, catalog }: CatalogUses): Section[] {
  return itemSections(uses, 'that use it', 'info', catalog.master);
}
