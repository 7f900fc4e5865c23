import type { Choice, Conflict, DecidedConflict, Side } from '../../merge-engine/index.ts';
import type { ServerConflict, Version } from '../protocol/schemas/resources.ts';
import { consequencesOf } from './consequences.ts';
import { revealerFor } from './invisible.ts';
import { firstLine, indented, lines, named, paragraphs, table, wrapped } from './layout.ts';
import { broughtByText } from './reports.ts';
import { sentenceText } from './sentences.ts';

/** What the two sides are called: in a report, after `--take`, and in a sentence such as "Take yours". */
export type SideLabels = Record<Side, { label: string; word: string; phrase: string }>;

export const CHECKOUT_LABELS: SideLabels = {
  ours: { label: 'yours', word: 'mine', phrase: 'yours' },
  theirs: { label: 'master', word: 'master', phrase: 'the master’s' },
};
const REVERT_LABELS: SideLabels = {
  ours: { label: 'undone', word: 'mine', phrase: 'the undoing' },
  theirs: { label: 'master', word: 'master', phrase: 'the later work' },
};
export const FOLDER_LABELS: SideLabels = {
  ours: { label: 'ours', word: 'ours', phrase: 'ours' },
  theirs: { label: 'theirs', word: 'theirs', phrase: 'theirs' },
};
const BRANCH_LABELS: SideLabels = {
  ours: { label: 'incoming', word: 'mine', phrase: 'the incoming work' },
  theirs: { label: 'target', word: 'master', phrase: 'the target’s' },
};

/** The side labels for each kind of command, as a file of decisions names it. */
export const SIDE_LABELS = { merge: FOLDER_LABELS, revert: REVERT_LABELS, pick: BRANCH_LABELS, branch: BRANCH_LABELS };

/** The side labels for the decisions that a version or a proposal records. */
export function sideLabelsOf({ kind, author }: Pick<Version, 'kind' | 'author'>): SideLabels {
  if (kind === 'merge' || kind === 'pick') return BRANCH_LABELS;
  if (kind === 'revert') return REVERT_LABELS;
  return { ...CHECKOUT_LABELS, ours: { label: `${author}'s`, word: 'mine', phrase: `${author}’s` } };
}

export function phrasesOf({ ours, theirs }: SideLabels): Record<Side, string> {
  return { ours: ours.phrase, theirs: theirs.phrase };
}

const SIDES: Side[] = ['ours', 'theirs'];

/** The side that a value of `--take` means. */
export function sideNamed(word: string): Side {
  return word === 'mine' || word === 'ours' ? 'ours' : 'theirs';
}

/** Lists conflicts. With `command`, each is followed by the command line that resolves it. */
export function conflictReport(conflicts: ServerConflict[], sideLabels: SideLabels, command?: string): string {
  const nextStep = ({ id, accepts }: ServerConflict) => {
    const own = accepts && `, or --${accepts} ${accepts === 'value' ? 'TEXT' : 'NAME'}`;
    return `Next: ${command} ${id} --take ${sideLabels.ours.word}|${sideLabels.theirs.word}${own ?? ''}`;
  };
  return paragraphs(
    conflicts.map((conflict, index) =>
      lines(conflictText(conflict, sideLabels, index, conflicts.length), command && nextStep(conflict)),
    ),
  );
}

export function conflictText(conflict: ServerConflict, sideLabels: SideLabels, index: number, total: number): string {
  const { id, kind, object, summary, original, ours, theirs, published } = revealedConflict(conflict);
  const way = published?.broughtBy ? `, ${broughtByText(published.broughtBy, 'brought')}` : '';
  const by = published && `${published.author}, version ${published.version}: "${firstLine(published.message)}"${way}`;
  const master = theirs ?? '(none)';
  const values = [
    ...(kind === 'property' || (original !== null && kind !== 'deletion') ? [['original', original ?? '(none)']] : []),
    [sideLabels.ours.label.padEnd(9), ours ?? '(none)'],
    [
      sideLabels.theirs.label,
      by ? `${master}${master.length > 50 || master.includes('\n') ? '\n' : '      '}${by}` : master,
    ],
  ];
  const consequences = SIDES.flatMap((side) => {
    const text = consequencesText(conflict, side, sideLabels);
    return text ? [[`Taking ${sideLabels[side].word}`, text]] : [];
  });
  return lines(
    `Conflict ${index + 1} of ${total} (${id})  ${named(object)}: ${summary}`,
    indented(table([...values, ...consequences])),
  );
}

/** A conflict for display only, with invisible differences between its values spelled out. */
export function revealedConflict<T extends Conflict & { choice?: Choice }>(conflict: T): T {
  const { original, ours, theirs, choice } = conflict;
  const own = choice && 'value' in choice ? choice.value : undefined;
  const shown = revealerFor([original, ours, theirs, own]);
  return {
    ...conflict,
    original: original && shown(original),
    ours: ours && shown(ours),
    theirs: theirs && shown(theirs),
    ...(own && { choice: { value: shown(own) } }),
  };
}

function consequencesText(conflict: Conflict, side: Side, { ours, theirs }: SideLabels): string {
  const consequences = consequencesOf(conflict, side, { ours: ours.label, theirs: theirs.label });
  return lines(
    consequences.flatMap(({ sentence, contents = [] }) => [
      sentenceText(sentence),
      ...contents.map(({ label, names: [first, ...rest] }) =>
        indented(wrapped([`${label}: ${first}`, ...rest]).replaceAll('\n', '\n  ')),
      ),
    ]),
  );
}

export function decisionList(decisions: (DecidedConflict & { by?: string })[], sideLabels: SideLabels): string {
  const rows = decisions.map(revealedConflict).map((decision) => {
    const { object, summary, choice, by } = decision;
    const values = SIDES.map((side) => [sideLabels[side].label, decision[side] ?? '(none)']);
    const outcome = lines(
      `${choiceText(choice, sideLabels)}${by ? `, by ${by}` : ''}`,
      'take' in choice && consequencesText(decision, choice.take, sideLabels),
    );
    return lines(`${named(object)}: ${summary}`, indented(table([...values, ['decided', outcome]])));
  });
  return rows.length > 0 ? lines('Decisions', indented(lines(rows))) : '';
}

function choiceText(choice: Choice, sideLabels: SideLabels): string {
  if ('take' in choice) return `for ${sideLabels[choice.take].label}`;
  return 'value' in choice ? `on the value ${choice.value}` : `on the new name "${choice.rename}"`;
}
