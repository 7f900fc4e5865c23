import type { CommandSpec } from '../command.ts';
import { CHANGES_FORMAT, DECISIONS, EQUALIZE, OUTPUT } from './options.ts';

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
    options: [CHANGES_FORMAT, EQUALIZE],
    examples: ['mud compare test production', 'mud compare test production --equalize --format csv'],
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
      { flags: '--project <name>', help: 'a project of the repository; it repeats', takes: 'many' },
      { flags: '--fact <name>', help: 'a fact table; it repeats', takes: 'many' },
      { flags: '--subject-area <name>', help: 'a subject area; it repeats', takes: 'many' },
    ],
    examples: ['mud extract ./sales-mds --project Orders --output orders'],
    load: async () => (await folders()).extract,
  },
];
