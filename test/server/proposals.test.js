import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportMaster } from '../../client-sdk/index.ts';
import { compare } from '../../merge-engine/index.ts';
import { SharedDirectory } from '../../server/storage/directory.ts';
import { backUp } from '../../server/upkeep/backup.ts';
import { poolList } from '../support/pool-list.js';
import { addLead, briefly, message, proposing, underReview } from '../support/review.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, has, precision, Team } from '../support/team.js';

const refused = (work, kind, text) =>
  expect(work).rejects.toMatchObject({ kind, message: expect.stringContaining(text) });
const deciding = (conflicts, take) => ({ decisions: conflicts.map(({ id }) => ({ id, choice: { take } })) });

test('each project needs its own approvals, which count only while their givers lead it', async () => {
  const team = await underReview(await Team.start());
  await addLead(team, 'lou', ['Logistics']);
  await team.ask('admin', 'editGrants', { project: 'Orders', add: ['ben'], lead: true });
  const { ask, info } = await proposing(team, 'ben', adding('BOTH'), ['Orders', 'Logistics']);
  await refused(ask('ben', 'approveProposal'), 'forbidden', 'your own');
  for (const operation of ['approveProposal', 'publishProposal', 'withdrawProposal'])
    await refused(ask('ana', operation), 'forbidden', 'ana may not');
  const { proposal } = await ask('lea', 'approveProposal');
  expect(proposal.lacking.approvals).toEqual([{ project: 'Logistics', count: 1, leads: ['lou'] }]);
  const waiting = () => Promise.all(['lea', 'lou', 'admin', 'ben'].map(async (user) => (await info(user)).waitsFor));
  expect(await waiting()).toEqual([null, 'review', 'review', null]);
  await refused(ask('admin', 'publishProposal'), 'forbidden', '1 more approval for "Logistics"');
  await ask('lou', 'approveProposal');
  expect(await waiting()).toEqual([null, null, null, 'publishing']);

  await team.ask('admin', 'editGrants', { project: 'Orders', remove: ['lea'], lead: true });
  await refused(ask('ben', 'publishProposal'), 'forbidden', '"Orders"');
  await ask('admin', 'approveProposal');
  const { version } = await ask('lou', 'publishProposal');
  expect(await team.ask('vic', 'getVersion', { version })).toMatchObject({
    author: 'ben',
    projects: ['Orders', 'Logistics'],
    proposal: { number: 1, approvers: ['lou', 'admin'], publisher: 'lou' },
  });
  expect(await team.problems()).toEqual([]);
});

test('an approval and a verdict are of one revision, and a later failure takes a pass back', async () => {
  const team = await underReview(await Team.start(), { tests: ['oracle-check'] });
  const { ask, info, revise } = await proposing(team, 'ana', adding('SEEN'));
  const verdict = (passed, revision) => ask('admin', 'giveVerdict', { test: 'Oracle-Check', passed, revision });
  await ask('lea', 'approveProposal', { revision: 1 });
  await verdict(true, 1);
  expect((await revise(precision(71))).proposal).toMatchObject({ number: 1, revision: 2, approvers: [], verdicts: [] });
  await refused(ask('lea', 'approveProposal', { revision: 1 }), 'input', 'is at revision 2');
  await refused(verdict(true, 1), 'input', 'is at revision 2');
  await ask('lea', 'approveProposal', { revision: 2 });
  await verdict(true);
  await verdict(false);
  await refused(ask('ana', 'publishProposal'), 'forbidden', 'oracle-check, which it has failed');
  expect((await info()).waitsFor).toBe('mending');
  await verdict(true);
  expect((await ask('ana', 'publishProposal')).version).toBe(2);
});

test('nothing but a reviewed proposal lets a developer change a protected branch', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', adding('QUEUED')), await team.checkOut('ben', adding('HELD'))];
  const early = await proposing(team, 'ana', adding('EARLY'));
  await ben.merge();
  const queued = [ana.publish({ message }), early.ask('ana', 'publishProposal')].map((work) =>
    refused(work, 'forbidden', ''),
  );
  await expect.poll(async () => (await team.ask('vic', 'getLock')).queue, { timeout: 30_000 }).toHaveLength(2);
  await underReview(team, { approvals: 2 });
  await refused(ben.publish({ message }), 'forbidden', 'is protected');
  await ben.propose({ message });
  await Promise.all(queued);
  expect(existsSync(team.lockFile)).toBe(false);
  await refused(team.publish('admin', adding('ALL'), { projects: null }), 'forbidden', 'is protected');

  expect(await team.ask('admin', 'protectBranch', { name: 'MAIN', tests: ['a'] })).toMatchObject({ approvals: 2 });
  for (let twice = 0; twice < 2; twice++) await early.ask('lea', 'approveProposal', { text: 'Fine' });
  await refused(early.ask('lea', 'publishProposal'), 'forbidden', '1 more approval');
  expect(await team.versions()).toHaveLength(1);
  await team.ask('admin', 'unprotectBranch', { name: 'main' });
  expect((await ana.publish({ message })).version).toBe(2);
});

