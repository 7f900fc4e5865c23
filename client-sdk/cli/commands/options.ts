import { CONFLICT_KINDS, LAYERS, MEMBER_KINDS, type MemberKind } from '../../../merge-engine/basics.ts';
import type { OptionSpec } from '../command.ts';

export const WAIT: OptionSpec = {
  flags: '--wait <seconds>',
  help: 'how long to queue for the lock (default: 60)',
  takes: 'amount',
};
export const AT: OptionSpec = { flags: '--at <version>', help: 'at this version or tag, and not the newest' };
export const BRANCH: OptionSpec = {
  flags: '--branch <name>',
  help: "on this branch (default: the checkout's, or main)",
};
export const PAGE: OptionSpec = { flags: '--page <number>', help: 'a later page', takes: 'count' };
export const UNFOLD: OptionSpec = { flags: '--unfold', help: 'list every object, where one line would stand for many' };
export const OUTPUT_FILE: OptionSpec = { flags: '--output <file>', help: 'write it to a new file, in UTF-8' };
export const TEXT_OR_TABLE: OptionSpec[] = [
  {
    flags: '--format <format>',
    help: 'how to print it (default: text, or what the name of an --output ends in)',
    takes: ['text', 'json', 'csv'],
  },
  OUTPUT_FILE,
];
export const CHANGES_OR_PATCH: OptionSpec[] = [
  {
    flags: '--format <format>',
    help: 'how to print the changes; xudml is a patch that makes them',
    takes: ['text', 'json', 'csv', 'xudml'],
  },
  UNFOLD,
  { flags: '--layer <layer>', help: 'only the changes in this layer', takes: LAYERS },
  { flags: '--search <text>', help: 'only the changes whose names or values hold these words' },
  { flags: '--with-passwords', help: 'let the patch carry passwords' },
  OUTPUT_FILE,
];
export const CONFLICT_FILTERS: OptionSpec[] = [
  { flags: '--layer <layer>', help: 'the conflicts in this layer', takes: LAYERS, repeats: true },
  { flags: '--kind <kind>', help: 'the conflicts of this kind', takes: CONFLICT_KINDS, repeats: true },
  { flags: '--property <property>', help: 'the conflicts over this property, such as description', takes: 'many' },
];
export const REPOSITORY_FORMAT: OptionSpec = {
  flags: '--format <format>',
  help: 'a folder of MDS XML (the default), or one XUDML file',
  takes: ['mds', 'xudml'],
};
export const EQUALIZE: OptionSpec = {
  flags: '--equalize',
  help: 'match objects by qualified name where their ids differ',
};
export const OUTPUT: OptionSpec = { flags: '--output <path>', help: 'where to write the result', required: true };
export const TAKE: OptionSpec = {
  flags: '--take <side>',
  help: 'the side that wins, as the conflicts call it; mine and master always do too',
  suggests: ['mine', 'master', 'ours', 'theirs'],
};
export const DECISIONS: OptionSpec = {
  flags: '--decisions <file>',
  help: 'replay the decisions in this file, and add the open conflicts to it',
};
export const REPLAY_OPTIONS: OptionSpec[] = [
  { flags: '-m, --message <text>', help: 'why' },
  { flags: '--dry-run', help: 'only report' },
  { flags: '--head <version>', help: 'refuse unless this is the newest version of the target', takes: 'count' },
  TAKE,
  DECISIONS,
  WAIT,
  UNFOLD,
];

/** Commander's name for the option that adds one member of a kind: `excludeTable` for `excludedTables`. */
export function memberOptionName(kind: MemberKind): string {
  return kind
    .replace(/^excluded/, 'exclude')
    .replace(/ies$/, 'y')
    .replace(/s$/, '');
}

/** One option for each kind of project member. With the prefix `remove-`, they remove members. */
export function memberOptions(prefix = ''): OptionSpec[] {
  return MEMBER_KINDS.map((kind) => {
    const words = memberOptionName(kind).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const what = words
      .replace('exclude-', '')
      .replace(/^(table|column|hierarchy|level)$/, 'presentation $1')
      .replace('fact', 'fact table')
      .replace('-', ' ');
    const [adding, removing] = words.startsWith('exclude') ? ['leave out', 'stop leaving out'] : ['add', 'remove'];
    return { flags: `--${prefix}${words} <name>`, help: `${prefix ? removing : adding} this ${what}`, takes: 'many' };
  });
}
