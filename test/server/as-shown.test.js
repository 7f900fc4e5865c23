import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { poolList } from '../support/pool-list.js';
import { addLead, denyCost, proposing, showingCost, showingDenied, underReview } from '../support/review.js';
import { sample } from '../support/sample.js';
import { adding, editFolder, precision, run, Team } from '../support/team.js';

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

test('a preview binds its own replay, beside another preview and with --head, and ends once that is carried out', async () => {
  const { team, commit } = await branched('next');
  const says = terminalOf(team, 'admin');
  const merge = ['branch', 'merge', 'next', '--into', 'main'];
  await commit('next', adding('SEEN'));
  await says([...merge, '--dry-run'], 0);
  await says(['pick', 2, '--into', 'main', '--dry-run'], 0);
  await commit('next', adding('UNSEEN'));
  for (const flags of [[], ['--head', 1]]) await says([...merge, ...flags], 2, 'next has moved');
  await says([...merge, '--json'], 0);
  await commit('next', adding('LATER'));
  await says(merge, 0, 'Version 6');
});

test('a publish is refused if it no longer does what its preview showed, but not for other work or other edits', async () => {
  const team = await Team.start();
  const says = terminalOf(team, 'ana');
  const [first, second, third] = [
    await team.checkOut('ana', adding('HARMLESS')),
    await team.checkOut('ana', showingCost),
    await team.checkOut('ana', precision(71)),
  ];
  const publish = ({ folder }) => ['-C', folder, 'publish', '-m', 'Mine'];
  for (const { folder } of [first, second, third])
    await says(['-C', folder, 'merge', '--dry-run'], 0, 'stays as it is');
  await denyCost(team);
  await says(publish(first), 0, 'version 3');
  editFolder(third.folder, adding('MORE'));
  await says(publish(third), 0, 'version 4');
  await says(publish(second), 2, /no longer do what the preview showed.*access widens.*mud merge --dry-run/s);
  expect(await second.status()).not.toHaveProperty('isPublishUnanswered');
  await says(['-C', second.folder, 'refresh'], 0);
  await says(publish(second), 2, 'preview');
  await says(['-C', second.folder, 'merge'], 0, 'access widens');
  await says(publish(second), 0, 'version 5');
});

test('an approval does not count for access that the proposal has come to widen since', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const { ask, info } = await proposing(team, 'ana', showingCost);
  await ask('lea', 'approveProposal');
  await denyCost(team);
  await team.ask('admin', 'protectBranch', { name: 'main' });
  expect(await info('lea')).toMatchObject({ approvers: [], lapsedApprovers: ['lea'], waitsFor: 'review' });
  const waiting = async (user) => (await team.ask(user, 'countProposals')).waiting;
  expect([await waiting('lea'), await waiting('ana')]).toEqual([1, 0]);
  await refusedWith(ask('ana', 'publishProposal'), 'approval-needed');
  await terminalOf(team, 'ana')(['proposal', 'show', 1], 0, 'The approval of lea no longer counts');

  await ask('lea', 'approveProposal');
  await (await proposing(team, 'ben', adding('UNRELATED'))).land();
  expect(await info()).toMatchObject({ approvers: ['lea'], lapsedApprovers: [] });
  expect(await ask('ana', 'publishProposal')).toMatchObject({ version: 4 });
});

test('--revision wins over the revision that was last shown', async () => {
  const team = await underReview(await Team.start());
  const says = terminalOf(team, 'lea');
  const { revise } = await proposing(team, 'ana', adding('FIRST'));
  await says(['proposal', 'show', 1], 0);
  await revise(adding('SECOND'));
  await says(['proposal', 'approve', 1, '--revision', 2], 0);
  await revise(adding('THIRD'));
  await team.ask('admin', 'approveProposal', { proposal: 1 });
  await says(['proposal', 'publish', 1], 2, 'it was revised');
  await says(['proposal', 'publish', 1, '--revision', 3], 0);
});

