import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { trace } from '../../client-sdk/index.ts';
import { startServer } from '../../server/server.ts';
import { adding, precision, Team } from '../support/team.js';

const message = 'A change';
const patiently = { timeout: 30_000 };
const lockOf = (team) => team.ask('vic', 'getLock');
const queueOf = async (team) => (await lockOf(team)).queue.map(({ user }) => user);

test.each([
  ['abort', (checkout) => checkout.abort()],
  ['publish', (checkout) => checkout.publish({ message })],
  ['discard', (checkout) => checkout.discard()],
  ['closing the checkout', (checkout) => checkout.discard({ close: true })],
])('a merge keeps the lock until %s', async (_, finish) => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  expect(existsSync(team.lockFile)).toBe(true);
  await expect(team.publish('ben', adding('FROM_BEN'), { wait: 0 })).rejects.toMatchObject({
    kind: 'busy',
    message: expect.stringMatching(/locked by ana for a merge since/),
  });
  await finish(ana);
  expect(existsSync(team.lockFile)).toBe(false);
});

test('a checkout that is closed in the middle of its merge keeps no lease', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  let closing;
  const close = (step) => {
    if (step === 'server: locked') closing ??= team.client('admin').call('closeCheckout', { checkout: ana.info.id });
  };
  subscribe(trace.name, close);
  onTestFinished(() => unsubscribe(trace.name, close));
  await ana.merge().catch(() => {});
  await closing;
  expect((await lockOf(team)).holder).toBeNull();
});

test("a developer's --with-connections is refused without queueing", async () => {
  const team = await Team.start();
  await (await team.checkOut('ana', adding('HOLDER'))).merge();
  const publishing = team.publish('ben', adding('FROM_BEN'), { withConnections: true, wait: 0 });
  await expect(publishing).rejects.toMatchObject({
    kind: 'forbidden',
    code: 'connections-not-allowed',
    message: 'Only an administrator may publish connection settings.',
    hint: expect.stringContaining('--with-connections'),
  });
});

test('a dry run takes no lock, and waits for none', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', adding('FROM_ANA')), await team.checkOut('ben', adding('FROM_BEN'))];
  await ana.merge({ dryRun: true });
  expect((await lockOf(team)).holder).toBeNull();
  await ana.merge();
  expect((await ben.merge({ dryRun: true })).changes).toHaveLength(1);
});

test('the lease is kept through conflicts, and through a publish that they stop', async () => {
  const team = await Team.start();
  const ben = await team.checkOut('ben', precision(72));
  await team.publish('ana', precision(71));
  expect((await ben.merge()).conflicts).toHaveLength(1);
  expect((await ben.publish({ message })).conflicts).toHaveLength(1);
  expect((await lockOf(team)).holder).toMatchObject({ user: 'ben', purpose: 'merge' });
});

test('publishers are served in the order in which they came, after the holder', async () => {
  const team = await Team.start();
  const holder = await team.checkOut('ana', adding('HOLDER'));
  await holder.merge();
  const publishing = [];
  for (const user of ['ben', 'admin', 'ana']) {
    publishing.push(team.publish(user, adding(`FROM_${user}`)));
    await expect.poll(() => queueOf(team), patiently).toHaveLength(publishing.length);
  }
  expect((await holder.publish({ message, wait: 0 })).version).toBe(2);
  expect((await Promise.all(publishing)).map(({ version }) => version)).toEqual([3, 4, 5]);
});

test.each([
  ['is disabled', (admin) => admin.call('editUser', { user: 'ben', disabled: true })],
  ['becomes a viewer', (admin) => admin.call('editUser', { user: 'ben', role: 'viewer' })],
  [
    'loses their token',
    async (admin) => {
      const { tokens } = await admin.call('listTokens', { user: 'ben' });
      await admin.call('revokeToken', { token: tokens[0].id });
    },
  ],
  [
    'has their token expire',
    async (admin) => {
      const { tokens } = await admin.call('listTokens', { user: 'ben' });
      await admin.call('expireToken', { token: tokens[0].id, days: 0 });
    },
  ],
])('a publisher who %s while they queue publishes nothing', async (_, shutOut) => {
  const team = await Team.start();
  const holder = await team.checkOut('ana', adding('HOLDER'));
  await holder.merge();
  const publishing = team.publish('ben', adding('FROM_BEN')).catch((error) => error);
  await expect.poll(() => queueOf(team), patiently).toEqual(['ben']);
  await shutOut(team.client('admin'));
  await holder.abort();
  expect(await publishing).toMatchObject({ kind: 'forbidden' });
  expect(await team.versions()).toHaveLength(1);
});

test('a lease ends by itself, and its holder has lost no work', async () => {
  const team = await Team.start({ leaseMinutes: 0.005 });
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  expect((await team.publish('ben', adding('FROM_BEN'))).version).toBe(2);
  expect((await ana.publish({ message })).version).toBe(3);
});

test("the holder's activity renews the lease", async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  const { since, expires } = (await lockOf(team)).holder;
  await ana.refresh();
  const { holder } = await lockOf(team);
  expect(holder.since).toBe(since);
  expect(Date.parse(holder.expires)).toBeGreaterThan(Date.parse(expires));
});

test('looking at conflicts, as an open page does by itself, does not renew the lease', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  const before = await lockOf(team);
  await ana.conflicts();
  expect(await lockOf(team)).toEqual(before);
});

test('a lease outlives a restart, and an administrator can break it', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  const before = await lockOf(team);
  await team.restart();
  expect(await lockOf(team)).toEqual(before);
  expect(existsSync(team.lockFile)).toBe(true);
  expect(await team.ask('admin', 'breakLock')).toEqual(before);
  expect((await team.publish('ben', adding('FROM_BEN'), { wait: 0 })).version).toBe(2);
  expect((await ana.publish({ message })).version).toBe(3);
});

test.each([
  ['file', (path) => writeFileSync(path, 'held by another tool')],
  ['folder', (path) => mkdirSync(path)],
])("a stranger's .lck %s is honoured, across a restart too, until it is broken", async (_, make) => {
  const team = await Team.start();
  make(team.lockFile);
  await team.restart();
  await expect(team.publish('ana', adding('EARLY'), { wait: 0 })).rejects.toThrow('another program');
  await team.ask('admin', 'breakLock');
  expect((await team.publish('ana', adding('LATE'), { wait: 0 })).version).toBe(2);
});

test("a publisher goes on when a stranger's .lck is taken away", async () => {
  const team = await Team.start();
  writeFileSync(team.lockFile, '');
  const publishing = team.publish('ana', adding('FROM_ANA'));
  await expect.poll(() => queueOf(team), patiently).toEqual(['ana']);
  rmSync(team.lockFile);
  expect((await publishing).version).toBe(2);
});

test('a server that stops sends those who wait away', async () => {
  const team = await Team.start();
  await (await team.checkOut('ana', adding('FROM_ANA'))).merge();
  const publishing = team.publish('ben', adding('FROM_BEN')).catch((error) => error);
  await expect.poll(() => queueOf(team), patiently).toEqual(['ben']);
  await team.stop();
  expect(await publishing).toMatchObject({ kind: 'unreachable', message: 'The server is stopping.' });
});

test('a second server is refused, and names the first', async () => {
  const team = await Team.start();
  await expect(startServer(team.shared, { port: 0 })).rejects.toMatchObject({
    kind: 'busy',
    message: expect.stringContaining(`process ${process.pid}`),
  });
  expect(await team.versions()).toHaveLength(1);
});
