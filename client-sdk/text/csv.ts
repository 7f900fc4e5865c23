import { typeLabel } from '../../merge-engine/basics.ts';
import type { Change } from '../../merge-engine/index.ts';

export type CsvCell = string | number | null | undefined;

const STARTS_A_FORMULA = /^(?=\s*[=+\-@＝＋－＠]|[\t\r])/;
/** A formula's start within a cell. Excel with semicolons as separators ignores our quotes, and splits at these. */
const STARTS_ONE_INSIDE = /[;\r\n](?=[ \t"]*[=+\-@＝＋－＠])/g;

/** Rows as CSV. An apostrophe goes before anything that a spreadsheet could take for a formula. */
export function csv(rows: CsvCell[][], lineEnd = '\r\n'): string {
  const quoted = (cell: CsvCell) => {
    const text = String(cell ?? '')
      .replace(STARTS_A_FORMULA, "'")
      .replace(STARTS_ONE_INSIDE, "$&'");
    return `"${text.replaceAll('"', '""')}"`;
  };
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
