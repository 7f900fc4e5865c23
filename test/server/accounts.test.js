import { expect, onTestFinished, test } from 'vitest';
import { poolList } from '../support/pool-list.js';
import { proposing, underReview } from '../support/review.js';
import { sample } from '../support/sample.js';
import { adding, Team } from '../support/team.js';

const editUser = (team, user, change) => team.client('admin').call('editUser', { user, ...change });

/** The entries that some work adds to the audit trail, oldest first. */
async function audited(team, work) {
  const list = async () =>
    (await team.client('admin').call('listAudit', {})).entries.filter(({ action }) => action !== 'sign in');
  const { length } = await list();
  await work();
  return (await list())
    .reverse()
    .slice(length)
    .map(({ action, detail }) => `${action}: ${detail}`);
}

test.each([
  ['disabled', { disabled: true }],
  ['demoted', { role: 'developer' }],
])('a verdict lapses when its giver is %s, and brings back no pass that it had overruled', async (_, change) => {
  const team = await underReview(await Team.start(), { tests: ['check'] });
  team.tokens.ci = (await team.client('admin').call('addUser', { name: 'ci', role: 'admin' })).token;
  const [passed, failed] = [
    await proposing(team, 'ana', adding('PASSED')),
    await proposing(team, 'ana', adding('FAILED')),
  ];
  await passed.ask('ci', 'giveVerdict', { test: 'check', passed: true });
  await failed.ask('admin', 'giveVerdict', { test: 'check', passed: true });
  await failed.ask('ci', 'giveVerdict', { test: 'check', passed: false });
  await editUser(team, 'ci', change);
  for (const { land } of [passed, failed]) await expect(land()).rejects.toMatchObject({ code: 'verdict-needed' });
  await passed.ask('admin', 'giveVerdict', { test: 'check', passed: true });
  expect((await passed.land()).version).toBe(2);
});

test.each([
  ['is disabled', (team) => editUser(team, 'ana', { disabled: true }), null],
  ['becomes a viewer', (team) => editUser(team, 'ana', { role: 'viewer' }), null],
  ['loses the project', (team) => team.ask('admin', 'revokeProject', { project: 'Orders', user: 'ana' }), null],
  ['is promoted', (team) => editUser(team, 'ana', { role: 'admin' }), 'ana'],
])('someone who %s holds the lock only if they can still publish', async (_, change, holder) => {
  const team = await Team.start();
  await (await team.checkOut('ana', adding('PENDING'))).merge();
  await change(team);
  expect((await team.ask('ben', 'getLock')).holder?.user ?? null).toBe(holder);
});

const post = (team, path, body) =>
  fetch(`${team.url}/api${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
const signIn = async (team, token) =>
  (await post(team, '/session', { token })).headers.get('set-cookie')?.split(';')[0];
const statusWith = async (team, cookie) => (await fetch(`${team.url}/api/me`, { headers: { cookie } })).status;

test('enabling someone revives no session, link or invitation', async () => {
  const team = await Team.start();
  const [cookie, link] = [await signIn(team, team.tokens.ana), await team.client('ana').call('createLink', {})];
  const { invitation } = await team.client('admin').call('inviteUser', { user: 'ana' });
  expect(await statusWith(team, cookie)).toBe(200);
  for (const disabled of [true, false]) await editUser(team, 'ana', { disabled });
  expect([await statusWith(team, cookie), await signIn(team, link.code)]).toEqual([401, undefined]);
  await expect(team.client('vic').call('acceptInvitation', { code: invitation.code })).rejects.toMatchObject({
    code: 'invitation-spent',
  });
});

test("a browser stays signed in to two servers of one host, and with an earlier release's cookie", async () => {
  const teams = [await Team.start(), await Team.start()];
  const cookies = await Promise.all(teams.map((team) => signIn(team, team.tokens.ana)));
  for (const team of teams) expect(await statusWith(team, cookies.join('; '))).toBe(200);
  expect(await statusWith(teams[0], cookies[0].replace(/_\d+=/, '='))).toBe(200);
});

test('the audit trail has old and new values, and nothing for what changed nothing', async () => {
  const team = await Team.start();
  const steps = [
    () => editUser(team, 'ben', { disabled: true }),
    () => editUser(team, 'ben', { role: 'admin' }),
    () => team.ask('admin', 'editGrants', { project: 'Orders', add: ['ana'], lead: true }),
    () => team.ask('admin', 'revokeProject', { project: 'Orders', user: 'ana' }),
    () => team.ask('admin', 'protectBranch', { name: 'main', approvals: 2, tests: ['check'] }),
    () => team.ask('admin', 'protectBranch', { name: 'main', approvals: 1 }),
    () => team.ask('admin', 'unprotectBranch', { name: 'main' }),
  ];
  const eachTwice = async () => {
    for (const step of steps.flatMap((each) => [each, each])) await step();
  };
  expect(await audited(team, eachTwice)).toEqual([
    'edit user: ben is disabled, and was enabled',
    'edit user: ben is admin, and was developer',
    'grant: the lead of "Orders" of main to ana, who was a member',
    'revoke: "Orders" of main from ana, who was its lead',
    'protect branch: main of main: 2 approvals, check; was not protected',
    'protect branch: main of main: 1 approval, check; was 2 approvals, check',
    'unprotect branch: main of main; was 1 approval, check',
  ]);
});

test('every version that reaches a protected branch without review is in the audit trail', async () => {
  const team = await underReview(await Team.start());
  await team.ask('admin', 'addBranch', { name: 'next' });
  for (const name of ['PICKED', 'MERGED']) await team.publish('ana', adding(name), { branch: 'next' });
  const entries = await audited(team, async () => {
    await team.ask('admin', 'mergeBranch', { source: 'next', into: 'main', dryRun: true });
    await team.ask('admin', 'pickVersion', { version: 2, into: 'main' });
    await team.ask('admin', 'mergeBranch', { source: 'next', into: 'main' });
    await team.ask('admin', 'revertVersion', { version: 3 });
    await team.ask('admin', 'editProject', { project: 'Orders', description: 'Edited' });
    await team.ask('admin', 'revertVersion', { version: 3, branch: 'next' });
    await (await proposing(team, 'ana', adding('REVIEWED'))).land();
    await team.ask('admin', 'protectBranch', { name: 'main', approvals: 0 });
    await (await proposing(team, 'ana', adding('NEEDS_NO_APPROVAL'))).ask('ana', 'publishProposal');
  });
  expect(entries.filter((entry) => entry.startsWith('bypass review')).map((entry) => entry.split(': ')[1])).toEqual([
    'version 4 on main of main, a pick of version 2',
    'version 5 on main of main, a merge of version 3',
    'version 6 on main of main, a revert of version 3',
    'version 7 on main of main, a change to a project',
  ]);
});

test('setting an environment to the values that it has is announced, and is not in the audit trail', async () => {
  const team = await Team.start();
  const set = () =>
    team.ask('admin', 'setEnvironment', { environment: 'live', poolList: JSON.stringify(poolList(sample)) });
  await set();
  const heard = [];
  const listeners = { allBranches: true, onEvent: ({ type }) => heard.push(type) };
  await new Promise((onConnection) => onTestFinished(team.client('vic').subscribe({ ...listeners, onConnection })));
  expect(await audited(team, set)).toEqual([]);
  await expect.poll(() => heard).toContain('names');
});