test("a lead's decision keeps the approvals, the author's drops them, and the version names who decided", async () => {
  const team = await underReview(await Team.start());
  const all = [];
  for (const size of [71, 72, 73]) all.push(await proposing(team, 'ana', precision(size)));
  const [first, second, third] = all;
  for (const { ask } of all) await ask('lea', 'approveProposal');
  await first.ask('ana', 'publishProposal');
  const { proposals } = await team.ask('ana', 'listProposals', { which: 'waiting' });
  expect(proposals.map(({ standing, waitsFor }) => `${standing.state} ${waitsFor}`)).toEqual(
    Array(2).fill('conflicts mending'),
  );
  const { conflicts, version: none } = await second.ask('lea', 'publishProposal');
  expect([none, conflicts[0].published.version, existsSync(team.lockFile)]).toEqual([null, 2, false]);
  expect(briefly((await second.ask('vic', 'getProposal')).changes)).toEqual(['changed DISCOUNT_AMOUNT']);
  await refused(exportMaster(team.client('admin'), team.newFolder(), { proposal: 2 }), 'input', 'has conflicts');
  await refused(second.ask('ben', 'decideProposal', deciding(conflicts, 'ours')), 'forbidden', 'ben may not');
  await second.ask('lea', 'decideProposal', deciding(conflicts, 'ours'));
  const { version } = await second.ask('ana', 'publishProposal');
  expect((await team.ask('vic', 'getVersion', { version })).decisions).toMatchObject([{ by: 'lea' }]);

  const own = await third.ask(
    'ana',
    'decideProposal',
    deciding((await third.ask('ana', 'getProposal')).conflicts, 'theirs'),
  );
  expect(own.proposal).toMatchObject({ revision: 2, approvers: [], standing: { state: 'empty' } });
  await refused(third.ask('ana', 'publishProposal'), 'forbidden', 'approval');
  expect(await third.land()).toMatchObject({ version: null, proposal: { status: 'published' } });
  expect(await third.checkout.refresh()).toMatchObject({ conflicts: [] });
  expect((await third.checkout.status()).changes).toEqual([]);
});

test('an edit that its reviewers were not shown is not published when a revert gives it effect', async () => {
  const team = await Team.start();
  const shared = await proposing(team, 'ana', (editor) => [adding('TWIN')(editor), adding('SHOWN')(editor)]);
  const overruled = await proposing(team, 'ana', (editor) => [precision(71)(editor), adding('ALSO')(editor)]);
  const { version } = await team.publish('ben', (editor) => [adding('TWIN')(editor), precision(72)(editor)]);
  await underReview(team);
  const { conflicts } = await overruled.ask('lea', 'getProposal');
  for (const take of ['theirs', 'ours', 'theirs']) {
    const { proposal } = await overruled.ask('lea', 'decideProposal', deciding(conflicts, take));
    expect(proposal.standing.state).toBe('clean');
  }
  expect(briefly((await shared.ask('lea', 'getProposal')).changes)).toEqual(['added SHOWN']);
  for (const { ask } of [shared, overruled]) await ask('lea', 'approveProposal');
  await team.ask('admin', 'revertVersion', { version });
  await team.restart();
  await refused(shared.ask('ana', 'publishProposal'), 'input', 'TWIN');
  await refused(overruled.ask('ana', 'publishProposal'), 'input', 'DISCOUNT_AMOUNT');
  expect(await shared.info()).toMatchObject({ standing: { state: 'refused' }, waitsFor: 'mending' });
  expect((await shared.revise()).proposal).toMatchObject({ revision: 2, approvers: [] });
  expect(briefly((await shared.land()).changes)).toEqual(['added SHOWN', 'added TWIN']);
});

