import { typeLabel } from '../../merge-engine/basics.ts';
import type { ObjectRef } from '../../merge-engine/index.ts';

type Line = string | false | null | undefined;

const WRAP_WIDTH = 90;

/** Joins lines, and skips the empty and absent ones. */
export function lines(...all: (Line | Line[])[]): string {
  return all.flat().filter(Boolean).join('\n');
}

/** Joins paragraphs with an empty line between them, and skips the empty and absent ones. */
export function paragraphs(...all: (Line | Line[])[]): string {
  return all.flat().filter(Boolean).join('\n\n');
}

export function indented(text: string, by = 2): string {
  return text.replace(/^(?=.)/gm, ' '.repeat(by));
}

/** Lays rows out in aligned columns. The last column may have several lines. */
export function table(rows: (string | number)[][]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, String(row[column] ?? '').length), 0),
  );
  const line = (row: (string | number)[]) => {
    const start = row
      .slice(0, -1)
      .map((cell, column) => `${String(cell).padEnd(widths[column] ?? 0)}  `)
      .join('');
    return (start + String(row.at(-1) ?? '').replaceAll('\n', `\n${' '.repeat(start.length)}`)).trimEnd();
  };
  return rows.map(line).join('\n');
}

/** Joins items with commas, in lines that fit a terminal. */
export function wrapped(items: string[]): string {
  const rows: string[] = [];
  for (const item of items) {
    const last = rows.pop();
    if (last === undefined) rows.push(item);
    else rows.push(...(last.length + item.length < WRAP_WIDTH ? [`${last}, ${item}`] : [`${last},`, item]));
  }
  return rows.join('\n');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

export function withCommas(count: number): string {
  // `toLocaleString` would add a tenth to the time of a short command.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** An object's type and name, as in `Logical column "Sales"."Orders"."Margin"`. */
export function named({ type, name }: ObjectRef): string {
  return `${typeLabel(type)} ${name}`;
}

export function warningLines(warnings: { object: ObjectRef; message: string }[]): string {
  return lines(warnings.map(({ object, message }) => `${named(object)}: ${message}`));
}

/** An object's type and name for the middle of a sentence, starting in lower case. */
export function namedInline(object: ObjectRef): string {
  return named(object).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}

/** A time in this machine's zone, to the minute. */
export function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

/** A time in UTC, to the minute, for a reader whose zone is not known. */
export function utcTime(time: string): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}

export function firstLine(text: string): string {
  return text.trim().split('\n', 1)[0] ?? '';
}

/** The text after the first line. */
export function laterLines(text: string): string {
  return text.trim().slice(firstLine(text).length).trim();
}

/** The first `most` items of a list, followed by how many more there are. */
export function firstFew(items: string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${withCommas(items.length - most)} more`] : items;
}

export function nextPage(more: boolean, page = 1): string | false {
  return more && `There are more. Next: add --page ${page + 1}`;
}

/** A table under its headings, or `ifEmpty` where there are no rows. */
export function listing(headings: string[], rows: (string | number)[][], ifEmpty = ''): string {
  return rows.length > 0 ? table([headings, ...rows]) : ifEmpty;
}
