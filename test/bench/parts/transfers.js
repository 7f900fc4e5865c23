/** What crosses the network for one edit, and whether the whole master on its way holds anyone up. */
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { addColumn } from '../edits.js';
import { run } from '../rig.js';
import { printFigure } from '../tables.js';
import { slowestDuring } from '../timing.js';

export async function transfers({ rigs }) {
  const rig = await rigs.at(10);
  const [one, other] = [await rig.checkOut(), await rig.checkOut()];
  addColumn(one.folder, 'Fact_Orders');
  const { sent } = await trafficOf(rig, ['-C', one.folder, 'publish', '-m', 'Edit']);
  const { received } = await trafficOf(rig, ['-C', other.folder, 'refresh']);
  printFigure('Bytes (10×)', 'A publish of one file sends', sent);
  printFigure('Bytes (10×)', 'A refresh of one file receives', received);
  const [slowest] = await slowestDuring(() => rig.mud('export', rig.newFolder()), [() => rig.call('listVersions')]);
  printFigure('Milliseconds of the slowest request', 'During an export (10×)', slowest, 250);
}

/** The bytes that a command sends and receives, counted by a relay on loopback. */
async function trafficOf({ server: { url }, token }, args) {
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
