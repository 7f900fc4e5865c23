import type { CommandSpec } from '../command.ts';
import { AT, BRANCH, UNFOLD } from './options.ts';

const environments = () => import('../actions/environments.ts');

export const RELEASING: CommandSpec[] = [
  {
    usage: 'notes <from> <to>',
    summary: 'Tell the people who build analyses what changes between two versions',
    details: 'They give the effects on access, names and results, and then what is new.',
    options: [
      {
        flags: '--format <format>',
        help: 'how to print them (default: text, or markdown for an --output that ends in .md)',
        takes: ['text', 'markdown', 'json'],
      },
      { flags: '--output <file>', help: 'write them to a new file, in UTF-8' },
      UNFOLD,
    ],
    examples: ['mud notes 14 20', 'mud notes release-1 main --output notes.md'],
    load: async () => (await import('../actions/history.ts')).notes,
  },
  {
    usage: 'environment set <name>',
    summary: 'Add an environment, or set connections in it (administrators)',
    details: 'The values of pools that the source does not have are kept.',
    options: [
      {
        flags: '--from <source>',
        help: "a repository, XUDML of pools and variables, or the JSON of Oracle's `datamodel listconnectionpool`",
        required: true,
      },
      { flags: '--replace', help: 'drop the values that the source does not have' },
      { ...AT, help: "find the source's pools in this version, and not in the newest" },
      BRANCH,
    ],
    examples: ['mud environment set production --from pools.json', 'mud environment set test --from test-repository'],
    load: async () => (await environments()).set,
  },
  {
    usage: 'environment show <name>',
    summary: "Show an environment's connections, without their passwords (administrators)",
    options: [AT, BRANCH],
    examples: ['mud environment show production'],
    load: async () => (await environments()).show,
  },
  {
    usage: 'environment list',
    summary: 'List the environments, and what is deployed in each',
    isDefault: true,
    examples: ['mud environment list'],
    load: async () => (await environments()).list,
  },
  {
    usage: 'environment mark <name> <version>',
    summary: 'Record that a version is deployed in an environment (administrators)',
    examples: ['mud environment mark production 20', 'mud environment mark production release-1'],
    load: async () => (await environments()).mark,
  },
  {
    usage: 'environment unmark <name> <version>',
    summary: 'Take back the newest mark, if it was wrong (administrators)',
    details: 'The mark before it holds again, with the connections that it had.',
    examples: ['mud environment unmark production 20'],
    load: async () => (await environments()).unmark,
  },
  {
    usage: 'environment remove <name>',
    summary: 'Remove an environment, with its values and its deployments (administrators)',
    examples: ['mud environment remove training'],
    load: async () => (await environments()).remove,
  },
];
