import { type CommandSpec, JSON_OPTION, type OptionSpec, type ProgramSpec } from '../../client-sdk/index.ts';

type Action = Awaited<ReturnType<CommandSpec['load']>>;

/** An action whose failure names a full disk or a damaged database as that. */
function explained(action: Action): Action {
  return async (invocation) => {
    try {
      return await action(invocation);
    } catch (error) {
      // The file system's own errors name their file.
      throw Object(error).path ? error : (await import('../storage/failures.ts')).storageFailureOf(error);
    }
  };
}

const actions = () => import('./actions.ts');
const upkeep = () => import('./upkeep.ts');

const port = (help: string): OptionSpec => ({ flags: '--port <number>', help, takes: 'amount' });

export const MUD_SERVER: ProgramSpec = {
  name: 'mud-server',
  summary: 'Host Oracle BI repositories in a shared directory.',
  options: [JSON_OPTION],
  groups: {},
  sections: {
    Serving: [
      {
        usage: 'init <dir>',
        summary: 'Make a shared directory with its first administrator',
        details: 'It must be on a local disk.',
        options: [{ flags: '--admin <name>', help: "the administrator's name", required: true }],
        examples: ['mud-server init /srv/mud --admin ana'],
        load: async () => explained((await actions()).init),
      },
      {
        usage: 'serve <dir>',
        summary: 'Serve a shared directory until stopped',
        details: 'It prints its URL once it is ready, and logs to standard error.',
        options: [
          { flags: '--host <host>', help: 'the address to listen on (default: 127.0.0.1)' },
          port('0 picks a free one (default: 7878)'),
        ],
        examples: ['mud-server serve /srv/mud', 'mud-server serve /srv/mud --host 0.0.0.0 --port 8443'],
        load: async () => explained((await actions()).serve),
      },
      {
        usage: 'demo',
        summary: "Play two developers' work on a sample repository, and stay up",
        details: 'All that it makes is in a temporary folder, which goes when it is stopped.',
        options: [port('the port on 127.0.0.1 (default: a free one)')],
        examples: ['mud-server demo'],
        load: async () => (await import('../demo/demo.ts')).demo,
      },
    ],
    'Looking after it': [
      {
        usage: 'token <dir> <name>',
        summary: 'Make a token for a user, such as an administrator who has lost theirs',
        examples: ['mud-server token /srv/mud ana'],
        load: async () => explained((await actions()).token),
      },
      {
        usage: 'verify <dir>',
        summary: 'Check git, the database and the indexes against each other',
        details: 'It works while the directory is served. It exits 1 if it finds a problem.',
        options: [{ flags: '--repair', help: 'rebuild the indexes from git first; the server must be stopped' }],
        examples: ['mud-server verify /srv/mud', 'mud-server verify /srv/mud --repair'],
        load: async () => explained((await upkeep()).verify),
      },
      {
        usage: 'backup <dir> <dest>',
        summary: 'Copy a shared directory, also while it is served',
        details: 'It copies all that is sound, and exits 1 if damage keeps something out that cannot be rebuilt.',
        examples: ['mud-server backup /srv/mud /backups/mud-monday'],
        load: async () => explained((await upkeep()).backup),
      },
      {
        usage: 'restore <backup> <dir>',
        summary: 'Restore what is damaged or missing in a shared directory, or make a new one from a backup',
        details: 'The server must be stopped. What is sound stays, and what is replaced is kept in a folder there.',
        options: [{ flags: '--database', help: "take the backup's database even if the directory's is sound" }],
        examples: ['mud-server restore /backups/mud-monday /srv/mud'],
        load: async () => explained((await upkeep()).restore),
      },
    ],
  },
};
