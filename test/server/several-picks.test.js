import { cpSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare } from '../../merge-engine/index.ts';
import { SCALE, SEED } from '../merge-engine/laws.js';
import { branched, branchedFrom } from '../support/branches.js';
import { shop } from '../support/merge-cases.js';
import { adding, has, precision, Team } from '../support/team.js';

const COLUMN = 'DISCOUNT_AMOUNT';
const derived = (name, formula) => (editor) => editor.addLogicalColumn('Fact - Orders', name, formula);
const numbersOf = ({ picked }) => picked.map(({ version, reason }) => `${version} ${reason}`);

async function promoting() {
  const rig = await branched('test');
  const publish = async (user, message, change) => (await rig.team.publish(user, change, { message })).version;
  return { ...rig, publish, pickAll: (input) => rig.team.ask('admin', 'pickVersion', { into: 'test', ...input }) };
}

test('several picks are one version, with their net changes and their authors, and a later merge asks nothing', async () => {
  const { team, publish, pickAll, merge, precisionOf } = await promoting();
  const first = await publish('ana', 'One', (editor) => [
    precision(71)(editor),
    adding('BRIEF')(editor),
    adding('KEPT')(editor),
  ]);
  await publish('ana', 'Unfinished', adding('UNFINISHED'));
  const last = await publish('ben', 'Two', (editor) => [precision(72)(editor), editor.delete('BRIEF')]);
  const outcome = await pickAll({ versions: [last, first] });
  expect([outcome.version, outcome.changes.length]).toEqual([5, 2]);
  expect((await team.versions({ at: 'test' }))[0]).toMatchObject({
    picks: last,
    pickedVersions: [first, last],
    parents: [1],
  });
  const authorsOf = async (object) => (await team.ask('vic', 'blame', { at: 'test', object })).entries[0];
  expect(await authorsOf('KEPT')).toMatchObject({ author: 'ana', version: first, broughtBy: { version: 5 } });
  expect(await authorsOf(`Fact_Orders.${COLUMN}`)).toMatchObject({ author: 'ben', version: last });
  expect(await merge('main', 'test')).toMatchObject({
    conflicts: [],
    changes: [{ object: { name: expect.stringContaining('UNFINISHED') } }],
  });
  expect([await precisionOf(COLUMN, 'test'), await team.problems()]).toEqual(['72', []]);
});

test('a conflict in a later pick leaves the earlier ones out too, and each of two over one value has its own id', async () => {
  const { team, commit, pickAll, precisionOf } = await promoting();
  const versions = [
    await commit('main', adding('FIRST')),
    await commit('main', precision(71)),
    await commit('main', precision(72)),
  ];
  await commit('test', precision(73));
  const decisions = [];
  for (const stoppedAt of versions.slice(1)) {
    const outcome = await pickAll({ versions, decisions });
    expect(outcome).toMatchObject({ version: null, stoppedAt, conflicts: [{ theirs: '73' }] });
    expect(has(await team.master('test'), 'FIRST')).toBe(false);
    decisions.push({
      id: outcome.conflicts[0].id,
      fingerprint: outcome.conflicts[0].fingerprint,
      choice: { take: 'theirs' },
    });
  }
  expect(decisions[0].id).not.toBe(decisions[1].id);
  expect((await pickAll({ versions, decisions })).decisions).toHaveLength(2);
  expect([await precisionOf(COLUMN, 'test'), await precisionOf('FIRST', 'test')]).toEqual(['73', '20']);
});

test("a ticket's number finds its versions and their reverts, no longer number, and nothing that was picked before", async () => {
  const { team, publish, commit, pickAll, precisionOf } = await promoting();
  await publish('ana', 'bi-12: Widen', precision(71));
  await publish('ana', 'BI-123: Another', adding('OTHER'));
  const regretted = await publish('ben', 'Add it (BI-12)', adding('REGRETTED'));
  await team.ask('admin', 'revertVersion', { version: regretted, message: 'Take it back' });
  const shown = await pickAll({ grep: 'BI-12', dryRun: true });
  expect([numbersOf(shown), shown.changes.length]).toEqual([['2 message', '4 message', '5 revert'], 1]);
  await pickAll({ grep: 'BI-12' });

  await commit('test', precision(await precisionOf(COLUMN, 1)));
  const again = await pickAll({ grep: 'BI-12' });
  expect(again).toMatchObject({ version: null, picked: [], incoming: 0 });
  await publish('ana', 'BI-12, one more', adding('MORE'));
  const stale = { grep: 'BI-12', shown: { head: again.head, fingerprint: again.fingerprint } };
  await expect(pickAll(stale)).rejects.toMatchObject({ code: 'other-input-than-shown' });
  await expect(pickAll({ grep: 'BI-1' })).rejects.toMatchObject({ code: 'no-matching-version' });
});

