import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Invocation,
  indented,
  lines,
  MudClient,
  type Result,
  remove,
  say,
  untilStopped,
  withSignInCode,
} from '../../client-sdk/index.ts';
import { initDirectory, startServer } from '../server.ts';
import { playStory } from './story.ts';

export async function demo({ options }: Invocation<{ port?: number }>): Promise<Result> {
  const stopped = untilStopped();
  const folder = mkdtempSync(join(tmpdir(), 'mud-demo-'));
  try {
    const shared = join(folder, 'shared');
    const { token } = await initDirectory(shared, { admin: 'admin' });
    const { url, close } = await startServer(shared, { port: options.port ?? 0, log: { write() {} } });
    try {
      const tell = options.json ? () => {} : say;
      tell(`A mud server is running at ${url}\n`);
      const admin = new MudClient({ url, token, isDirect: true });
      const ben = await playStory(admin, folder, tell);
      const link = withSignInCode(`${url}/`, (await admin.call('createLink', {})).code);
      const json = { url, link, folder, tokens: { admin: token, ben: ben.token } };
      tell(`See it all in a browser. This link signs you in as the administrator, once:\n   ${link}\n`);
      say(options.json ? JSON.stringify(json) : nextSteps(url, ben.token, token, ben.checkout.folder));
      await stopped;
    } finally {
      await close();
    }
  } finally {
    remove(folder);
  }
  return { json: undefined, text: '' };
}

function nextSteps(url: string, token: string, adminToken: string, checkout: string): string {
  const signIn =
    process.platform === 'win32'
      ? `$env:MUD_URL='${url}'; $env:MUD_TOKEN='${token}'`
      : `export MUD_URL=${url} MUD_TOKEN=${token}`;
  // Run through npm, the commands are not on the user's own PATH.
  const mud = process.env.npm_command ? 'npx mud' : 'mud';
  const commands = [
    'history',
    'show 5',
    'blame "Fact - Orders.Margin"',
    'lineage "Fact - Orders.Margin"',
    'project show Orders',
    'proposal show 2',
    'catalog uses ORDER_LINES',
    `-C "${checkout}" watch`,
  ];
  return lines(
    'The server stays up. Try these as ben, in another terminal in this folder:',
    indented(
      lines(
        signIn,
        commands.map((command) => `${mud} ${command}`),
      ),
      3,
    ),
    `The administrator's token is ${adminToken}`,
    'Ctrl+C stops the server, and deletes all that the demo made.',
  );
}
