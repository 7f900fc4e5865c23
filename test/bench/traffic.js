import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { run } from './rig.js';

/** The bytes that a command sends and receives, counted by a relay on loopback. */
export async function trafficOf({ server: { url }, token }, args) {
  const bytes = { sent: 0, received: 0 };
  const relay = createServer((client) => {
    const server = connect(new URL(url).port, '127.0.0.1');
    client.on('data', ({ length }) => (bytes.sent += length)).on('error', () => {});
    server.on('data', ({ length }) => (bytes.received += length)).on('error', () => {});
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const env = { MUD_URL: `http://127.0.0.1:${relay.address().port}`, MUD_TOKEN: token };
  await run('mud', args, env).finally(() => relay.close());
  return bytes;
}
