import {
  counted,
  type Invocation,
  lines,
  type Result,
  say,
  showProgress,
  untilStopped,
} from '../../client-sdk/index.ts';
import { initDirectory, startServer } from '../server.ts';
import { SharedDirectory } from '../storage/directory.ts';
import { State } from '../storage/state/state.ts';
import { backUp } from '../upkeep/backup.ts';
import { rebuildIndexes, verifyDirectory } from '../upkeep/verify.ts';

export async function init({ args: [dir = ''], options }: Invocation<{ admin: string }>): Promise<Result> {
  const json = await initDirectory(dir, options);
  return {
    json,
    text: lines(
      `Made the shared directory ${dir}. The token of ${options.admin}, shown only now:`,
      `  ${json.token}`,
      `Next: run \`mud-server serve "${dir}"\`, then \`mud login URL\`.`,
    ),
  };
}

export async function serve({
  args: [dir = ''],
  options,
}: Invocation<{ host?: string; port?: number }>): Promise<Result> {
  const stopped = untilStopped();
  const server = await startServer(dir, { host: options.host, port: options.port });
  say(options.json ? JSON.stringify({ url: server.url }) : `Serving ${dir} at ${server.url}`);
  await stopped;
  await server.close();
  return { json: undefined, text: '' };
}

export async function token({ args: [dir = '', name = ''] }: Invocation): Promise<Result> {
  const state = State.open(SharedDirectory.open(dir).stateFile);
  try {
    const user = state.accounts.getEnabled(name);
    const json = state.tokens.add({ user: user.name, label: 'made on the server' });
    state.audit.add({ user: null, action: 'add token', detail: `${json.id} of ${user.name}`, address: 'the server' });
    return { json, text: lines(`A new token of ${user.name}, shown only now:`, `  ${json.token}`) };
  } finally {
    state.database.close();
  }
}

export async function verify({ args: [dir = ''], options }: Invocation<{ repair?: boolean }>): Promise<Result> {
  const directory = SharedDirectory.open(dir);
  showProgress(options.repair ? 'Rebuilding and verifying' : 'Verifying');
  if (options.repair) await rebuildIndexes(directory);
  const json = await verifyDirectory(directory);
  const { masters, problems } = json;
  return {
    json,
    needsPerson: problems.length > 0,
    text: lines(
      masters.map(({ name, versions }) => `${name}: ${counted(versions, 'version')} checked.`),
      problems.map(({ message, hint }) => `${message}\n  Next: ${hint}`),
      problems.length > 0 ? `Found ${counted(problems.length, 'problem')}.` : 'Found no problem.',
    ),
  };
}

export async function backup({ args: [dir = '', dest = ''] }: Invocation): Promise<Result> {
  showProgress('Copying');
  const masters = await backUp(SharedDirectory.open(dir), dest);
  return {
    json: { folder: dest, masters },
    text: lines(
      masters.map(({ name, versions }) => `${name}: ${counted(versions, 'version')}.`),
      `The copy is in ${dest}. To restore it, serve it.`,
    ),
  };
}
