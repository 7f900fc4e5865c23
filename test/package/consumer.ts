/** A user's program. `install.js` compiles it strictly against the installed package, and runs it. */
import { MudClient, MudError, readRepository } from 'obi-mud/client-sdk';
import { type Conflict, check, fromXudml, merge, toXudml } from 'obi-mud/merge-engine';
import { initDirectory, startServer } from 'obi-mud/server';

const sample = readRepository('node_modules/obi-mud/fixtures/sample');
const conflicts: Conflict[] = merge(sample, fromXudml(toXudml(sample), 'sample.xml'), sample).conflicts;

const { token } = await initDirectory('shared', { admin: 'admin' });
const server = await startServer('shared', { port: 0, log: { write() {} } });
const client = new MudClient({ url: server.url, token });
const { name } = await client.call('whoAmI', {});
// @ts-expect-error An operation's input is typed.
const refusal: unknown = await client.call('getVersion', { master: 'main' }).catch((error: unknown) => error);
await server.close();

console.log(JSON.stringify([conflicts.length, check(sample).length, name, refusal instanceof MudError]));
