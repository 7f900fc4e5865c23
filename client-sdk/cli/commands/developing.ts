import type { CommandSpec, OptionSpec } from '../command.ts';
import { CHANGES_OR_PATCH, CONFLICT_FILTERS, TAKE, TEXT_OR_TABLE, UNFOLD, WAIT } from './options.ts';

const local = () => import('../actions/local-work.ts');
const sharing = () => import('../actions/sharing-work.ts');
const conflicts = () => import('../actions/conflicts.ts');

const MESSAGE: OptionSpec = { flags: '-m, --message <text>', help: 'what you changed, and why', required: true };
const OVERRIDES: OptionSpec[] = [
  { flags: '--with-connections', help: 'publish changed connection settings too (administrators)' },
  { flags: '--allow-mass-delete', help: 'allow deleting more than half of the checkout' },
];
const FROM_FILE: OptionSpec = {
  flags: '--decisions <file>',
  help: 'use the file that `merge3`, `revert`, `pick`, `import` or `branch merge` wrote, and not a checkout',
};

const OTHER_CHECKOUT: OptionSpec = {
  flags: '--checkout <id>',
  help: "use someone else's checkout, by its id in `mud checkouts` (administrators)",
};

const OF_PROPOSAL: OptionSpec = {
  flags: '--proposal <number>',
  help: 'use a proposal, and not a checkout',
  takes: 'count',
};

export const DEVELOPING: CommandSpec[] = [
  {
    usage: 'checkout <folder>',
    summary: 'Write the subset of one or more projects to a folder',
    details: 'It takes no lock. Open the folder in the Administration Tool as MDS XML.',
    options: [
      { flags: '--project <name>', help: 'a project; repeat it for several', takes: 'many' },
      { flags: '--all', help: 'the whole master (administrators)' },
      { flags: '--branch <name>', help: 'of this branch, to which it then publishes (default: main)' },
      {
        flags: '--from <checkout>',
        help: 'with the projects and the edits of a checkout that the server refuses, as after a restore',
      },
    ],
    examples: [
      'mud checkout orders --project Orders',
      'mud checkout everything --all',
      'mud checkout orders-2 --from orders',
    ],
    load: async () => (await sharing()).checkout,
  },
  {
    usage: 'status',
    summary: 'List the objects that you have changed',
    details: 'It works without the server.',
    options: [UNFOLD],
    examples: ['mud -C orders status'],
    load: async () => (await local()).status,
  },
  {
    usage: 'diff [from] [to]',
    summary: 'Show old and new values: of your edits, or between two versions',
    details: 'With one version, it compares that with the newest. A tag or a branch may stand for a version.',
    options: CHANGES_OR_PATCH,
    examples: ['mud diff', 'mud diff 12 15 --format csv', 'mud diff 12 15 --format xudml --output patch.xml'],
    load: async () => (await import('../actions/diff.ts')).diff,
  },
  {
    usage: 'restore <object>',
    summary: 'Undo your edits to one object',
    details: 'What depends on them is undone too. A copy of the files stays in .mud/discarded.',
    options: [UNFOLD],
    examples: ['mud restore "Fact - Orders.Margin"'],
    load: async () => (await local()).restore,
  },
  {
    usage: 'include <object...>',
    summary: 'Add a physical table, dimension table, variable or init block of the master to the checkout',
    details: 'It refreshes the checkout as well. Fact tables come only with projects.',
    options: [UNFOLD],
    examples: ['mud include STG_RETURNS', 'mud include "Dim - Customer"'],
    load: async () => (await sharing()).refresh,
  },
  {
    usage: 'refresh',
    summary: 'Merge the master into the checkout, and keep your edits',
    options: [UNFOLD],
    examples: ['mud refresh'],
    load: async () => (await sharing()).refresh,
  },
  {
    usage: 'merge',
    summary: 'Lock the master, merge, check and report',
    details:
      'The lock stays yours until publish, abort or discard, or until its lease ends. On a protected branch it only reports.',
    options: [{ flags: '--dry-run', help: 'only report: take no lock' }, WAIT, ...OVERRIDES, UNFOLD],
    examples: ['mud merge', 'mud merge --dry-run'],
    load: async () => (await sharing()).merge,
  },
  {
    usage: 'conflicts',
    summary: 'Show the conflicts of the pending merge',
    details: 'What can alter answers comes first. As CSV they have a column `take`, for `mud resolve --from`.',
    options: [...CONFLICT_FILTERS, ...TEXT_OR_TABLE, UNFOLD, OF_PROPOSAL, OTHER_CHECKOUT, FROM_FILE],
    examples: [
      'mud conflicts',
      'mud conflicts --layer logical --output logical.csv',
      'mud conflicts --checkout 3f9a61c2d07e',
    ],
    load: async () => (await conflicts()).conflicts,
  },
  {
    usage: 'resolve [id...]',
    summary: 'Decide conflicts',
    details: 'On a terminal, with nothing named, it walks you through them. The start of an id is enough.',
    options: [
      { flags: '--all', help: 'every open conflict' },
      ...CONFLICT_FILTERS,
      TAKE,
      { flags: '--value <text>', help: 'a value of your own, for a property' },
      { flags: '--rename <name>', help: 'a new name for your object, where two want one name' },
      { flags: '--from <file>', help: 'the sides that a sheet of `mud conflicts --format csv` takes' },
      { flags: '--dry-run', help: 'only show what the decisions take along' },
      OF_PROPOSAL,
      OTHER_CHECKOUT,
      FROM_FILE,
    ],
    examples: [
      'mud resolve',
      'mud resolve c41f --take mine',
      'mud resolve c41f --value "Revenue - Cost - Freight"',
      'mud resolve --all --take master',
      'mud resolve --property description --take master',
      'mud resolve --from logical.csv',
    ],
    load: async () => (await conflicts()).resolve,
  },
  {
    usage: 'publish',
    summary: 'Merge the folder into the master as a new version, and bring the folder up to date',
    details:
      "It is safe to repeat after a crash. It withdraws the checkout's open proposal: on a terminal, it asks first.",
    options: [MESSAGE, WAIT, ...OVERRIDES, UNFOLD],
    examples: ['mud publish -m "Add freight to the margin"'],
    load: async () => (await sharing()).publish,
  },
  {
    usage: 'propose',
    summary: 'Send your changes for review, and work on',
    details:
      'It merges and checks as publish does, and makes no version. Proposing again replaces what you sent, and drops its approvals.',
    options: [MESSAGE, ...OVERRIDES, UNFOLD],
    examples: ['mud propose -m "Add freight to the margin"'],
    load: async () => (await sharing()).propose,
  },
  {
    usage: 'abort',
    summary: 'Drop the pending merge and the lock, and keep your edits',
    examples: ['mud abort'],
    load: async () => (await sharing()).abort,
  },
  {
    usage: 'discard',
    summary: 'Throw away your edits, the pending merge and the lock',
    details: 'A copy of the edited files stays in .mud/discarded.',
    options: [{ flags: '--close', help: 'close the checkout too' }],
    examples: ['mud discard', 'mud discard --close'],
    load: async () => (await local()).discard,
  },
  {
    usage: 'watch',
    summary: 'Follow your saves and the master, and warn when others touch what you changed',
    details: 'With --json it prints one JSON value a line, until it is stopped.',
    options: [{ flags: '--poll', help: 'look at the folder every second, as a network share needs' }],
    examples: ['mud watch'],
    load: async () => (await import('../actions/watch.ts')).watch,
  },
];
