/** The list of a repository's old copies, as someone writes it down from Oracle's history. */
import { MudError } from '../../merge-engine/basics.ts';
import { badTable, readTable } from './read-csv.ts';
import { type DateOrder, timeIn } from './typed-dates.ts';

export interface ListedCopy {
  row: number;
  /** The copy's path from the list's folder, with forward slashes. */
  path: string;
  author: string;
  time: string;
  message: string;
}

const DAY = 24 * 3600_000;

const HEADINGS = {
  path: ['path', 'copy', 'file', 'folder'],
  author: ['author', 'user', 'user name'],
  date: ['date', 'time'],
  comment: ['comment', 'comments', 'message'],
} as const;

/** The copies of a list, oldest first. The list may start with the newest, as Oracle's history does. */
export function copiesInList(bytes: Uint8Array, path: string, order?: DateOrder): ListedCopy[] {
  const { rows } = readTable(bytes, path, HEADINGS, ['path', 'author', 'date', 'comment']);
  if (rows.length === 0) throw badTable(path, 'lists no copy', 'Give each a row.');
  const times = timesOf(rows, path, order);
  const copies = rows.map(({ row, author, comment, ...cells }, index): ListedCopy => {
    if (!cells.path || !author)
      throw badTable(path, `has no ${author ? 'path' : 'author'} in row ${row}`, 'Fill it in.');
    return {
      row,
      path: cells.path.replaceAll('\\', '/'),
      author,
      time: times[index] ?? '',
      message: comment || `Copy ${cells.path}`,
    };
  });
  // Within a day, a time that was left out could turn the list round.
  const isNewestFirst = Date.parse(times[0] ?? '') - Date.parse(times.at(-1) ?? '') >= DAY;
  const ordered = isNewestFirst ? copies.toReversed() : copies;
  const early = ordered.find(({ time }, index) => time < (ordered[index - 1]?.time ?? ''));
  if (early)
    throw badTable(path, `is not in the order of its dates, at row ${early.row}`, 'Sort it, or correct that date.');
  return ordered;
}

/** The rows' times, by the one order of day and month that fits them all. */
function timesOf(rows: { row: number; date: string }[], path: string, given: DateOrder | undefined): string[] {
  const readings = (given ? [given] : (['dmy', 'mdy'] as const)).map((order) =>
    rows.map(({ date }) => timeIn(date, order)),
  );
  const [one, other = one] = readings.filter((times): times is string[] => times.every(Boolean));
  if (!one) {
    const { row, date } = rows[Math.max(...readings.map((times) => times.indexOf(undefined)))] ?? {};
    throw badTable(
      path,
      `has "${date}" in row ${row}, which is no date, or none like the others`,
      'Write it as 2026-03-31 14:05.',
    );
  }
  const unclear = rows.find((_, index) => one[index] !== other?.[index]);
  if (!unclear) return one;
  throw new MudError(
    'input/ambiguous-date',
    `${path} has "${unclear.date}" in row ${unclear.row}, and no date there shows whether the day or the month comes first.`,
    'Write the dates as 2026-03-31, or say which comes first.',
    { path, row: unclear.row },
  );
}

export function copyWithOtherIds({ path, row }: ListedCopy): MudError {
  return new MudError(
    'input/ids-differ',
    `Most ids of ${path}, in row ${row}, are gone from the next copy, so history would lose sight of their objects.`,
    'Check that the next copy is complete. If so, have objects matched by name, which the command line can.',
    { side: 'copy' },
  );
}
