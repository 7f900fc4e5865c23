/** Conflicts as a spreadsheet that people fill in, and the decisions in one that comes back. */
import { groupBy, typeLabel } from '../../merge-engine/basics.ts';
import type { Choice, Decision, Side } from '../../merge-engine/index.ts';
import type { ServerConflict } from '../protocol/schemas/resources.ts';
import { CATEGORY_TITLES } from './change-groups.ts';
import { categoryOf, facetsOf, inOrderOfImportance, takenAlong } from './conflict-groups.ts';
import { consequencesText, revealedConflict } from './conflicts.ts';
import type { CsvCell } from './csv.ts';
import { named } from './layout.ts';
import { badTable, readTable } from './read-csv.ts';
import { labelsFor, SIDES, type SideLabels, sideMeant } from './side-labels.ts';

/** A conflict, with its choice if it is decided. */
export type ListedConflict = ServerConflict & { choice?: Choice | null | undefined };

/** What `take` says of a conflict that was settled with a value or a name. A spreadsheet would alter those. */
const OWN = 'own value';
/** Excel refuses a cell of over 32,767 characters. */
const LONGEST_CELL = 8000;

/**
 * A row's fingerprint: the conflict's id and fingerprint, and its decision at the time. It starts with a letter, since a
 * spreadsheet makes a number of an id such as 01234567 or 1234e567.
 */
const FINGERPRINT = /^c-([\da-f]{8})-([\da-f]+)-(open|ours|theirs|own)$/i;

type State = Side | 'own' | 'open';

function stateOf({ choice }: ListedConflict): State {
  if (!choice) return 'open';
  return 'take' in choice ? choice.take : 'own';
}

export function conflictRows(conflicts: ListedConflict[], labels: SideLabels): CsvCell[][] {
  const cut = (text: string | null) => (text && text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text);
  const [ours, theirs] = SIDES.map((side) => labels[side].label);
  const rows = inOrderOfImportance(conflicts).map((conflict) => {
    const { id, fingerprint, object, summary, published } = conflict;
    const [own, state, { layer, kind, property }] = [
      labelsFor(conflict, labels),
      stateOf(conflict),
      facetsOf(conflict),
    ];
    const shown = revealedConflict({ ...conflict, choice: undefined });
    return [
      id,
      { open: '', own: OWN, ours: own.ours.word, theirs: own.theirs.word }[state],
      `${own.ours.word} or ${own.theirs.word}`,
      ...[CATEGORY_TITLES[categoryOf(conflict)], layer, kind, property, typeLabel(object.type), object.name, summary],
      ...[shown.original, shown.ours, shown.theirs].map(cut),
      published && `${published.author}, version ${published.version}`,
      ...SIDES.map((side) => cut(consequencesText(takenAlong([conflict], side, labels)))),
      `c-${id}-${fingerprint}-${state}`,
    ];
  });
  const about = ['at stake', 'layer', 'kind', 'property', 'type', 'object', 'conflict'];
  const values = ['original', `value of ${ours}`, `value of ${theirs}`, `${theirs} changed by`];
  return [['id', 'take', 'choices', ...about, ...values, `taking ${ours}`, `taking ${theirs}`, 'fingerprint'], ...rows];
}

/** A filled-in row that is not used. */
export interface SkippedRow {
  row: number;
  id: string;
  cause: 'changed' | 'gone' | 'decided';
  text: string;
}

export interface SheetDecisions {
  decisions: Decision[];
  skipped: SkippedRow[];
  /** How many of the decisions are from rows without a fingerprint, whose conflicts may have changed unnoticed. */
  uncheckedCount: number;
}

/** The decisions in a sheet. It throws if a row cannot be understood, so that none is taken by halves. */
export function decisionsInSheet(
  bytes: Uint8Array,
  path: string,
  conflicts: ListedConflict[],
  labels: SideLabels,
): SheetDecisions {
  const { rows } = readTable(bytes, path, { id: ['id'], take: ['take'], fingerprint: ['fingerprint'] }, ['id', 'take']);
  const byId = new Map(conflicts.map((conflict) => [conflict.id, conflict]));
  const skipped: SkippedRow[] = [];
  const filled = rows.filter(({ take }) => take !== '' && take.toLowerCase() !== OWN);
  const taken = filled.flatMap(({ row, take, ...cells }) => {
    const typed = cells.id.replace(/^'/, '').toLowerCase();
    const [, id = typed, fingerprint, was] = FINGERPRINT.exec(cells.fingerprint.toLowerCase()) ?? [];
    if (id !== typed && byId.has(typed))
      throw badTable(
        path,
        `has the fingerprint of another conflict in row ${row}`,
        'Some of its columns were sorted without the others. Make the sheet anew.',
      );
    if (id === '') throw badTable(path, `has no id in row ${row}`, 'Put it back, or empty the row’s "take".');
    const conflict = byId.get(id);
    const skip = (cause: SkippedRow['cause'], text: string) => {
      skipped.push({
        row,
        id,
        cause,
        text: `Row ${row} (${id})${conflict ? `, ${named(conflict.object)}` : ''}: ${text}`,
      });
      return [];
    };
    if (!conflict) return skip('gone', 'there is no such conflict now.');
    const side = sideMeant(take, labels, conflict);
    const { ours, theirs } = labelsFor(conflict, labels);
    if (!side)
      throw badTable(
        path,
        `has "${take}" in row ${row}, which is neither side`,
        `Write ${ours.word} or ${theirs.word}, or nothing.`,
      );
    const now = stateOf(conflict);
    if ((fingerprint ?? conflict.fingerprint) !== conflict.fingerprint)
      return skip(
        'changed',
        `the conflict has changed since, and ${now === 'open' ? 'stays open' : 'keeps its newer decision'}.`,
      );
    // A cell that nobody has touched must not undo a later decision.
    if (now !== 'open' && side === was) return [];
    if (was && ![was, side, 'open'].includes(now))
      return skip('decided', 'it has been decided otherwise since, and stays so.');
    return { row, conflict, side, isChecked: fingerprint !== undefined };
  });
  const once = [...groupBy(taken, ({ conflict }) => conflict).values()].map(([first, ...others]) => {
    const rival = others.find(({ side }) => side !== first.side);
    if (rival)
      throw badTable(
        path,
        `takes both sides of conflict ${first.conflict.id}, in rows ${first.row} and ${rival.row}`,
        'Delete one.',
      );
    return first;
  });
  return {
    decisions: once.map(({ conflict: { id, fingerprint }, side }) => ({ id, fingerprint, choice: { take: side } })),
    skipped,
    uncheckedCount: once.filter(({ isChecked }) => !isChecked).length,
  };
}

export function uncheckedRowsText({ uncheckedCount }: SheetDecisions): string | false {
  return (
    uncheckedCount > 0 &&
    `Without a fingerprint in ${uncheckedCount} of the rows, nothing shows whether their conflicts have changed since.`
  );
}
