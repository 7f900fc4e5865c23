import { changesIn, groupChanges, isAddedOrDeleted, propertyRule, unique } from '../../merge-engine/basics.ts';
import type {
  Change,
  ChangeFilter,
  ChangeGroup,
  ChangeSection,
  Finding,
  PropertyChange,
  SimilarGroup,
} from '../../merge-engine/index.ts';
import {
  CATEGORY_TITLES,
  commonParentOf,
  contentsText,
  countsByLayer,
  sharedValues,
  similarText,
} from './change-groups.ts';
import { revealerFor } from './invisible.ts';
import { counted, firstFew, indented, lines, named, paragraphs, table, withCommas, wrapped } from './layout.ts';

/** The most lines of changes that a command lists after it has made them. */
export const MOST_LISTED = 40;

export interface UnfoldOption {
  /** Whether to list every object and every value, where otherwise one line may stand for many. */
  unfold?: boolean | undefined;
}

const MOST_VALUES = 25;
const MOST_NAMES = 3;
/** The indent of a change's details: two spaces past the start of its name. */
const DETAIL_INDENT = 11;
/** The most changes that a report shows without counts by layer above them. */
const MOST_WITHOUT_COUNTS = 10;

/** Lists changes, one line for each group, most important first. `most` limits the lines, unless `unfold` is set. */
export function changeList(
  changes: Change[],
  { most = Number.POSITIVE_INFINITY, unfold }: UnfoldOption & { most?: number | undefined } = {},
): string {
  const groups = groupChanges(changes).flatMap((section) => section.groups);
  if (unfold)
    return indented(lines(groups.flatMap(changesIn).map((change) => changeLine(change, summaryTail(change)))));
  const rows = groups.map((group) =>
    group.kind === 'similar'
      ? similarLine(group)
      : changeLine(group.change, summaryTail(group.change) || contentsTail(group)),
  );
  return indented(lines(firstFew(rows, most)));
}

/** Lists changes with their old and new values, most important first. */
export function changeDetails(changes: Change[], options: UnfoldOption = {}): string {
  return lines(groupChanges(changes).map((section) => sectionDetails(section, options)));
}

/** Lists changes with their old and new values under category headings, with counts by layer. */
export function changeReport(changes: Change[], options: ChangeFilter & UnfoldOption = {}): string {
  const sections = groupChanges(changes, options);
  const groups = sections.flatMap((section) => section.groups);
  const shown = groups.flatMap(changesIn);
  const counts = countsByLayer(shown).map(({ layer, count }) => `${layer} ${withCommas(count)}`);
  return paragraphs(
    shown.length > MOST_WITHOUT_COUNTS && `${counted(shown.length, 'changed object')}: ${counts.join(', ')}`,
    sections.map((section) => lines(CATEGORY_TITLES[section.category], indented(sectionDetails(section, options)))),
    !options.unfold &&
      groups.some(hidesDetails) &&
      'Some lines stand for many. Next: add --unfold to see all, and --search TEXT or --layer LAYER to see a part.',
  );
}

function sectionDetails({ groups }: ChangeSection, { unfold }: UnfoldOption): string {
  if (!unfold) return lines(groups.map(groupDetails));
  return lines(groups.flatMap(changesIn).map((change) => lines(changeLine(change), valuesText(valuesOf(change)))));
}

function groupDetails(group: ChangeGroup): string {
  if (group.kind === 'similar')
    return lines(similarLine(group), valuesText(sharedValues(group)), indented(membersText(group), DETAIL_INDENT));
  if (group.contents.length > 0) return changeLine(group.change, contentsTail(group));
  return lines(changeLine(group.change), valuesText(changesIn(group).flatMap(valuesOf), MOST_VALUES));
}

function hidesDetails(group: ChangeGroup): boolean {
  return (
    group.kind === 'similar' || group.contents.length > 0 || changesIn(group).flatMap(valuesOf).length > MOST_VALUES
  );
}

function changeLine(change: Change, tail = ''): string {
  return `${change.kind.padEnd(8)} ${headline(change)}${tail}`;
}

function similarLine(group: SimilarGroup): string {
  const { labels, members } = group;
  const place = commonParentOf(group);
  const tail = labels.length > 0 ? `: ${labels.join(', ')}` : contentsTail(group);
  return `${members[0].change.kind.padEnd(8)} ${similarText(group)}${place && ` in ${place}`}${tail}`;
}

function membersText(group: SimilarGroup): string {
  const { length } = commonParentOf(group);
  const names = group.members.map(({ change }) => change.object.name.slice(length).replace(/^(\."")*\./, ''));
  return wrapped(firstFew(names, MOST_NAMES));
}

function contentsTail(group: ChangeGroup): string {
  const contents = contentsText(group);
  return contents && `, ${contents}`;
}

function summaryTail(change: Change): string {
  const labels = isAddedOrDeleted(change) ? [] : unique(shownProperties(change).map(({ label }) => label));
  const objects = permissionTargets(change).map(({ before, after }) => after ?? before ?? '');
  const which = firstFew(objects, MOST_NAMES).join(', ');
  if (labels.length === 0) return which && `, on ${which}`;
  return `: ${labels.join(', ')}${which && ` (${which})`}`;
}

/** The objects that a permission gains or loses. Its name says only whose it is and what it allows. */
function permissionTargets({ object, properties }: Change): PropertyChange[] {
  return properties.filter(({ property }) => propertyRule(object.type, property).access === 'permission');
}

function valuesOf(change: Change): PropertyChange[] {
  return change.kind === 'deleted' ? permissionTargets(change) : shownProperties(change);
}

function valuesText(values: PropertyChange[], most = Number.POSITIVE_INFINITY): string {
  return indented(lines(firstFew(values.map(propertyLines), most)), DETAIL_INDENT);
}

function headline({ object, formerName }: Change): string {
  if (!formerName) return named(object);
  const shown = revealerFor([object.name, formerName]);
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
  const values = table([
    ['was', before ?? ''],
    ['now', after ?? ''],
  ]);
  return lines(`  ${title}:`, indented(values, 4));
}

/** A property change for display, with invisible differences between its values spelled out. */
export function revealedChange(change: PropertyChange): PropertyChange {
  const { before, after } = change;
  const shown = revealerFor([before, after]);
  return { ...change, before: before && shown(before), after: after && shown(after) };
}

export function findingList(findings: Finding[]): string {
  return lines(
    findings.map(({ severity, code, object, message, mend }) =>
      lines(`${severity}${code ? ` ${code}` : ''}  ${named(object)}`, `  ${message} ${mend}`),
    ),
  );
}
