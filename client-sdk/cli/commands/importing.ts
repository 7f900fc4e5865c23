import type { CommandSpec, OptionSpec } from '../command.ts';
import { EQUALIZE, OUTPUT_FILE, REPLAY_OPTIONS, UNFOLD } from './options.ts';

const imports = () => import('../actions/imports.ts');

const FORMAT: OptionSpec = {
  flags: '--format <format>',
  help: 'how to print the changes',
  takes: ['text', 'json', 'csv'],
};

export const IMPORTING: CommandSpec[] = [
  {
    usage: 'import <source>',
    summary: 'Merge a copy that was changed outside mud into a branch (administrators)',
    details:
      'The master keeps its ids. Without --base, the copy started from the last import of its name or, with --environment, from the last one since the deployment there, or else from the deployed version.',
    options: [
      { flags: '--base <version or source>', help: 'the state that the copy started from' },
      { flags: '--as <name>', help: 'what to call the copy (default: its environment, vendor or copy)' },
      { flags: '--into <branch>', help: "the branch that gets the changes (default: the checkout's, or main)" },
      { flags: '--environment <name>', help: 'where the copy is from; its values are left out' },
      { ...EQUALIZE, help: `${EQUALIZE.help}, and offer renames` },
      { flags: '--with-connections', help: 'take changed connection settings too' },
      { flags: '--allow-mass-delete', help: "allow a copy that lacks over half of its base's files" },
      { flags: '--accept-errors', help: 'let the errors that the copy has by itself come in' },
      ...REPLAY_OPTIONS,
    ],
    examples: [
      'mud import live --environment production -m "Mended online"',
      'mud import release-11 --base release-10 --equalize --decisions upgrade.json -m "Release 11"',
      'mud import release-12 --equalize --dry-run',
    ],
    load: async () => (await imports()).importCopy,
  },
  {
    usage: 'drift <source>',
    summary: 'Compare a copy with what is marked as deployed in an environment (administrators)',
    details: 'It exits with 1 if they differ. Passwords are masked.',
    options: [
      { flags: '--environment <name>', help: 'where the copy is from', required: true },
      EQUALIZE,
      FORMAT,
      OUTPUT_FILE,
      UNFOLD,
    ],
    examples: ['mud drift live.rpd --environment production'],
    load: async () => (await imports()).drift,
  },
];