test('values, protections, tags, projects and environments are overwritten or removed only as they were shown', async () => {
  const team = await Team.start();
  const ask = (name, input) => team.ask('admin', name, input);
  const values = { environment: 'live', poolList: JSON.stringify(poolList(sample)) };
  const shown = { environment: 'live', fingerprint: (await ask('setEnvironment', values)).fingerprint };
  await ask('markDeployed', { environment: 'live', version: 1 });
  await refusedWith(ask('setEnvironment', { ...values, ...shown }), 'environment-changed');
  for (const name of ['makeDeploymentPatch', 'removeEnvironment'])
    await refusedWith(ask(name, shown), 'environment-changed');

  await team.publish('ana', adding('LATER'));
  await ask('addTag', { name: 'r1' });
  await refusedWith(ask('removeTag', { name: 'r1', version: 1 }), 'moved-since-shown');
  await ask('removeTag', { name: 'r1', version: 2 });

  const first = { approvals: 1, tests: ['smoke'] };
  await ask('protectBranch', { name: 'main', ...first, shown: null });
  await refusedWith(ask('protectBranch', { name: 'main', tests: [], shown: null }), 'protection-changed');
  await ask('protectBranch', { name: 'main', tests: [], shown: first });

  const project = 'Logistics';
  const preview = async () => ({ project, fingerprint: (await ask('previewProject', { project })).fingerprint });
  const unused = await preview();
  await team.checkOut('ben', undefined, [project]);
  await refusedWith(ask('removeProject', unused), 'project-work-changed', {
    message: expect.stringContaining('of ben'),
  });
  expect(await ask('removeProject', await preview())).toMatchObject({ version: 3 });
});

test('the renaming of a table by someone else lapses no approval, and refuses no previewed publish', async () => {
  const team = await Team.start();
  const { ask, info } = await proposing(team, 'ana', showingDenied);
  await ask('admin', 'approveProposal');
  const ana = await team.checkOut('ana', (edit) =>
    edit.describe('LogicalColumn:Dim - Customer.Credit Limit', 'In euros'),
  );
  await ana.merge({ dryRun: true, isShown: true });
  await team.publish('ben', (edit) => edit.rename('LogicalTable:Dim - Customer', 'Dim - Buyer'));
  expect(await ana.publish({ message: 'Mine', isShown: true })).toMatchObject({ version: 3 });
  expect(await info()).toMatchObject({ approvers: ['admin'], standing: { effects: { access: 'widens' } } });
});

test('an approval of a wider row filter does not count for one that a decision has typed, nor once that is published', async () => {
  const team = await Team.start();
  for (const name of ['eve', 'eli'])
    team.tokens[name] = (await team.client('admin').call('addUser', { name, role: 'admin' })).token;
  const below = (most) => (edit) => edit.filterRows('Analysts', 'Fact - Orders', `[Fact - Orders.Quantity] < ${most}`);
  await team.publish('admin', below(100), { projects: null });
  const { ask, info } = await proposing(team, 'admin', below(110), null);
  await ask('eve', 'approveProposal');
  await team.publish('admin', below(105), { projects: null });
  const [{ id }] = (await ask('eli', 'getProposal')).conflicts;
  const decide = (choice) => ask('eli', 'decideProposal', { decisions: [{ id, choice }] });
  expect((await decide({ take: 'ours' })).proposal.approvers).toEqual(['eve']);
  expect((await decide({ value: '1 = 1' })).proposal.lapsedApprovers).toEqual(['eve']);
  await ask('eli', 'publishProposal');
  expect(await info()).toMatchObject({ status: 'published', approvers: [] });
});

test('deciding a conflict does not count as having seen a new revision', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const says = terminalOf(team, 'lea');
  const { revise } = await proposing(team, 'ana', precision(71));
  await says(['proposal', 'show', 1], 0);
  await revise(adding('UNSEEN'));
  await team.publish('ben', precision(72));
  await says(['resolve', '--proposal', 1, '--all', '--take', 'mine'], 0);
  await says(['proposal', 'publish', 1], 2, 'no longer do what was shown');
});
