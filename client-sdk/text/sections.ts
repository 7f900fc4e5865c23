/** Titled lists of sentences, as the effects and the saved analyses have them. */
import type { UnfoldOption } from './changes.ts';
import { firstFew, indented, lines, wrapped } from './layout.ts';
import { type ListItem, type NameList, sentenceText, type Tone } from './sentences.ts';

export interface Section {
  title: string;
  tone: Tone;
  items: ListItem[];
  /** Whether every item is shown, however many there are. */
  isNeverCut?: boolean;
}

const MOST_ITEMS = 10;
export const MOST_NAMES = 8;

export function sectionsText(sections: Section[], { unfold }: UnfoldOption): string {
  const mostNames = unfold ? Number.POSITIVE_INFINITY : MOST_NAMES;
  const mostItems = ({ isNeverCut }: Section) => (unfold || isNeverCut ? Number.POSITIVE_INFINITY : MOST_ITEMS);
  const wrappedList = ({ lead, names }: NameList) => {
    const [first, ...more] = firstFew(names, mostNames);
    return wrapped([`${lead} ${first}`, ...more]).replaceAll('\n', '\n  ');
  };
  const itemText = ({ sentence, lists = [] }: ListItem) =>
    lines(sentenceText(sentence), indented(lines(lists.map(wrappedList))));
  const isCut = (section: Section) =>
    section.items.length > mostItems(section) ||
    section.items.some(({ lists = [] }) => lists.some(({ names }) => names.length > mostNames));
  return lines(
    sections.map((section) =>
      lines(`${section.title}:`, indented(lines(firstFew(section.items.map(itemText), mostItems(section))))),
    ),
    sections.some(isCut) && 'Some of these lists are cut short. With --unfold they are whole.',
  );
}

export function listText({ lead, names }: NameList, most: number): string {
  return `${lead} ${firstFew(names, most).join(', ')}`;
}