test('after a publish, a proposal is merged only if it is shown, and then once', async () => {
  const team = await Team.start({ memoryGuard: { diagnostics: true } });
  for (const name of ['FIRST', 'SECOND']) await proposing(team, 'ana', adding(name));
  const shared = await proposing(team, 'ben', (editor) => [adding('TWIN')(editor), adding('SHOWN')(editor)]);
  await team.publish('ana', adding('TWIN'));
  const merges = () => team.log.filter(({ job }) => job === 'mergeWork').length;
  const before = merges();
  expect(await team.ask('admin', 'countProposals')).toEqual({ open: 3, waiting: 3 });
  expect(await team.ask('vic', 'countProposals')).toEqual({ open: 3, waiting: 0 });
  expect(merges()).toBe(before);
  for (const user of ['admin', 'vic']) expect((await shared.info(user)).standing.state).toBe('clean');
  expect(await team.ask('admin', 'listProposals', { which: 'waiting', limit: 1 })).toMatchObject({
    proposals: [{ number: shared.number, standing: { state: 'clean' } }],
    more: true,
  });
  await shared.ask('admin', 'approveProposal');
  expect(await team.ask('ben', 'countProposals')).toEqual({ open: 3, waiting: 1 });
  expect(merges()).toBe(before + 1);
});

test('proposing stops where publishing would, and keeps the decisions that let it go on', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  expect(await ana.propose({ message })).toMatchObject({ proposal: null, changes: [] });
  editFolder(ana.folder, (editor) => editor.addLogicalColumn('Fact - Orders', 'Unmapped'));
  expect(await ana.propose({ message })).toMatchObject({ proposal: null, findings: [{ severity: 'error' }] });
  await ana.discard();
  editFolder(ana.folder, precision(71));
  await team.publish('ben', precision(72));
  const { conflicts, proposal } = await ana.propose({ message });
  expect([proposal, (await ana.conflicts()).checkout.stopped.action]).toEqual([null, 'propose']);
  await ana.resolve(deciding(conflicts, 'ours').decisions);
  for (const revision of [1, 2])
    expect(await ana.propose({ message })).toMatchObject({ proposal: { revision }, decisions: [{ by: 'ana' }] });
  expect((await ana.status()).conflicts).toEqual([]);
});

test('a review shows who gains and loses access, what answers otherwise, and which names break', async () => {
  const team = await Team.start();
  const [MARGIN, REVENUE] = ['Margin', 'Revenue'].map((name) => `Orders.Order Measures.${name}`);
  await team.publish('admin', (editor) => editor.permit(editor.addRole('Interns'), MARGIN, 'none'), { projects: null });
  const edits = (editor) => {
    editor.permit('Interns', MARGIN);
    editor.permit('Interns', REVENUE, 'none');
    editor.aggregate('LogicalColumn:Fact - Orders.Cost', 'MAX');
    editor.rename('Orders.Order Measures.Bags Ordered', 'Units', { alias: false });
  };
  const { ask } = await proposing(team, 'admin', edits, null);
  const { gains, losses, affected, findings } = await ask('vic', 'getProposal');
  const access = (all) => all.map(({ who, right, object }) => `${who.name} ${right} ${object.name}`);
  expect(access(gains)).toContain('"Interns" read "Orders"."Order Measures"."Margin"');
  expect(access(losses)).toContain('"Interns" read "Orders"."Order Measures"."Revenue"');
  expect(access(losses).join()).not.toContain('Margin');
  expect(affected[0].columns.map(({ name }) => name)).toContain('"Orders"."Order Measures"."Margin"');
  expect(findings).toMatchObject([
    { rule: 'breaks-analyses', object: { name: expect.stringContaining('Bags Ordered') } },
  ]);
});

test("threads outlast a revision, and what changed since one leaves out other people's work", async () => {
  const team = await Team.start();
  const { ask, checkout, revise } = await proposing(team, 'ana', adding('ASKED_ABOUT'));
  const text = '<b>Why</b>?\n=1+1';
  const { comment } = await ask('ben', 'commentOnProposal', { text, object: 'asked_about' });
  await refused(ask('ben', 'commentOnProposal', { text, object: 'Nothing so named' }), 'not-found', 'Nothing so');
  await refused(ask('ben', 'commentOnProposal', { text, replyTo: 1 }), 'not-found', 'no comment 1');
  await team.publish('ben', adding('FROM_BEN'));
  await checkout.refresh();
  await revise((editor) => [editor.rename('ASKED_ABOUT', 'RENAMED'), precision(71)(editor)]);
  const { comment: reply } = await ask('ana', 'commentOnProposal', { text: 'Renamed', replyTo: comment.id });
  expect(reply).toMatchObject({ thread: comment.id, revision: 2, object: comment.object });
  const { entries, changes } = await ask('vic', 'getProposal');
  expect(entries).toContainEqual({ ...comment, text });
  expect(changes.map(({ object }) => object.id)).toContain(comment.object.id);
  const since = await ask('vic', 'compareRevisions', { since: 1 });
  expect(briefly(since.changes)).toEqual(['changed DISCOUNT_AMOUNT', 'renamed RENAMED']);
  expect((await ask('vic', 'getProposalPatch', { revision: 1 })).xudml).toContain('ASKED_ABOUT');
  await refused(ask('vic', 'getProposalPatch', { revision: 3 }), 'not-found', 'no revision 3');
  for (const filter of ['branch', 'author'])
    await refused(team.ask('vic', 'listProposals', { [filter]: 'misspelt' }), 'not-found', 'misspelt');
});

