import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { poolList } from '../support/pool-list.js';
import { addLead, proposing, showingDenied, underReview } from '../support/review.js';
import { sample } from '../support/sample.js';
import { adding, precision, run, Team } from '../support/team.js';

/** Runs `mud` for a user who keeps their configuration, and expects an exit code and a text. */
function terminalOf(team, user) {
  const env = { ...team.environment(user), XDG_CONFIG_HOME: join(team.folder, `config of ${user}`) };
  return async (words, code, text = '') => {
    const result = await run('mud', words, { env });
    expect([result.code, result.text]).toEqual([code, expect.stringMatching(text)]);
  };
}

const refusedWith = (request, code, more) => expect(request).rejects.toMatchObject({ code, ...more });

test('a merge, a pick and a revert are refused if either side has moved since their preview', async () => {
  const { team, commit, merge, pick, revert } = await branched('next');
  await commit('next', adding('SEEN'));
  const { head, source } = await merge('next', 'main', { dryRun: true });
  expect([head, source]).toEqual([1, 2]);
  await commit('next', adding('UNSEEN'));
  await refusedWith(merge('next', 'main', { shown: { head, source } }), 'moved-since-shown', {
    data: { name: 'next', shown: 2, now: 3, versions: [3] },
    message: expect.stringContaining('version 3 by admin: A change'),
  });
  await commit('main', adding('ON_MAIN'));
  await refusedWith(merge('next', 'main', { shown: { head, source: 3 } }), 'moved-since-shown');
  await refusedWith(pick(2, 'main', { shown: { head } }), 'moved-since-shown');
  await refusedWith(revert(2, 'next', { shown: { head: 2 } }), 'moved-since-shown');
  expect((await team.versions()).map(({ version }) => version)).toEqual([4, 1]);
  expect((await team.ask('vic', 'getLock')).holder).toBeNull();
  expect(await merge('next', 'main', { shown: { head: 4, source: 3 } })).toMatchObject({ version: 5 });
});

test('a preview on the command line binds the command that follows it, and a program names the head', async () => {
  const { team, commit } = await branched('next');
  const says = terminalOf(team, 'admin');
  const merge = ['branch', 'merge', 'next', '--into', 'main'];
  await commit('next', adding('SEEN'));
  await says([...merge, '--dry-run'], 0, 'SEEN');
  await commit('next', adding('UNSEEN'));
  for (let times = 0; times < 2; times++) await says(merge, 2, /next has moved from version 2 to 3.*--dry-run/s);
  await says([...merge, '--dry-run'], 0, 'UNSEEN');
  await says(merge, 0, 'Version 4 brings');

  await commit('next', adding('LATER'));
  await says([...merge, '--dry-run', '--json'], 0, '"head":4');
  await commit('main', adding('ON_MAIN'));
  await says([...merge, '--head', 4, '--json'], 2, 'moved-since-shown');
  await says([...merge, '--json'], 0, '"version":7');
});

test('--take decides only the conflicts that were shown', async () => {
  const { team, commit } = await branched('next');
  const says = terminalOf(team, 'admin');
  const pick = ['pick', await commit('next', precision(71)), '--into', 'main'];
  await commit('main', precision(72));
  await says(pick, 1, '72');
  await commit('main', precision(73));
  await says([...pick, '--take', 'mine'], 2, 'main has moved from version 3 to 4');
  await says(pick, 1, '73');
  await says([...pick, '--take', 'mine'], 0, 'Version 5');
});

test('a branch is abandoned only with the versions that were shown', async () => {
  const { team, pick, commit } = await branched('next');
  await pick(await commit('main', adding('ONE')), 'next');
  await pick(await commit('main', adding('TWO')), 'next');
  const remove = (head) => team.ask('admin', 'removeBranch', { name: 'next', unmerged: 'abandon', head });
  await refusedWith(remove(3), 'moved-since-shown');
  expect(await remove(5)).toEqual({ name: 'next', version: 5 });
});

test('the lock that is broken is the one that was shown, however often its lease was renewed', async () => {
  const team = await Team.start();
  const says = terminalOf(team, 'admin');
  const [ana, ben] = [await team.checkOut('ana', adding('A')), await team.checkOut('ben', adding('B'))];
  await ana.merge();
  await says(['lock'], 0, 'locked by ana');
  await ana.abort();
  await ben.merge();
  await says(['lock', 'break'], 2, /now held by ben.*mud lock/s);
  await says(['lock'], 0, 'locked by ben');
  await ben.merge();
  await says(['lock', 'break'], 0, 'held by ben');
});

