/** Describes an object as small tables, called aspects, that both the page and the terminal can lay out. */
import { compareText } from '../../collections.ts';
import type { ObjectRef } from '../../model/names.ts';

export const TOPICS = [
  'definition',
  'columns',
  'keys',
  'sources',
  'joins',
  'levels',
  'contents',
  'uses',
  'access',
] as const;

/** One table of an object's description, such as its columns or its joins. */
export interface Aspect {
  topic: (typeof TOPICS)[number];
  title: string;
  /** The column headings. If there are none, each row is a label and its value. */
  headings: string[];
  rows: Cell[][];
}

export interface Cell {
  text: string;
  /** The parts of the text that name objects, in order. */
  links: { start: number; end: number; object: ObjectRef }[];
  isFormula?: boolean | undefined;
}

export type Content = Cell | string;

/** Makes an aspect, leaving out the columns that are empty in every row. */
export function aspect(topic: Aspect['topic'], title: string, columns: string[], rows: Content[][]): Aspect {
  const cells = rows.map((row) => row.map((words) => cell(words)));
  const isUsed = (_: unknown, place: number) => cells.some((row) => row[place]?.text);
  return { topic, title, headings: columns.filter(isUsed), rows: cells.map((row) => row.filter(isUsed)) };
}

/** An aspect with its rows sorted by their first cells, for what has no order of its own. */
export function sortedAspect(topic: Aspect['topic'], title: string, columns: string[], rows: Content[][]): Aspect {
  const table = aspect(topic, title, columns, rows);
  table.rows.sort(([one], [other]) => compareText(one?.text ?? '', other?.text ?? ''));
  return table;
}

export type DefinitionRow = [label: Content, value: Content | undefined];

/** The "Definition" aspect: labels with their values. A label without a value is left out. */
export function definition(entries: DefinitionRow[]): Aspect {
  const rows = entries.flatMap(([label, value = '']) => (cell(value).text ? [[label, value]] : []));
  return aspect('definition', 'Definition', [], rows);
}

/** Concatenates pieces into one cell, which is a formula if its first piece is. */
export function cell(...pieces: Content[]): Cell {
  const [first] = pieces;
  const whole: Cell = { text: '', links: [], isFormula: typeof first === 'object' ? first.isFormula : undefined };
  for (const piece of pieces) {
    const { text, links } = typeof piece === 'string' ? { text: piece, links: [] } : piece;
    const shift = whole.text.length;
    for (const link of links) whole.links.push({ ...link, start: link.start + shift, end: link.end + shift });
    whole.text += text;
  }
  return whole;
}

export function joinCells(items: Content[], separator = ', '): Cell {
  const filled = items.filter((item) => cell(item).text !== '');
  return cell(...filled.flatMap((item, place) => (place === 0 ? [item] : [separator, item])));
}

/** The items that are not empty, one to a line. */
export function lines(items: Content[]): Cell {
  return joinCells(items, '\n');
}