test('a pick can bring the versions that it needs, and those that these need', async () => {
  const { team, publish, pickAll } = await promoting();
  await publish('ana', 'Base', derived('Double', '2 * [Fact - Orders.Revenue]'));
  await publish('ana', 'Unrelated', adding('UNRELATED'));
  await publish('ana', 'Middle', derived('Fourfold', '2 * [Fact - Orders.Double]'));
  const version = await publish('ben', 'Top', derived('Eightfold', '2 * [Fact - Orders.Fourfold]'));
  expect((await team.mud('admin', 'pick', version, '--into', 'test')).stdout).toContain('--with-needed');
  expect(numbersOf(await pickAll({ version, withNeeded: true, dryRun: true }))).toEqual([
    '2 needed',
    '4 needed',
    '5 named',
  ]);
  const { stdout } = await team.mud('admin', 'pick', version, '--into', 'test', '--with-needed');
  expect(stdout).toContain('Version 6 brings versions 2, 4, 5 into test');
  expect(compare(await team.master('test'), await team.master())).toHaveLength(1);
});

const NAMES = ['A', 'B', 'C'];
const anyEdit = fc.record({ name: fc.constantFrom(...NAMES), kind: fc.constantFrom('set', 'set', 'delete', 'permit') });
const anyStory = fc.record({
  source: fc.array(fc.record({ edit: anyEdit, isPicked: fc.constantFrom(true, true, false) }), {
    minLength: 5,
    maxLength: 6,
  }),
  target: fc.array(anyEdit, { minLength: 1, maxLength: 2 }),
  later: anyEdit,
  prefer: fc.constantFrom('ours', 'theirs'),
});

test('several picks give what they give one by one, and so does a merge after them', {
  timeout: 300_000 * SCALE,
}, async () => {
  const reached = { stories: 0, decided: 0 };
  for (const { source, target, later, prefer } of fc.sample(anyStory, { seed: SEED, numRuns: 6 * SCALE })) {
    const { team, commit, pick } = await branchedFrom(shop, 'test');
    let value = 30;
    const edit = async (branch, { name, kind }) => {
      const isThere = has(await team.master(branch), name);
      return commit(branch, (editor) => {
        if (kind === 'permit')
          return editor.filterRows('Managers', 'LogicalTable:Sales', `[LogicalColumn:Revenue] > ${++value}`);
        if (!isThere) return editor.addPhysicalColumn('PhysicalTable:SALES', name);
        return kind === 'delete' ? editor.delete(`SALES.${name}`) : editor.set(`SALES.${name}`, { precision: ++value });
      });
    };
    const versions = [];
    for (const each of source) versions.push(...[await edit('main', each.edit)].filter(() => each.isPicked));
    for (const each of target) await edit('test', each);
    if (versions.length < 2) continue;
    await edit('main', later);
    // Each way has a server of its own, since a pick tells all branches of the twins that it finds.
    const other = await Team.prepare();
    await team.stop();
    rmSync(other.shared, { recursive: true });
    cpSync(team.shared, other.shared, { recursive: true });
    await Promise.all([team.serve(), other.serve()]);
    const differences = async () => compare(await team.master('test'), await other.master('test'));
    for (const version of versions) await pick(version, 'test', { prefer });
    const { decisions } = await other.ask('admin', 'pickVersion', { versions, into: 'test', prefer });
    expect(await differences()).toEqual([]);
    const asked = async (each) => {
      const merged = await each.ask('admin', 'mergeBranch', { source: 'main', into: 'test', prefer });
      return merged.decisions.map(({ object, summary }) => object.name + summary);
    };
    expect(await asked(other)).toEqual(await asked(team));
    expect(await differences()).toEqual([]);
    reached.stories++;
    reached.decided += Number(decisions.length > 0);
    await Promise.all([team.stop(), other.stop()]);
  }
  expect(Math.min(reached.stories - 2, reached.decided)).toBeGreaterThanOrEqual(2);
});