test('a mark is refused after new connections or another mark, and the newest can be taken back with its values', async () => {
  const team = await Team.start();
  const ask = (name, input) => team.ask('admin', name, { environment: 'live', ...input });
  const setUser = (user) =>
    ask('setEnvironment', { poolList: JSON.stringify(poolList(sample, { 'Init Pool': { user } })) });
  const { fingerprint } = await setUser('first');
  await ask('markDeployed', { version: 1, fingerprint });
  await team.publish('ana', adding('SHIPPED'));
  await refusedWith(ask('markDeployed', { version: 2, fingerprint }), 'environment-changed');
  const shown = await ask('getEnvironment');
  await setUser('second');
  await refusedWith(ask('markDeployed', { version: 2, fingerprint: shown.fingerprint }), 'environment-changed');

  const { xudml } = await ask('makeDeploymentPatch');
  expect(xudml).toMatch(/second.*SHIPPED|SHIPPED.*second/s);
  await ask('markDeployed', { version: 2 });
  await refusedWith(ask('unmarkDeployed', { version: 1 }), 'not-the-newest-mark', { data: { deployed: 2 } });
  await terminalOf(team, 'admin')(['environment', 'unmark', 'live', 2], 0, 'Version 1 is marked');
  expect((await ask('makeDeploymentPatch')).xudml).toBe(xudml);
  expect((await team.client('admin').call('listAudit', {})).entries.map(({ action }) => action)).toContain(
    'unmark deployed',
  );
  expect(await ask('unmarkDeployed', { version: 1 })).toMatchObject({ deployed: null });
});

test('a second mark is not taken back where the values of the one before it are gone', async () => {
  const team = await Team.start();
  const ask = (name, input) => team.ask('admin', name, { environment: 'live', ...input });
  for (const user of ['first', 'second', 'third']) {
    await ask('setEnvironment', { poolList: JSON.stringify(poolList(sample, { 'Init Pool': { user } })) });
    await ask('markDeployed', { version: 1 });
  }
  await ask('unmarkDeployed', { version: 1 });
  await refusedWith(ask('unmarkDeployed', { version: 1 }), 'earlier-values-unknown');
  expect((await ask('listDeployments')).deployments).toHaveLength(2);
});

test("a proposal is approved and published only as shown: another lead's decision counts, and unrelated work does not", async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const { ask, info } = await proposing(team, 'ana', (edit) => [precision(71)(edit), adding('OWN')(edit)]);
  const fingerprint = async () => (await info()).standing.fingerprint;
  const first = await fingerprint();
  await team.publish('ben', (edit) =>
    edit.addPresentationColumn(
      'PresentationTable:Orders.Customers',
      edit.addLogicalColumn('LogicalTable:Dim - Customer', 'One', '1'),
    ),
  );
  expect(await fingerprint()).toBe(first);
  await team.publish('ben', precision(72));
  const [{ id }] = (await ask('lea', 'getProposal')).conflicts;
  await ask('lea', 'decideProposal', { decisions: [{ id, choice: { take: 'theirs' } }] });
  const shown = { revision: 1, fingerprint: await fingerprint() };
  await ask('admin', 'decideProposal', { decisions: [{ id, choice: { take: 'ours' } }] });
  for (const action of ['approveProposal', 'publishProposal'])
    await refusedWith(ask('lea', action, shown), 'proposal-changed');
  expect(await ask('lea', 'publishProposal', { fingerprint: await fingerprint() })).toMatchObject({ version: 4 });
});

test('the list, `diff --since` and `approve` give the effects, and a reviewer is refused once those differ', async () => {
  const team = await underReview(await Team.start());
  const says = terminalOf(team, 'lea');
  const { revise, info } = await proposing(team, 'ana', adding('HARMLESS'));
  await says(['proposal', 'list'], 0, /needs approval +none/);
  await revise(showingDenied);
  expect((await info()).standing.effects).toEqual({
    breakCount: 0,
    subjectAreaCount: 0,
    variableCount: 0,
    access: 'widens',
  });
  await says(['proposal', 'list'], 0, 'access widens');
  await says(['proposal', 'diff', 1, '--since', 1], 0, /all of revision 2.*Wider access.*report_service/s);
  await says(['proposal', 'approve', 1], 0, /Approved revision 2.*Wider access.*report_service/s);

  await (await proposing(team, 'ben', adding('HARMLESS'))).land();
  await says(['proposal', 'publish', 1], 2, /no longer do what was shown.*mud proposal show 1/s);
  await says(['proposal', 'show', 1], 0);
  await says(['proposal', 'publish', 1], 0, 'as version 3');
});
