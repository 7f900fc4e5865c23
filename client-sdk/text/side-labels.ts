/** What the two sides of a conflict are called, and which side a typed word means. */
import { MudError } from '../../merge-engine/basics.ts';
import type { Conflict, Side } from '../../merge-engine/index.ts';
import type { Version } from '../protocol/schemas/resources.ts';
import { MAIN } from '../protocol/versions.ts';

/** A side's name: in a report, after `--take`, and in a sentence such as "Take yours". */
interface SideLabel {
  label: string;
  word: string;
  phrase: string;
  /** Another word that means it. */
  synonym?: string;
}

export type SideLabels = Record<Side, SideLabel>;

export const SIDES: Side[] = ['ours', 'theirs'];

/** The words that mean a side in any merge, whatever a branch or a copy is called. */
const COMMON_WORDS: Record<Side, string[]> = {
  ours: ['mine', 'ours', 'yours', 'incoming'],
  theirs: ['master', 'theirs', 'target'],
};

export const FOLDER_LABELS: SideLabels = {
  ours: { label: 'ours', word: 'ours', phrase: 'ours' },
  theirs: { label: 'theirs', word: 'theirs', phrase: 'theirs' },
};

const RENAME_LABELS: SideLabels = {
  ours: { label: 'renamed', word: 'renamed', phrase: 'as renamed' },
  theirs: { label: 'separate', word: 'separate', phrase: 'as separate' },
};

/** A name of several words, or one that a spreadsheet makes a number or a date of, as 1.1 of 1.10. */
const NO_WORD = / |^[\d.+/-]+$/;

/** Labels from the sides' own names. A name that means the other side, or both, is not offered as a word. */
export function labelsNamed(names: Record<Side, string>): SideLabels {
  const labelOf = (side: Side, other: Side, standIn: string): SideLabel => {
    const name = names[side];
    const isTaken = [...COMMON_WORDS[other], names[other].toLowerCase()].includes(name.toLowerCase());
    const label = isTaken ? `${standIn} ${name}` : name;
    return { label, word: isTaken || NO_WORD.test(name) ? standIn : name, phrase: `${label}’s` };
  };
  return { ours: labelOf('ours', 'theirs', 'incoming'), theirs: labelOf('theirs', 'ours', 'target') };
}

/** The labels for a checkout's edits or a proposal: the user's own, or those of `author`. */
export function checkoutLabels(branch = MAIN, author?: string): SideLabels {
  const named = labelsNamed({ ours: author ?? 'mine', theirs: branch });
  const master = { label: 'master', word: 'master', phrase: 'the master’s', synonym: MAIN };
  return {
    ours: author
      ? { label: `${author}'s`, word: named.ours.word, phrase: `${author}’s` }
      : { label: 'yours', word: 'mine', phrase: 'yours' },
    theirs: branch === MAIN ? master : named.theirs,
  };
}

export function revertLabels(branch: string): SideLabels {
  const { ours, theirs } = labelsNamed({ ours: 'revert', theirs: branch });
  return { ours: { ...ours, phrase: 'the undoing' }, theirs: { ...theirs, phrase: 'the later work' } };
}

export function pickLabels(branch: string): SideLabels {
  const { ours, theirs } = labelsNamed({ ours: 'picked', theirs: branch });
  return { ours: { ...ours, phrase: 'the pick’s' }, theirs };
}

/** The labels for the decisions that a version records. */
export function sideLabelsOf({ kind, author, branch, parents, merges, imported }: Version): SideLabels {
  if (kind === 'revert') return revertLabels(branch);
  if (kind === 'pick') return pickLabels(branch);
  const source = imported?.name ?? (kind === 'merge' ? (merges ?? `version ${parents[1]}`) : undefined);
  return source ? labelsNamed({ ours: source, theirs: branch }) : checkoutLabels(branch, author);
}

/** The labels for one conflict. A rename on offer is a question of its own, and no choice between the sides' work. */
export function labelsFor(conflict: Pick<Conflict, 'kind'> | undefined, labels: SideLabels): SideLabels {
  return conflict?.kind === 'rename' ? RENAME_LABELS : labels;
}

/** The side that a word means, in any letter case. To take the incoming side also accepts a rename. */
export function sideMeant(typed: string, labels: SideLabels, conflict?: Pick<Conflict, 'kind'>): Side | undefined {
  const wanted = typed.trim().normalize().toLowerCase().replaceAll('’', "'");
  const isIn = (words: (string | undefined)[]) => words.some((word) => word?.toLowerCase() === wanted);
  const named = (own: SideLabels) => SIDES.find((side) => isIn([own[side].word, own[side].label, own[side].synonym]));
  const side = SIDES.find((each) => isIn(COMMON_WORDS[each])) ?? named(labels);
  return conflict?.kind === 'rename' ? (named(RENAME_LABELS) ?? (side === 'ours' ? side : undefined)) : side;
}

/** Like `sideMeant`, but throws if the word means neither side. */
export function sideNamed(typed: string, labels: SideLabels, conflict?: Pick<Conflict, 'kind'>): Side {
  const side = sideMeant(typed, labels, conflict);
  if (side) return side;
  const { ours, theirs } = labelsFor(conflict, labels);
  throw new MudError('input/bad-usage', `"${typed}" is neither side.`, `Take ${ours.word} or ${theirs.word}.`);
}
