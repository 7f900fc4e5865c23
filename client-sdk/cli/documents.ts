/** Changes and patches as a command's result: printed, or written to a file. */
import { changeMatcher, type Layer } from '../../merge-engine/basics.ts';
import type { Change, Patch } from '../../merge-engine/index.ts';
import { writeNewFile } from '../folder/output.ts';
import { changeReport, type UnfoldOption } from '../text/changes.ts';
import { CHANGE_COLUMNS, type CsvCell, changeRows, csv } from '../text/csv.ts';
import { effectsText, type WithEffects } from '../text/effects.ts';
import { counted, indented, lines, named, paragraphs, warningLines } from '../text/layout.ts';
import type { Result } from './command.ts';
import { usageError } from './terminal.ts';

export interface DocumentOptions extends UnfoldOption {
  layer?: Layer;
  search?: string;
  format?: 'text' | 'json' | 'csv' | 'xudml';
  withPasswords?: boolean;
  /** The file to write. Windows PowerShell re-encodes what `>` redirects, and so garbles names with accents. */
  output?: string;
}

const NO_DIFFERENCES = 'No differences.';

/** The result that lists changes. `wrap` builds the whole text from their report, which is empty if there are none. */
export function changesResult(
  all: { changes: Change[] },
  { format, output, layer, search, unfold }: DocumentOptions,
  wrap = (report: string) => report || NO_DIFFERENCES,
): Result {
  const json = { ...all, changes: all.changes.filter(changeMatcher({ layer, search })) };
  const text = () => {
    if (format === 'csv') return csv([CHANGE_COLUMNS, ...changeRows(json.changes)], '\n');
    if (format === 'json') return JSON.stringify(json);
    if (json.changes.length === 0 && all.changes.length > 0)
      return wrap(`Of ${counted(all.changes.length, 'changed object')}, none matches.`);
    return wrap(changeReport(all.changes, { layer, search, unfold }));
  };
  return { json, text: output === undefined ? text : writeOutput(output, `${text()}\n`) };
}

/** The result that compares two states: their changes, and the effects of all of those, whatever the filter. */
export function comparisonResult(all: { changes: Change[] } & Partial<WithEffects>, options: DocumentOptions): Result {
  const { effects, analyses } = all;
  return changesResult(all, options, (report) =>
    report ? paragraphs(report, effects && effectsText({ effects, analyses }, 'done', options)) : NO_DIFFERENCES,
  );
}

export function patchResult(
  { xudml, withoutPasswords, warnings = [] }: Patch,
  { output, layer, search }: DocumentOptions,
  forPasswords = 'To carry them, pass --with-passwords.',
): Result {
  if (layer !== undefined || search !== undefined)
    throw usageError(
      'A patch cannot be filtered, since its changes depend on each other.',
      'Leave out --layer and --search, or choose another --format.',
    );
  const left = lines(
    `The patch leaves out the new passwords of these. ${forPasswords}`,
    indented(lines(withoutPasswords.map(named))),
  );
  return {
    json: { xudml, withoutPasswords, warnings },
    text: output === undefined ? xudml : writeOutput(output, xudml),
    isDocument: output === undefined,
    remark: paragraphs(warningLines(warnings), withoutPasswords.length > 0 && left) || undefined,
  };
}

export interface TableOptions {
  format?: 'text' | 'json' | 'csv';
  output?: string;
}

/** A result as text, JSON or CSV: printed, or written to a file, whose ending then gives the default format. */
export function tableResult(json: unknown, text: () => string, rows: () => CsvCell[][], options: TableOptions): Result {
  const { output, format = (['csv', 'json'] as const).find((each) => output?.toLowerCase().endsWith(`.${each}`)) } =
    options;
  const document = { text, csv: () => csv(rows(), '\n'), json: () => JSON.stringify(json) }[format ?? 'text'];
  return { json, text: output === undefined ? document : writeOutput(output, `${document()}\n`) };
}

/** Writes a new file, and returns the line that says so. */
export function writeOutput(path: string, text: string): string {
  writeNewFile(path, Buffer.from(text));
  return `Wrote ${path}.`;
}
