/** Reads the name of an object, or the placeholder that stands for it. */
import type { Cursor } from './cursor.ts';
import { type Span, unquoted } from './tokens.ts';
import type { Reference } from './tree.ts';

/** Reads a name or a placeholder. For a level that it lacks, a physical name has nothing or `""` between two dots. */
export function reference(at: Cursor): Span & Reference {
  const first = at.start;
  const parts: string[] = [];
  do {
    while (parts.length > 0 && at.take('.'));
    if (!at.isName()) at.fail('a name');
    if (startsDataSet(at)) parts.push(dataSet(at));
    else parts.push(at.peek()?.kind === 'word' ? at.next().text.toUpperCase() : unquoted(at.next()));
  } while (at.take('.'));
  const place = parts.length === 1 ? /^%(\d+)$/.exec(parts[0] ?? '')?.[1] : undefined;
  return place
    ? { kind: 'operand', place: Number(place), ...at.since(first) }
    : { kind: 'name', parts: parts.filter(Boolean), ...at.since(first) };
}

/** Whether an uploaded data set's name comes next, `XSA('owner'.'name')`. It stands where a subject area's does. */
export function startsDataSet(at: Cursor): boolean {
  return at.symbol() === 'XSA' && at.symbol(1) === '(' && at.peek(2)?.kind === 'string';
}

function dataSet(at: Cursor): string {
  at.next();
  const opening = at.next();
  const names: string[] = [];
  do names.push(at.peek()?.kind === 'string' ? at.next().text : at.fail('a string'));
  while (at.take('.'));
  at.close(opening, ')');
  return `XSA(${names.join('.')})`;
}