test('a text finds nothing that its branch has backed out: by reverting a merge, or a version that is needed', async () => {
  const { team, publish, pickAll, merge } = await promoting();
  await team.ask('admin', 'addBranch', { name: 'feature' });
  await team.publish('ana', adding('BACKED_OUT'), { branch: 'feature', message: 'BI-1' });
  await team.ask('admin', 'revertVersion', { version: (await merge('feature', 'main')).version, message: 'Back out' });
  await expect(pickAll({ grep: 'BI-1' })).rejects.toMatchObject({
    code: 'undone-with-others',
    data: { version: 2, by: 4 },
  });

  const version = await publish('ana', 'Groundwork', (editor) => [adding('BAD')(editor), precision(71)(editor)]);
  await publish('ana', 'BI-2', precision(72));
  await team.ask('admin', 'revertVersion', { version, message: 'Back out', prefer: 'theirs' });
  expect(numbersOf(await pickAll({ grep: 'BI-2', withNeeded: true }))).toEqual(['5 needed', '6 message', '7 revert']);
  expect(has(await team.master('test'), 'BAD')).toBe(false);
});

test('a text finds what came with a merge that was reverted, and not what came by a pick of a pick', async () => {
  const { team, publish, pickAll, merge } = await promoting();
  await team.ask('admin', 'addBranch', { name: 'live' });
  await publish('ana', 'BI-1', adding('FEATURE'));
  const { version } = await merge('main', 'test');
  await team.ask('admin', 'revertVersion', { version, branch: 'test' });
  expect(numbersOf(await pickAll({ grep: 'BI-1' }))).toEqual(['2 message']);
  await pickAll({ version: 5, into: 'live' });
  await team.publish('ana', (editor) => editor.delete('FEATURE'), { branch: 'live' });
  expect(await pickAll({ grep: 'BI-1', into: 'live' })).toMatchObject({ picked: [], version: null });
});

test('a text that only a merge has finds that merge, and a blank one finds nothing', async () => {
  const { team, pickAll } = await promoting();
  await team.ask('admin', 'addBranch', { name: 'BI-7' });
  await team.publish('ana', adding('FEATURE'), { branch: 'BI-7' });
  await team.ask('admin', 'mergeBranch', { source: 'BI-7', into: 'main' });
  expect(await pickAll({ grep: 'BI-7' })).toMatchObject({ picked: [{ version: 3 }], changes: [{ kind: 'added' }] });
  await expect(pickAll({ grep: ' ' })).rejects.toMatchObject({ kind: 'input' });
});

test("a pick's revert on one branch, and another ticket in a pick of several, do not reach a third by way of a merge", async () => {
  const { team, publish, pickAll, merge } = await promoting();
  await team.ask('admin', 'addBranch', { name: 'live' });
  const versions = [await publish('ana', 'BI-1', adding('FIRST')), await publish('ana', 'BI-2', adding('SECOND'))];
  const { version } = await pickAll({ versions });
  const promote = (input) => pickAll({ grep: 'BI-1', into: 'live', dryRun: true, ...input });
  expect(numbersOf(await promote({ from: 'test' }))).toEqual(['2 message']);
  await team.ask('admin', 'revertVersion', { version, branch: 'test', message: 'Not yet' });
  await merge('test', 'main');
  const outcome = await promote();
  expect([numbersOf(outcome), outcome.changes]).toMatchObject([['2 message'], [{ kind: 'added' }]]);
});

test('an edit that the target has undone together with the one before it is not taken for one that it has', async () => {
  const { team, publish, pickAll, merge, precisionOf } = await promoting();
  const versions = [await publish('ana', 'Groundwork', precision(71)), await publish('ana', 'BI-2', precision(72))];
  await team.ask('admin', 'revertVersion', { version: (await merge('main', 'test')).version, branch: 'test' });
  expect((await pickAll({ grep: 'BI-2' })).conflicts).toMatchObject([{ ours: '72', theirs: '12' }]);
  await pickAll({ versions });
  expect(await precisionOf(COLUMN, 'test')).toBe('72');
});
