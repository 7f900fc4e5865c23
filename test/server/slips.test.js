import { cpSync, renameSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Checkout } from '../../client-sdk/index.ts';
import { message, proposing, underReview } from '../support/review.js';
import { adding, editFolder, precision, Team } from '../support/team.js';

const openCheckouts = async (team) => (await team.ask('vic', 'listCheckouts')).checkouts.length;

test('closing a copy of a checkout leaves the original open, and a moved checkout is no copy', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('KEPT'));
  const [copy, moved] = [team.newFolder(), team.newFolder()];
  cpSync(ana.folder, copy, { recursive: true });
  await Checkout.open(copy, team.client('ana')).refresh();
  expect((await team.mud('ana', '-C', copy, 'discard', '--close')).stdout).toContain(`stays open in ${ana.folder}`);
  expect(await ana.publish({ message })).toMatchObject({ version: 2 });
  renameSync(ana.folder, moved);
  expect((await team.mud('ana', '-C', moved, 'discard', '--close')).stdout).toContain('The checkout is closed');
  expect(await openCheckouts(team)).toBe(0);
});

test('on a protected branch a merge takes no lock and leads to a proposal, and protecting ends a lease', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', precision(71));
  await team.publish('ben', precision(72));
  await ana.merge();
  await underReview(team);
  const holder = async () => (await team.ask('vic', 'getLock')).holder;
  expect(await holder()).toBeNull();
  const { conflicts } = await ana.merge();
  expect((await ana.conflicts()).checkout.stopped.action).toBe('propose');
  await ana.resolve([{ id: conflicts[0].id, choice: { take: 'ours' } }]);
  const { stdout } = await team.mud('ana', '-C', ana.folder, 'merge');
  expect(stdout).toMatch(/no lock is taken. Next: `mud propose/);
  expect(stdout).not.toMatch(/publish/i);
  expect(await holder()).toBeNull();
});

test('a direct publish says that it has withdrawn the proposal, and announces that', async () => {
  const team = await Team.start();
  const { checkout } = await proposing(team, 'ana', adding('OVERTAKEN'));
  const events = [];
  await new Promise((onConnection) =>
    onTestFinished(
      team.client('vic').subscribe({ allBranches: true, onEvent: (each) => events.push(each), onConnection }),
    ),
  );
  expect((await team.mud('ana', '-C', checkout.folder, 'publish', '-m', message)).stdout).toContain(
    'withdrawn your proposal 1',
  );
  await expect
    .poll(() => events.flatMap(({ entry }) => entry ?? []))
    .toMatchObject([{ kind: 'withdrawn', version: 2 }]);
  editFolder(checkout.folder, adding('NEXT'));
  expect(await checkout.publish({ message })).not.toHaveProperty('withdrawnProposal');
});

test('removing a project names its checkouts and proposals', async () => {
  const team = await Team.start();
  await proposing(team, 'ana', adding('STRANDED'));
  await team.checkOut('ben', undefined, ['Logistics']);
  expect((await team.mud('admin', 'project', 'remove', 'Orders')).stdout).toContain(
    '1 open checkout (of ana) and 1 open proposal (1 by ana)',
  );
});

test('withdrawing claims no changes in a checkout that has discarded them', async () => {
  const team = await Team.start();
  const { checkout, info } = await proposing(team, 'ana', adding('GONE'));
  expect(await info()).toMatchObject({ checkout: checkout.info.id, isInCheckout: true });
  await checkout.discard();
  expect((await team.mud('ana', 'proposal', 'withdraw', 1)).stdout).toMatch(
    /nowhere but in the proposal.*--format xudml/,
  );
});

test('a declined proposal waits for its author until they answer or propose again, and for two weeks at most', async () => {
  const team = await underReview(await Team.start());
  const { ask, revise } = await proposing(team, 'ana', adding('DOUBTED'));
  const waiting = async (user = 'ana') => (await team.ask(user, 'listProposals', { which: 'waiting' })).proposals;
  const decline = async () => {
    await ask('lea', 'declineProposal', { text: 'No' });
    expect(await waiting()).toMatchObject([{ status: 'declined', waitsFor: 'mending' }]);
  };
  await decline();
  expect([await waiting('lea'), await team.ask('ana', 'countProposals')]).toEqual([[], { open: 0, waiting: 1 }]);
  await ask('ana', 'commentOnProposal', { text: 'I see' });
  expect(await waiting()).toEqual([]);
  await revise(precision(71));
  await decline();
  vi.setSystemTime(Date.now() + 15 * 24 * 3600_000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await waiting()).toEqual([]);
});

test('conflicts are out of date once the folder is saved over, until the merge is repeated', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', precision(71));
  await team.publish('ben', precision(72));
  await ana.publish({ message });
  expect(await ana.status()).not.toHaveProperty('areConflictsOutdated');
  editFolder(ana.folder, precision(73));
  for (const command of ['conflicts', 'status'])
    expect((await team.mud('ana', '-C', ana.folder, command)).text).toContain('may be out of date');
  expect((await ana.merge({ dryRun: true })).conflicts).toMatchObject([{ ours: '73' }]);
  expect(await ana.status()).not.toHaveProperty('areConflictsOutdated');
});

test('changes of access reach the sockets that ask for them, and no other', async () => {
  const team = await Team.start();
  const [heard, others] = [[], []];
  const listen = (listeners) =>
    new Promise((onConnection) => onTestFinished(team.client('ana').subscribe({ ...listeners, onConnection })));
  await listen({ onEvent() {}, onAccessChange: () => heard.push(true) });
  await listen({ allBranches: true, onEvent: ({ type }) => others.push(type) });
  await team.ask('admin', 'grantProject', { project: 'Logistics', user: 'ana' });
  await team.client('admin').call('editUser', { user: 'ana', role: 'viewer' });
  await team.ask('admin', 'removeMaster');
  await expect.poll(() => [heard.length, others.filter((type) => type !== 'lock')]).toEqual([3, ['names']]);
});
