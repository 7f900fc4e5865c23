import { type Invocation, lines, type Result, say, untilStopped } from '../../client-sdk/index.ts';
import { initDirectory, startServer } from '../server.ts';
import { SharedDirectory } from '../storage/directory.ts';
import { State } from '../storage/state/state.ts';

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
