import { changesIn, foldChanges, isWhole, propertyRule, unique } from '../../merge-engine/basics.ts';
import type {
  Change,
  ChangeFilter,
  Finding,
  Fold,
  FoldedSection,
  LikeFold,
  PropertyChange,
} from '../../merge-engine/index.ts';
import { CONCERN_TITLES, contentsText, countsByLayer, likeText, placeOf, sharedValues } from './folds.ts';
import { revealing } from './invisible.ts';
import { counted, indented, lines, named, paragraphs, some, table, withCommas, wrapped } from './layout.ts';

/** A command that does something lists so many lines of what it changed. */
export const MOST_LISTED = 40;

export interface Unfolding {
  /** Lists every object and every value, where otherwise one line may stand for many. */
  unfold?: boolean | undefined;
}

const MOST_VALUES = 25;
const MOST_NAMES = 3;
/** Up to so many changes need no counts above them. */
const FEW = 10;

/** One line a fold, the weightiest first. `most` cuts a long list short, unless it is unfolded. */
export function changeList(
  changes: Change[],
  { most = Number.POSITIVE_INFINITY, unfold }: Unfolding & { most?: number | undefined } = {},
): string {
  const folds = foldChanges(changes).flatMap((section) => section.folds);
  if (unfold) return indented(lines(folds.flatMap(changesIn).map((change) => changeLine(change, summaryTail(change)))));
  const rows = folds.map((fold) =>
    fold.kind === 'like' ? likeLine(fold) : changeLine(fold.change, summaryTail(fold.change) || contentsTail(fold)),
  );
  return indented(lines(some(rows, most)));
}

/** Old and new values, the weightiest first. */
export function changeDetails(changes: Change[], options: Unfolding = {}): string {
  return lines(foldChanges(changes).map((section) => sectionDetails(section, options)));
}

/** The same under headings, with counts by layer. */
export function changeReport(changes: Change[], options: ChangeFilter & Unfolding = {}): string {
  const sections = foldChanges(changes, options);
  const folds = sections.flatMap((section) => section.folds);
  const shown = folds.flatMap(changesIn);
  const counts = countsByLayer(shown).map(({ layer, count }) => `${layer} ${withCommas(count)}`);
  return paragraphs(
    shown.length > FEW && `${counted(shown.length, 'changed object')}: ${counts.join(', ')}`,
    sections.map((section) => lines(CONCERN_TITLES[section.concern], indented(sectionDetails(section, options)))),
    !options.unfold &&
      folds.some(leavesOut) &&
      'Some lines stand for many. Next: add --unfold to see all, and --search TEXT or --layer LAYER to see a part.',
  );
}

function sectionDetails({ folds }: FoldedSection, { unfold }: Unfolding): string {
  if (!unfold) return lines(folds.map(foldDetails));
  return lines(folds.flatMap(changesIn).map((change) => lines(changeLine(change), valuesText(valuesOf(change)))));
}

function foldDetails(fold: Fold): string {
  if (fold.kind === 'like')
    return lines(likeLine(fold), valuesText(sharedValues(fold)), indented(membersText(fold), 11));
  if (fold.contents.length > 0) return changeLine(fold.change, contentsTail(fold));
  return lines(changeLine(fold.change), valuesText(changesIn(fold).flatMap(valuesOf), MOST_VALUES));
}

function leavesOut(fold: Fold): boolean {
  return fold.kind === 'like' || fold.contents.length > 0 || changesIn(fold).flatMap(valuesOf).length > MOST_VALUES;
}

function changeLine(change: Change, tail = ''): string {
  return `${change.kind.padEnd(8)} ${headline(change)}${tail}`;
}

function likeLine(fold: LikeFold): string {
  const { labels, members } = fold;
  const place = placeOf(fold);
  const tail = labels.length > 0 ? `: ${labels.join(', ')}` : contentsTail(fold);
  return `${members[0].change.kind.padEnd(8)} ${likeText(fold)}${place && ` in ${place}`}${tail}`;
}

function membersText(fold: LikeFold): string {
  const { length } = placeOf(fold);
  const names = fold.members.map(({ change }) => change.object.name.slice(length).replace(/^(\."")*\./, ''));
  return wrapped(some(names, MOST_NAMES));
}

function contentsTail(fold: Fold): string {
  const contents = contentsText(fold);
  return contents && `, ${contents}`;
}

function summaryTail(change: Change): string {
  const labels = isWhole(change) ? [] : unique(shownProperties(change).map(({ label }) => label));
  const objects = objectsConcerned(change).map(({ before, after }) => after ?? before ?? '');
  const which = some(objects, MOST_NAMES).join(', ');
  if (labels.length === 0) return which && `, on ${which}`;
  return `: ${labels.join(', ')}${which && ` (${which})`}`;
}

/** A permission's name says only whose it is and what it allows. These are the objects that it gains or loses. */
function objectsConcerned({ object, properties }: Change): PropertyChange[] {
  return properties.filter(({ property }) => propertyRule(object.type, property).access === 'permission');
}

function valuesOf(change: Change): PropertyChange[] {
  return change.kind === 'deleted' ? objectsConcerned(change) : shownProperties(change);
}

function valuesText(values: PropertyChange[], most = Number.POSITIVE_INFINITY): string {
  return indented(lines(some(values.map(propertyLines), most)), 11);
}

function headline({ object, formerName }: Change): string {
  if (!formerName) return named(object);
  const shown = revealing([object.name, formerName]);
  return `${named({ ...object, name: shown(object.name) })}, was ${shown(formerName)}`;
}

function shownProperties({ formerName, properties }: Change): PropertyChange[] {
  return properties.filter(({ property }) => !(formerName && (property === 'name' || property === 'owner')));
}

function propertyLines(change: PropertyChange): string {
  const { label, entry, before, after } = revealedChange(change);
  const title = entry ? `${label} of ${entry}` : label;
  const isShort = (value: string | null) => value === null || (value.length <= 40 && !value.includes('\n'));
  if (before === null && after !== null) return table([[`+ ${title}:`, after]]);
  if (after === null && before !== null) return table([[`- ${title}:`, before]]);
  if (isShort(before) && isShort(after)) return `  ${title}: ${before} → ${after}`;
  return lines(
    `  ${title}:`,
    indented(
      table([
        ['was', before ?? ''],
        ['now', after ?? ''],
      ]),
      4,
    ),
  );
}

export function revealedChange(change: PropertyChange): PropertyChange {
  const { before, after } = change;
  const shown = revealing([before, after]);
  return { ...change, before: before && shown(before), after: after && shown(after) };
}

export function findingList(findings: Finding[]): string {
  return lines(
    findings.map(({ severity, code, object, message, mend }) =>
      lines(`${severity}${code ? ` ${code}` : ''}  ${named(object)}`, `  ${message} ${mend}`),
    ),
  );
}

export function findingCount(findings: Finding[]): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return `${counted(errors, 'error')} and ${counted(findings.length - errors, 'warning')}`;
}
