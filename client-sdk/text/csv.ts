import { typeLabel } from '../../merge-engine/basics.ts';
import type { Change } from '../../merge-engine/index.ts';
import { escapeFormulas } from './spreadsheet-formulas.ts';

export type CsvCell = string | number | null | undefined;

/** Rows as CSV, whose cells a spreadsheet takes for text. */
export function csv(rows: CsvCell[][], lineEnd = '\r\n'): string {
  const quoted = (cell: CsvCell) => `"${escapeFormulas(String(cell ?? '')).replaceAll('"', '""')}"`;
  // The byte-order mark is what makes Excel read UTF-8.
  return `\ufeff${rows.map((row) => row.map(quoted).join(',')).join(lineEnd)}`;
}

export const CHANGE_COLUMNS = [
  'change',
  'layer',
  'type',
  'object',
  'former name',
  'property',
  'entry',
  'before',
  'after',
  'id',
];

/** The CSV rows of changes: one for each changed value. */
export function changeRows(changes: Change[]): CsvCell[][] {
  return changes.flatMap(({ kind, layer, object, formerName, properties }) => {
    const start = [kind, layer, typeLabel(object.type), object.name, formerName];
    const values = properties.map(({ label, entry, before, after }) => [label, entry, before, after]);
    return (values.length > 0 ? values : [[null, null, null, null]]).map((value) => [...start, ...value, object.id]);
  });
}
