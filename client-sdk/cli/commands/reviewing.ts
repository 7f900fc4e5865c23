import { WEBHOOK_FORMATS, WEBHOOK_TOPICS } from '../../protocol/webhook-topics.ts';
import type { CommandSpec, OptionSpec } from '../command.ts';
import { CHANGES_OR_PATCH, PAGE, UNFOLD, WAIT } from './options.ts';

const proposals = () => import('../actions/proposals.ts');
const branches = () => import('../actions/branches.ts');
const webhooks = () => import('../actions/webhooks.ts');

const CHANGES = CHANGES_OR_PATCH.filter(({ flags }) => flags !== '--with-passwords');
const REVISION: OptionSpec = {
  flags: '--revision <number>',
  help: 'refuse if the proposal is at another revision',
  takes: 'count',
};
const REMARK: OptionSpec = { flags: '-m, --message <text>', help: 'a remark' };

export const REVIEWING: CommandSpec[] = [
  {
    usage: 'proposal list',
    summary: 'List the open proposals, and how each stands against its branch',
    isDefault: true,
    options: [
      { flags: '--waiting', help: 'only those that wait for you' },
      { flags: '--closed', help: 'the published, declined and withdrawn ones' },
      { flags: '--all', help: 'open and closed ones' },
      { flags: '--branch <name>', help: 'only those to this branch' },
      { flags: '--author <user>', help: "only this user's" },
      PAGE,
    ],
    examples: ['mud proposal', 'mud proposal list --waiting'],
    load: async () => (await proposals()).list,
  },
  {
    usage: 'proposal show <number>',
    summary: 'Show what a proposal would change, whom that affects, its comments, and what it still needs',
    options: CHANGES.filter(({ flags }) => /unfold|layer|search/.test(flags)),
    examples: ['mud proposal show 3'],
    load: async () => (await proposals()).show,
  },
  {
    usage: 'proposal diff <number>',
    summary: "Show a proposal's changes, or those since an earlier revision, and the effects of the whole",
    details: 'As a patch, `mud apply` makes them in another checkout.',
    options: [
      { flags: '--since <revision>', help: 'only what the author changed after it', takes: 'count' },
      { flags: '--revision <number>', help: 'for a patch: this revision, and not the newest', takes: 'count' },
      ...CHANGES,
    ],
    examples: ['mud proposal diff 3 --since 1', 'mud proposal diff 3 --format xudml --output patch.xml'],
    load: async () => (await proposals()).diff,
  },
  {
    usage: 'proposal comment <number>',
    summary: 'Comment on a proposal, or on one object in it',
    options: [
      { flags: '-m, --message <text>', help: 'the comment', required: true },
      { flags: '--object <name>', help: 'start a thread on this object' },
      { flags: '--reply <comment>', help: 'answer in the thread of this comment, by its number', takes: 'count' },
    ],
    examples: [
      'mud proposal comment 3 --object "Fact - Orders.Margin" -m "Before or after tax?"',
      'mud proposal comment 3 --reply 2 -m "Before."',
    ],
    load: async () => (await proposals()).comment,
  },
  {
    usage: 'proposal settle <number> <comment>',
    summary: 'Mark the thread of a comment as settled',
    options: [{ flags: '--reopen', help: 'mark it as open again' }],
    examples: ['mud proposal settle 3 2'],
    load: async () => (await proposals()).settle,
  },
  {
    usage: 'proposal approve <number>',
    summary: 'Approve a proposal (leads and administrators)',
    details:
      'It shows the effects. It is refused if those, or the revision, have changed since you were last shown them.',
    options: [REMARK, REVISION, UNFOLD],
    examples: ['mud proposal approve 3'],
    load: async () => (await proposals()).approve,
  },
  {
    usage: 'proposal decline <number>',
    summary: 'Close a proposal, and say why (leads and administrators)',
    details: 'It then waits for its author. Proposing again from its checkout opens it again.',
    options: [{ ...REMARK, help: 'why', required: true }, REVISION],
    examples: ['mud proposal decline 3 -m "Freight is in Cost already"'],
    load: async () => (await proposals()).decline,
  },
  {
    usage: 'proposal withdraw <number>',
    summary: 'Close your proposal; your checkout is not touched',
    examples: ['mud proposal withdraw 3'],
    load: async () => (await proposals()).withdraw,
  },
  {
    usage: 'proposal verdict <number> <test>',
    summary: "Give an outside test's result (administrators)",
    details: 'It is refused if the proposal has a new revision since you exported it.',
    options: [{ flags: '--pass', help: 'it passed' }, { flags: '--fail', help: 'it failed' }, REMARK, REVISION],
    examples: ['mud proposal verdict 3 oracle-check --pass --revision 2'],
    load: async () => (await proposals()).verdict,
  },
  {
    usage: 'proposal publish <number>',
    summary: 'Merge a proposal into its branch as a new version',
    details: 'Its author may, and whoever may approve it. It is safe to repeat.',
    options: [REVISION, WAIT, UNFOLD],
    examples: ['mud proposal publish 3'],
    load: async () => (await proposals()).publish,
  },
  {
    usage: 'branch protect <name>',
    summary: 'Let a branch take work only by proposal (administrators)',
    details: 'On a branch that is protected already, what you leave out stays as it is.',
    options: [
      { flags: '--approvals <count>', help: 'how many each project needs (default: 1)', takes: 'amount' },
      { flags: '--require <test...>', help: 'the outside tests that must pass', takes: 'many' },
    ],
    examples: ['mud branch protect main', 'mud branch protect main --approvals 2 --require oracle-check'],
    load: async () => (await branches()).protect,
  },
  {
    usage: 'branch unprotect <name>',
    summary: 'Let developers publish to a branch directly (administrators)',
    examples: ['mud branch unprotect main'],
    load: async () => (await branches()).unprotect,
  },
  {
    usage: 'webhook list',
    summary: 'List the webhooks (administrators)',
    isDefault: true,
    examples: ['mud webhook'],
    load: async () => (await webhooks()).list,
  },
  {
    usage: 'webhook add <url>',
    summary: 'Have proposals, verdicts and versions posted to a URL (administrators)',
    options: [
      { flags: '--on <topic>', help: `only ${WEBHOOK_TOPICS.join(', ')}; it repeats`, takes: 'many' },
      {
        flags: '--format <format>',
        help: 'teams adds a card for Microsoft Teams (default: json)',
        takes: WEBHOOK_FORMATS,
      },
    ],
    examples: ['mud webhook add https://build.example.com/hooks/mud --on proposals'],
    load: async () => (await webhooks()).add,
  },
  {
    usage: 'webhook ping <id>',
    summary: 'Send a webhook a trial event (administrators)',
    examples: ['mud webhook ping 1'],
    load: async () => (await webhooks()).ping,
  },
  {
    usage: 'webhook log <id>',
    summary: "Show a webhook's deliveries, newest first (administrators)",
    options: [PAGE],
    examples: ['mud webhook log 1'],
    load: async () => (await webhooks()).log,
  },
  {
    usage: 'webhook remove <id>',
    summary: 'Remove a webhook (administrators)',
    examples: ['mud webhook remove 1'],
    load: async () => (await webhooks()).remove,
  },
];