test('a proposal outlives its checkout and a backup, and nothing of it leaks a local password', async () => {
  const team = await Team.start();
  const [pool] = sample.ofType('ConnectionPool').filter(({ name }) => /Warehouse|Query/i.test(name));
  const edits = (editor) => [adding('KEPT')(editor), editor.set(pool.id, { password: 'LOCAL5ECRET' })];
  const { ask, checkout } = await proposing(team, 'ana', edits);
  await checkout.discard({ close: true });
  const copy = join(team.folder, 'copy');
  await backUp(SharedDirectory.open(team.shared), copy);
  await team.stop();
  team.shared = copy;
  await team.serve();
  const shown = [await ask('vic', 'getProposal'), await ask('vic', 'getProposalPatch')];
  expect(shown[0].withheld).toHaveLength(1);
  expect(JSON.stringify(shown)).not.toContain('LOCAL5ECRET');
  const other = await team.checkOut('ben');
  expect(briefly((await other.apply(Buffer.from(shown[1].xudml))).changes)).toEqual(['added KEPT']);
  const folder = team.newFolder();
  await exportMaster(team.client('admin'), folder, { proposal: 1 });
  await ask('ana', 'publishProposal');
  expect(briefly(compare(sample, await team.master()))).toEqual(['added KEPT']);
  expect(compare(repositoryIn(folder), await team.master())).toEqual([]);
});

test('a declined proposal opens again under its number, a withdrawn one does not, and a branch keeps its open ones', async () => {
  const team = await underReview(await Team.start());
  const { ask, checkout, revise } = await proposing(team, 'ana', adding('MINE'));
  await ask('lea', 'approveProposal');
  await ask('lea', 'declineProposal', { text: 'Not yet' });
  await refused(ask('ana', 'publishProposal'), 'input', 'has been declined');
  expect((await revise()).proposal).toMatchObject({ number: 1, status: 'open', approvers: [] });
  await ask('ana', 'withdrawProposal');
  expect(briefly((await ask('vic', 'getProposal')).changes)).toEqual(['added MINE']);
  expect(briefly((await checkout.status()).changes)).toEqual(['added MINE']);
  expect((await revise()).proposal).toMatchObject({ number: 2, revision: 1 });

  await team.ask('admin', 'addBranch', { name: 'next' });
  const onNext = await team.checkOut('ana', adding('NEXT'), undefined, 'next');
  await onNext.propose({ message });
  await onNext.discard({ close: true });
  await refused(team.ask('admin', 'removeBranch', { name: 'next' }), 'input', '1 open proposal: 3');
  await team.ask('ana', 'publishProposal', { proposal: 3 });
  expect([has(await team.master('next'), 'NEXT'), has(await team.master(), 'NEXT')]).toEqual([true, false]);
});

test('with a master put back from an older copy, proposals open again, and no merge or patch starts from other content', async () => {
  const team = await Team.prepare();
  const [git, older] = [join(team.shared, 'main.git'), join(team.folder, 'older.git')];
  cpSync(git, older, { recursive: true });
  await team.serve();
  const first = await proposing(team, 'ana', adding('FIRST'));
  await first.land();
  const second = await proposing(team, 'ben', adding('SECOND'));
  await team.ask('admin', 'setEnvironment', { environment: 'live', poolList: JSON.stringify(poolList(sample)) });
  await team.ask('admin', 'markDeployed', { environment: 'live', version: 2 });
  await team.stop();
  rmSync(git, { recursive: true });
  cpSync(older, git, { recursive: true });
  await team.serve();
  await team.publish('ben', precision(71));
  expect((await first.ask('ana', 'publishProposal')).version).toBe(3);
  expect(has(await team.master(), 'FIRST')).toBe(true);
  await refused(team.ask('admin', 'makeDeploymentPatch', { environment: 'live' }), 'input', 'backup');
  expect((await second.info()).standing).toMatchObject({
    state: 'refused',
    refusal: expect.stringContaining('backup'),
  });
});
