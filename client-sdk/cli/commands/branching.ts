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
    details: 'The source may be a tag or a version too. In conflicts, "mine" is the source.',
    options: [INTO, ...REPLAY_OPTIONS],
    examples: ['mud branch merge next --into main --dry-run', 'mud branch merge main --into next --take mine'],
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
    usage: 'pick <version>',
    summary: "Copy one version's changes to a branch (administrators)",
    details: 'In conflicts, "mine" is the picked version. A later merge knows of the pick.',
    options: [INTO, ...REPLAY_OPTIONS],
    examples: ['mud pick 14 --into hotfix'],
    load: async () => (await replays()).pick,
  },
  {
    usage: 'revert <version>',
    summary: 'Undo one version, and keep the later ones (administrators)',
    details: 'Where later work depends on it there are conflicts, in which "mine" is the undoing.',
    options: [BRANCH, ...REPLAY_OPTIONS],
    examples: ['mud revert 14 --dry-run', 'mud revert 14 --take master'],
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
