import type { CommandSpec, OptionSpec } from '../command.ts';

const accounts = () => import('../actions/accounts.ts');

const FOR_USER: OptionSpec = { flags: '--user <name>', help: 'for this user (administrators)' };

export const SIGNING_IN: CommandSpec[] = [
  {
    usage: 'app',
    summary: 'Work in a browser: check out, follow your edits, decide conflicts and publish',
    details: 'It serves this machine alone, until it is quit. A second start opens the one that runs.',
    options: [
      { flags: '--port <number>', help: 'the port; 0 picks one (default: 7879, or a free one)', takes: 'amount' },
      { flags: '--no-open', help: 'only print the link' },
    ],
    examples: ['mud app'],
    load: async () => (await import('../actions/app.ts')).app,
  },
  {
    usage: 'login <url>',
    summary: 'Sign in to a server',
    details:
      'With an invitation as the URL, no token is needed. Otherwise any address of its page will do. For a proxy that wants its own password, put USER:PASSWORD@ before the host. It asks for your token, or takes it from standard input or MUD_TOKEN. MUD_URL and MUD_TOKEN win over a login.',
    options: [{ flags: '--token <token>', help: 'the token; other users of this machine can see it here' }],
    examples: ['mud login https://mud.example.com'],
    load: async () => (await accounts()).login,
  },
  {
    usage: 'logout',
    summary: 'Forget the token of the last login',
    examples: ['mud logout'],
    load: async () => (await accounts()).logout,
  },
  {
    usage: 'whoami',
    summary: 'Show who you are signed in as, and where',
    examples: ['mud whoami'],
    load: async () => (await accounts()).whoami,
  },
  {
    usage: 'master default [name]',
    summary: 'Show or choose the master for commands that name none',
    details:
      "It is kept for each server. MUD_MASTER wins over it, and --master over both. In a checkout neither counts: the checkout's own master does.",
    options: [{ flags: '--unset', help: 'forget it' }],
    examples: ['mud master default sales', 'mud master default --unset'],
    load: async () => (await import('../actions/default-master.ts')).defaultMaster,
  },
  {
    usage: 'token list',
    summary: "List your tokens or, as an administrator, everyone's",
    options: [FOR_USER],
    examples: ['mud token list'],
    load: async () => (await accounts()).listTokens,
  },
  {
    usage: 'token add',
    summary: 'Make a token',
    options: [
      FOR_USER,
      { flags: '--label <text>', help: 'what it is for' },
      { flags: '--days <number>', help: 'let it expire after so many days', takes: 'amount' },
    ],
    examples: ['mud token add --label "nightly export" --days 90'],
    load: async () => (await accounts()).addToken,
  },
  {
    usage: 'token expire <id>',
    summary: 'Let a token expire',
    options: [{ flags: '--days <number>', help: 'in so many days (default: now)', takes: 'amount' }],
    examples: ['mud token expire 9c1e44b0a7 --days 7'],
    load: async () => (await accounts()).expireToken,
  },
  {
    usage: 'token revoke <id>',
    summary: 'End a token now, with its sessions and sockets',
    examples: ['mud token revoke 9c1e44b0a7'],
    load: async () => (await accounts()).revokeToken,
  },
];
