/** What the `catalog` commands print. */
import type { ConcernedItem, DamagedItem, ItemRef } from '../../merge-engine/index.ts';
import type { CatalogCheck } from '../catalog/check.ts';
import type { CatalogFix } from '../catalog/fix.ts';
import type { CatalogState, CatalogUses } from '../protocol/schemas/catalog.ts';
import {
  analysesSections,
  analysesVerdict,
  catalogSentence,
  itemSections,
  usesSections,
  usesVerdict,
} from './analyses.ts';
import type { UnfoldOption } from './changes.ts';
import type { CsvCell } from './csv.ts';
import { ITEM_COLUMNS, itemCounts, itemRows, namedItem } from './items.ts';
import { counted, firstFew, indented, lines, paragraphs } from './layout.ts';
import { type Section, sectionsText } from './sections.ts';
import { sentenceText } from './sentences.ts';

const MOST_WRITTEN = 10;

function whole(sections: Section[]): Section[] {
  return sections.map((section) => ({ ...section, isNeverCut: true }));
}

export function brokenVerdict(broken: ConcernedItem[], personal?: number): string {
  const counts = itemCounts(broken, personal);
  return counts ? `Broken: ${counts}.` : 'No saved analysis or dashboard is broken.';
}

export function brokenSections(broken: ConcernedItem[], master?: string): Section[] {
  return itemSections(broken, 'that are broken', 'danger', master);
}

export function damagedText(damaged: (ItemRef & Partial<DamagedItem>)[]): string {
  if (damaged.length === 0) return '';
  return lines('Not read, and so not judged:', indented(lines(damaged.map(({ cause, file }) => cause ?? file))));
}

export function checkText(check: CatalogCheck, options: UnfoldOption): string {
  const { root, itemCount, broken, mayBreak, affected, mended, unknown, damaged } = check;
  const ofChange = mayBreak && affected && mended && { broken, mayBreak, affected, mended };
  const sections = analysesSections(check);
  const doubts = options.unfold ? itemSections(unknown, 'with names that cannot be judged', 'info') : [];
  const listed = ofChange
    ? [...whole([...sections.broken, ...sections.mayBreak]), ...sections.affected, ...sections.mended]
    : whole(brokenSections(broken));
  return paragraphs(
    sectionsText([...listed, ...doubts], options),
    damagedText(damaged),
    lines(
      `Read ${counted(itemCount - damaged.length, 'item')} in ${root}.`,
      ofChange ? analysesVerdict(ofChange) : brokenVerdict(broken),
      damaged.length > 0 && `${counted(damaged.length, 'more item')} could not be read.`,
      unknown.length > 0 &&
        `${counted(unknown.length, 'item has', 'items have')} names that cannot be judged.${options.unfold ? '' : ' --unfold lists them.'}`,
    ),
  );
}

export function checkRows({
  broken,
  mayBreak = [],
  affected = [],
  mended = [],
  unknown,
  damaged,
}: CatalogCheck): CsvCell[][] {
  return [
    ITEM_COLUMNS,
    ...itemRows('broken', broken),
    ...itemRows('may break', mayBreak),
    ...itemRows('affected', affected),
    ...itemRows('mended', mended),
    ...itemRows('unknown', unknown),
    ...itemRows(
      'damaged',
      damaged.map((item) => ({ ...item, names: [], through: [] })),
    ),
  ];
}

export function fixText({ output, itemCount, written, manual, damaged }: CatalogFix, { unfold }: UnfoldOption): string {
  const titled = (title: string, entries: string[]) => entries.length > 0 && lines(title, indented(lines(entries)));
  const entry = (item: ItemRef, below: string[]) => lines(namedItem(item), indented(lines(below)));
  const leftWith = (isCertain: boolean) =>
    manual.flatMap(({ left, ...item }) => {
      const own = left.filter((each) => each.isCertain === isCertain);
      return own.length > 0
        ? entry(
            item,
            own.map(({ name, cause }) => `${name} ${cause}`),
          )
        : [];
    });
  const rewritten = written.map((item) =>
    entry(
      item,
      item.rewritten.map(({ name, to }) => `${name} is now ${to}`),
    ),
  );
  const isCut = !unfold && written.length > MOST_WRITTEN;
  return paragraphs(
    titled('Rewritten:', isCut ? [...firstFew(rewritten, MOST_WRITTEN), '--unfold lists them all.'] : rewritten),
    titled('A person must mend these:', leftWith(true)),
    titled('A person should look at these, which may still work:', leftWith(false)),
    damagedText(damaged),
    written.length > 0
      ? lines(
          `Wrote ${written.length} of ${counted(itemCount, 'item')} to ${output}. The catalog is as it was.`,
          'Next: copy them over a copy of the catalog, and check that with `mud catalog check`.',
        )
      : `None of ${counted(itemCount, 'item')} was rewritten.`,
  );
}

export function stateText(state: CatalogState & { version: number }, options: UnfoldOption): string {
  const { catalog, version, broken, damaged, personal } = state;
  return paragraphs(
    lines(
      `${sentenceText(catalogSentence(catalog))} ${catalog.user} set it.`,
      `At version ${version}: ${brokenVerdict(broken, personal?.broken)}`,
      sectionsText(brokenSections(broken), options),
    ),
    damagedText(damaged),
  );
}

export function usesText(uses: CatalogUses, options: UnfoldOption): string {
  return lines(
    usesVerdict(uses),
    sentenceText(catalogSentence(uses.catalog)),
    sectionsText(usesSections(uses), options),
  );
}
