import type { CommandSpec, OptionSpec } from '../command.ts';
import { BRANCH, REPLAY_OPTIONS } from './options.ts';

const branches = () => import('../actions/branches.ts');
const replays = () => import('../actions/replays.ts');

const INTO: OptionSpec = { flags: '--into <branch>', help: 'the branch that gets the changes', required: true };

export const BRANCHING: CommandSpec[] = [
  {
    usage: 'branch list',
    summary: 'List the branches, and how far each is ahead of main and behind it',
    isDefault: true,
    examples: ['mud branch'],
    load: async () => (await branches()).listBranches,
  },
  {
    usage: 'branch add <name>',
    summary: 'Start a branch (administrators)',
    options: [{ flags: '--from <version>', help: 'at this version, tag or branch (default: main)' }],
    examples: ['mud branch add next', 'mud branch add hotfix --from release-1'],
    load: async () => (await branches()).addBranch,
  },
  {
    usage: 'branch merge <source>',
    summary: 'Merge a branch into another (administrators)',
    details: "The source may be a tag or a version too. In conflicts, the sides have the branches' names.",
    options: [INTO, ...REPLAY_OPTIONS],
    examples: ['mud branch merge next --into main --dry-run', 'mud branch merge main --into next --take main'],
    load: async () => (await replays()).mergeBranch,
  },
  {
    usage: 'branch remove <name>',
    summary: 'Remove a branch (administrators)',
    details: 'Its versions keep their numbers, so `mud branch add --from` brings it back.',
    options: [{ flags: '--abandon', help: 'even if no other branch has its versions' }],
    examples: ['mud branch remove hotfix'],
    load: async () => (await branches()).removeBranch,
  },
  {
    usage: 'pick [version...]',
    summary: 'Copy the changes of some versions to a branch, as one version (administrators)',
    details:
      'It takes all of them or none. In conflicts, the sides are "picked" and the branch. A later merge knows of the pick.',
    options: [
      INTO,
      { flags: '--grep <text>', help: "the versions whose messages have this word, such as a ticket's number" },
      { flags: '--from <branch>', help: 'with --grep: where to look (default: main)' },
      { flags: '--with-needed', help: 'also the versions that they build on, and the branch lacks' },
      ...REPLAY_OPTIONS,
    ],
    examples: [
      'mud pick 14 --into hotfix',
      'mud pick 14 17 --into test',
      'mud pick --grep BI-204 --with-needed --into test',
    ],
    load: async () => (await replays()).pick,
  },
  {
    usage: 'revert <version>',
    summary: 'Undo one version, and keep the later ones (administrators)',
    details: 'Where later work depends on it there are conflicts, whose sides are "revert" and the branch.',
    options: [BRANCH, ...REPLAY_OPTIONS],
    examples: ['mud revert 14 --dry-run', 'mud revert 14 --take main'],
    load: async () => (await replays()).revert,
  },
  {
    usage: 'tag list',
    summary: 'List the tags',
    isDefault: true,
    examples: ['mud tag'],
    load: async () => (await branches()).listTags,
  },
  {
    usage: 'tag add <name> [version]',
    summary: 'Name a version for good (administrators)',
    details: "Without a version, it names the branch's newest.",
    options: [BRANCH],
    examples: ['mud tag add release-1', 'mud tag add release-1.1 14'],
    load: async () => (await branches()).addTag,
  },
  {
    usage: 'tag remove <name>',
    summary: 'Remove a tag; its version stays (administrators)',
    examples: ['mud tag remove release-1'],
    load: async () => (await branches()).removeTag,
  },
];
