/** A piece of text in an item, and the names that are written in it. */
import type { Span } from '../../formula/tokens.ts';
import type { Place, ValueRef } from '../name.ts';

export interface Source {
  text: string;
  value: ValueRef;
  /** Where the text starts in its value. */
  offset: number;
}

/** One part of a name. The span is that within its quotes. */
export interface Part extends Span {
  text: string;
  form: Place['form'];
}

export function sliceOf({ text, value, offset }: Source, { start, end }: Span): Source {
  return { text: text.slice(start, end), value, offset: offset + start };
}

/** The part that a quoted name or a word makes at `start`. */
export function partAt(written: string, start: number, unquotedForm: Place['form']): Part {
  const end = start + written.length;
  return /^".*"$/s.test(written)
    ? { text: written.slice(1, -1).replaceAll('""', '"'), start: start + 1, end: end - 1, form: 'quoted' }
    : { text: written, start, end, form: unquotedForm };
}

/** The parts of a name that is a whole value. Without quotes, a part may hold spaces. */
export function partsIn(text: string): Part[] {
  return [...text.matchAll(/"(?:[^"]|"")*"|[^."\s](?:[^."]*[^."\s])?/g)].map(({ 0: written, index }) =>
    partAt(written, index, 'word'),
  );
}

/** A whole value as one part, which may hold dots. */
export function onlyPartIn(text: string, unquotedForm: Place['form']): Part {
  return partAt(text.trim(), text.length - text.trimStart().length, unquotedForm);
}

export function written({ value, offset }: Source, parts: Part[]): { parts: string[]; places: Place[] } {
  return {
    parts: parts.map(({ text }) => text),
    places: parts.map(({ start, end, form }) => ({ ...value, start: offset + start, end: offset + end, form })),
  };
}
