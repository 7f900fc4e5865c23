/** The effects of a change. They are worded here once, for the terminal, the release notes and the page. */
import { groupBy, typeLabel, unique } from '../../merge-engine/basics.ts';
import type { Break, Effects, Finding, ObjectRef, ResultChange } from '../../merge-engine/index.ts';
import type { UnfoldOption } from './changes.ts';
import { gainItems, lossText, type Tense } from './gains.ts';
import { counted, firstFew, indented, lines, namedInline, wrapped } from './layout.ts';
import { type ListItem, type NameList, type Sentence, sentenceText, type Tone } from './sentences.ts';

export interface EffectSection {
  title: string;
  tone: Tone;
  items: ListItem[];
  /** Whether every item is shown, however many there are. */
  isNeverCut?: boolean;
}

const MOST_ITEMS = 10;
export const MOST_NAMES = 8;

/** The first part of a qualified name, and its dot. */
const SUBJECT_AREA = /^("(?:[^"]|"")*")\.?/;

/** The sections that have something to tell. */
export function effectSections(effects: Effects, tense: Tense): EffectSection[] {
  const { breaks, results, gains, losses, security, projects } = effects;
  const sections: EffectSection[] = [
    { title: 'Wider access', tone: 'warning', items: gainItems(gains, tense), isNeverCut: true },
    { title: 'Narrower access', tone: 'info', items: losses.map((loss) => ({ sentence: [lossText(loss, tense)] })) },
    { title: 'May bear on access', tone: 'warning', items: security.map(securityItem) },
    { title: 'Names that break', tone: 'warning', items: breaks.map(breakItem) },
    { title: 'Results that may differ', tone: 'warning', items: resultItems(results) },
    { title: 'Projects concerned', tone: 'info', items: projects.map(projectItem) },
  ];
  return sections.filter(({ items }) => items.length > 0);
}

/** Whether a change breaks no name, alters no result and leaves all access as it was. */
export function isWithoutEffect({ breaks, results, gains, losses, security }: Effects): boolean {
  return [breaks, results, gains, losses, security].every(({ length }) => length === 0);
}

/** The effects in one sentence. It also says what does not happen, which no section does. */
export function effectsVerdict({ breaks, results, gains, losses, security }: Effects): string {
  const areas = unique(results.flatMap(({ objects }) => objects.map(areaOf)));
  const moves = [gains.length > 0 && 'widens', losses.length > 0 && 'narrows'].filter(Boolean).join(' and ');
  const access = moves ? `access ${moves}` : security.length > 0 ? 'access may change' : 'access stays as it is';
  return [
    breaks.length > 0 ? counted(breaks.length, 'name breaks', 'names break') : 'No name breaks',
    areas.length > 0 ? `results may differ in ${counted(areas.length, 'subject area')}` : 'no result differs',
    `and ${access}.`,
  ].join(', ');
}

export function effectsText(effects: Effects, tense: Tense, { unfold }: UnfoldOption): string {
  const sections = effectSections(effects, tense);
  const mostNames = unfold ? Number.POSITIVE_INFINITY : MOST_NAMES;
  const mostItems = ({ isNeverCut }: EffectSection) => (unfold || isNeverCut ? Number.POSITIVE_INFINITY : MOST_ITEMS);
  const wrappedList = ({ lead, names }: NameList) => {
    const [first, ...more] = firstFew(names, mostNames);
    return wrapped([`${lead} ${first}`, ...more]).replaceAll('\n', '\n  ');
  };
  const itemText = ({ sentence, lists = [] }: ListItem) =>
    lines(sentenceText(sentence), indented(lines(lists.map(wrappedList))));
  const isCut = (section: EffectSection) =>
    section.items.length > mostItems(section) ||
    section.items.some(({ lists = [] }) => lists.some(({ names }) => names.length > mostNames));
  return lines(
    effectsVerdict(effects),
    sections.map((section) =>
      lines(`${section.title}:`, indented(lines(firstFew(section.items.map(itemText), mostItems(section))))),
    ),
    sections.some(isCut) && 'Some of these lists are cut short. With --unfold they are whole.',
  );
}

/** The findings without those that the effects give as names that break. */
export function withoutBreaks(findings: Finding[]): Finding[] {
  return findings.filter(({ rule }) => rule !== 'breaks-analyses');
}

export function listText({ lead, names }: NameList, most: number): string {
  return `${lead} ${firstFew(names, most).join(', ')}`;
}

export function areaOf({ name }: Pick<ObjectRef, 'name'>): string {
  return SUBJECT_AREA.exec(name)?.[1] ?? '';
}

/** A qualified name without its subject area, as analyses use it. */
export function withoutArea(name: string): string {
  return name.replace(SUBJECT_AREA, '') || name;
}

/** A presentation object's type, as an analyst calls it. */
export function kindOf({ type }: ObjectRef): string {
  return typeLabel(type).replace(/^Presentation (.)/, (_, letter: string) => letter.toUpperCase());
}

function breakItem({ kind, object, newName, takenBy, businessModel }: Break): ListItem {
  const what = {
    deleted: 'is deleted',
    moved: `is moved to ${newName}`,
    renamed: `is renamed to ${newName}`,
    unaliased: `no longer works as a name of ${newName}`,
    unavailable: `answers no query, as its business model ${businessModel?.name} is switched off`,
  }[kind];
  const canAlias = (kind === 'renamed' || kind === 'unaliased') && object.type !== 'Variable';
  const sequel = takenBy
    ? ` The name now leads to another one, ${takenBy.name}.`
    : canAlias
      ? ' An alias of the old name would keep it working.'
      : '';
  return { sentence: [`${kindOf(object)} ${object.name} ${what}.${sequel}`] };
}

/** One item for all the causes that reach the same objects. Those that reach whole subject areas come first. */
function resultItems(results: ResultChange[]): ListItem[] {
  const isArea = ({ type }: ObjectRef) => type === 'PresentationCatalog';
  const causeText = ({ cause, properties }: ResultChange) => `${namedInline(cause)} (${properties.join(', ')})`;
  const ordered = results.toSorted(
    (one, other) => other.objects.filter(isArea).length - one.objects.filter(isArea).length,
  );
  return [...groupBy(ordered, ({ objects }) => objects.map(({ id }) => id).join()).values()].flatMap(
    ([first, ...more]) => {
      if (!first) return [];
      const { cause, properties, objects } = first;
      const parts = [
        ...groupBy(
          objects.filter((object) => !isArea(object)),
          areaOf,
        ),
      ];
      const lists = [
        { lead: 'and through', names: more.map(causeText) },
        { lead: 'in all of', names: objects.filter(isArea).map(({ name }) => name) },
        ...parts.map(([area, own]) => ({ lead: `in ${area}:`, names: own.map(({ name }) => withoutArea(name)) })),
      ];
      return {
        sentence: ['Through ', { object: cause }, ` (${properties.join(', ')})`],
        lists: lists.filter(({ names }) => names.length > 0),
      };
    },
  );
}

function securityItem({ object, properties, identifying = [] }: Effects['security'][number]): ListItem {
  const sentence: Sentence = [{ object }, ` (${properties.join(', ')})`];
  if (identifying.length === 0) return { sentence };
  const lead = 'Who a user is, or which roles they have, can come from';
  return { sentence, lists: [{ lead, names: identifying.map(namedInline) }] };
}

function projectItem({ project, objects }: Effects['projects'][number]): ListItem {
  return {
    sentence: [`Project "${project.name}"`],
    lists: [{ lead: 'holds the changed', names: objects.map(namedInline) }],
  };
}
