/** Reads a table as spreadsheets save it. The page does so too, so nothing here needs Node. */
import Papa from 'papaparse';
import { MudError, savedText } from '../../merge-engine/basics.ts';

/** For each column, the headings that it may have, in lower case. Messages use the first. */
type Headings<Column extends string> = Record<Column, readonly [string, ...string[]]>;

interface Table<Column extends string> {
  /** The rows below the headings that are not empty. Cells are trimmed, and `row` counts as a spreadsheet does. */
  rows: (Record<Column, string> & { row: number })[];
  /** The headings of the other columns. */
  ignored: string[];
}

const DELIMITERS = [',', ';', '\t'];
/** How the files of Excel's and LibreOffice's own formats start. */
const WORKBOOK_STARTS = ['50,4b,3,4', 'd0,cf,11,e0'];

/** Reads the table that starts at the first row with all the `required` headings. */
export function readTable<Column extends string>(
  bytes: Uint8Array,
  path: string,
  headings: Headings<Column>,
  required: NoInfer<Column>[],
): Table<Column> {
  if (WORKBOOK_STARTS.includes([...bytes.subarray(0, 4)].map((byte) => byte.toString(16)).join()))
    throw badTable(path, 'is a workbook', 'Save its sheet as CSV.');
  const text = savedText(bytes, path).replace(/\r\n?/g, '\n');
  const columns = Object.keys(headings) as Column[];
  const columnOf = (cell: string) =>
    columns.find((column) =>
      headings[column].includes(
        cell
          .trim()
          .toLowerCase()
          .replace(/[\s_]+/g, ' '),
      ),
    );
  const isHeadings = (cells: string[]) => required.every((column) => cells.some((cell) => columnOf(cell) === column));
  const parsed = DELIMITERS.map((delimiter) => Papa.parse<string[]>(text, { delimiter, newline: '\n' })).find(
    ({ data }) => data.some(isHeadings),
  );
  const wanted = required.map((column) => `"${headings[column][0]}"`).join(', ');
  if (!parsed) throw badTable(path, `has no row with the headings ${wanted}`, 'Put them above their columns.');
  const start = parsed.data.findIndex(isHeadings);
  const fault = parsed.errors.find(({ row = 0 }) => row >= start);
  if (fault)
    throw badTable(
      path,
      `has a quote in row ${(fault.row ?? 0) + 1} that is not closed`,
      'Save it from a spreadsheet.',
    );
  const top = parsed.data[start] ?? [];
  const places = top.map(columnOf);
  const twice = places.find((column, place) => column && places.indexOf(column) < place);
  if (twice) throw badTable(path, `has two columns for "${headings[twice][0]}"`, 'Delete or rename one.');
  const rows = parsed.data.flatMap((untrimmed, index) => {
    const cells = untrimmed.map((cell) => cell.trim());
    // Sheets that were joined repeat their headings.
    if (index <= start || cells.every((cell) => cell === '') || String(cells.map(columnOf)) === String(places))
      return [];
    if (cells.slice(top.length).some(Boolean))
      throw badTable(
        path,
        `has more cells in row ${index + 1} than headings`,
        'Put quotes around a cell that holds the separator.',
      );
    const entries = columns.map((column) => [column, cells[places.indexOf(column)] ?? '']);
    return { ...(Object.fromEntries(entries) as Record<Column, string>), row: index + 1 };
  });
  return { rows, ignored: top.flatMap((cell, place) => (places[place] ? [] : cell.trim() || [])) };
}

/** The error for a table that cannot be used. `cause` follows the file's name. */
export function badTable(path: string, cause: string, hint: string): MudError {
  return new MudError('input/bad-table', `${path} ${cause}.`, hint, { path });
}
