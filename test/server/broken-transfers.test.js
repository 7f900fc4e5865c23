import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { BUNDLE_TYPE, Checkout, MudClient } from '../../client-sdk/index.ts';
import { adding, Team } from '../support/team.js';

test.each([
  ['before', 'openCheckout', (team) => team.checkOut('ana'), 'failed'],
  ['in the middle of', 'exportMaster', (team) => team.master(), 'unreachable'],
])('when git fails %s a reply, the log has the cause', async (_, operation, transfer, kind) => {
  const team = await Team.start();
  const packs = join(team.shared, 'main.git/objects/pack');
  await team.publish('ana', (editor) => editor.set('PhysicalTable:Dim_Month', { extName: 'x'.repeat(500_000) }));
  const earlier = readdirSync(packs);
  await team.publish('ana', adding('LOST'));
  const lost = readdirSync(packs).find((name) => name.endsWith('.pack') && !earlier.includes(name));
  await team.publish('ana', (editor) => editor.addPhysicalColumn('Dim_Region', 'LAST'));
  await team.stop();
  await team.serve();
  rmSync(join(packs, lost));
  await expect(transfer(team)).rejects.toMatchObject({ kind });
  await expect
    .poll(() => team.log.find(({ level }) => level === 'error'), { timeout: 30_000 })
    .toMatchObject({ operation, err: { message: expect.stringContaining('is missing') } });
});

test('a checkout whose download breaks off is closed again', async () => {
  const team = await Team.start();
  const cutting = createServer((client) => {
    const server = connect(new URL(team.url).port, '127.0.0.1');
    const chunks = [];
    client.pipe(server, { end: false });
    server.on('data', (chunk) => chunks.push(chunk));
    server.on('end', () => {
      const reply = Buffer.concat(chunks);
      client.end(reply.includes(BUNDLE_TYPE) ? reply.subarray(0, -2000) : reply);
    });
  });
  await once(cutting.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => cutting.close());
  const client = new MudClient({ url: `http://127.0.0.1:${cutting.address().port}`, token: team.tokens.ana });
  await expect(Checkout.create(client, team.newFolder(), { projects: ['Orders'] })).rejects.toThrow('broke off');
  expect((await client.call('listCheckouts', { master: 'main' })).checkouts).toEqual([]);
});

test('a server that stops lets a slow reader have all of a subset', async () => {
  const team = await Team.start();
  for (const table of ['Dim_Month', 'Dim_Region', 'Dim_Product'])
    await team.publish('ana', (editor) =>
      editor.set(`PhysicalTable:${table}`, { extName: randomBytes(4_000_000).toString('base64') }),
    );
  const headers = { authorization: `Bearer ${team.tokens.ana}` };
  const asking = request(`${team.url}/api/masters/main/checkouts`, { method: 'POST', headers, agent: false });
  const [reply] = await once(asking.end(JSON.stringify({ projects: ['Orders'] })), 'response');
  const stopped = team.stop();
  await setTimeout(300);
  expect(gunzipSync(await buffer(reply)).length).toBeGreaterThan(16_000_000);
  await stopped;
});
