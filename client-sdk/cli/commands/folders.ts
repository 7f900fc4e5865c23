import type { CommandSpec } from '../command.ts';
import { CHANGES_OR_PATCH, DECISIONS, EQUALIZE, OUTPUT, REPOSITORY_FORMAT, UNFOLD } from './options.ts';

const folders = () => import('../actions/folders.ts');

export const FOLDERS: CommandSpec[] = [
  {
    usage: 'merge3 <base> <ours> <theirs>',
    summary: 'Merge three repositories',
    details: 'While there are conflicts, it writes no output.',
    options: [
      OUTPUT,
      { flags: '--prefer <side>', help: 'decide every open conflict for this side', takes: ['ours', 'theirs'] },
      DECISIONS,
      EQUALIZE,
      { flags: '--allow-mass-delete', help: "merge although a side lacks over half of the base's files" },
      UNFOLD,
    ],
    examples: [
      'mud merge3 base ours theirs --output merged',
      'mud merge3 base ours theirs --output merged --decisions decisions.json',
    ],
    load: async () => (await import('../actions/merge3.ts')).merge3,
  },
  {
    usage: 'compare <before> <after>',
    summary: 'Show the differences between two repositories, object by object',
    details: 'Each is a folder, a XUDML file, an .rpd, or a git revision: REVISION, or REVISION:FOLDER.',
    options: [...CHANGES_OR_PATCH, EQUALIZE],
    examples: [
      'mud compare test production',
      'mud compare main~3 main',
      'mud compare test production --equalize --format csv',
      'mud compare production test --format xudml --output patch.xml',
    ],
    load: async () => (await folders()).compare,
  },
  {
    usage: 'check [source]',
    summary: 'Check the consistency of a repository, or of the current checkout',
    examples: ['mud check ./sales-mds'],
    load: async () => (await folders()).check,
  },
  {
    usage: 'extract <source>',
    summary: "Write the subset of a repository's projects, or of some of its facts and subject areas",
    options: [
      OUTPUT,
      REPOSITORY_FORMAT,
      { flags: '--project <name>', help: 'a project of the repository; it repeats', takes: 'many' },
      { flags: '--fact <name>', help: 'a fact table; it repeats', takes: 'many' },
      { flags: '--subject-area <name>', help: 'a subject area; it repeats', takes: 'many' },
    ],
    examples: ['mud extract ./sales-mds --project Orders --output orders'],
    load: async () => (await folders()).extract,
  },
  {
    usage: 'convert <source>',
    summary: 'Write a repository as MDS XML or as XUDML',
    options: [OUTPUT, REPOSITORY_FORMAT],
    examples: [
      'mud convert ./sales-mds --format xudml --output sales.xml',
      'mud convert sales.xml --format mds --output sales-mds',
    ],
    load: async () => (await folders()).convert,
  },
  {
    usage: 'apply <patch>',
    summary: 'Apply a XUDML patch to the current checkout, or to a copy of a repository',
    details: 'It applies all of the patch or none, and lists every reference that it cannot resolve.',
    options: [
      { flags: '--to <source>', help: 'the repository to start from, which stays as it is' },
      { ...OUTPUT, help: 'with --to: where to write the result', required: false },
      REPOSITORY_FORMAT,
      { flags: '--dry-run', help: 'only show what it would change' },
      UNFOLD,
    ],
    examples: ['mud apply patch.xml --dry-run', 'mud apply patch.xml --to production --output patched'],
    load: async () => (await import('../actions/apply.ts')).apply,
  },
];
