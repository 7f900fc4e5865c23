import { describe, expect, test } from 'vitest';
import { findObject } from '../../merge-engine/index.ts';
import { textOf } from '../../merge-engine/model/object.ts';
import { branched } from '../support/branches.js';
import { adding, editFolder, has } from '../support/team.js';

const clean = { conflicts: [], decisions: [] };
const widening = (precision) => (editor) => editor.set('Fact_Orders.TWIN', { precision });

describe('what two branches have added alike, under different ids', () => {
  const table = (editor) => editor.addPhysicalTable('DW', 'TWIN', ['CODE', 'SPARE']);
  const precisionIn = (repository, name) => textOf(repository.object(findObject(repository, name).id), '@precision');

  test('stays one object through later edits on both, and the branches come to agree', async () => {
    const { team, commit, merge, pick } = await branched('next');
    for (const branch of ['next', 'main']) await commit(branch, table);
    expect(await merge('next', 'main')).toMatchObject({ ...clean, changes: [] });
    await commit('main', (editor) => editor.rename('PhysicalTable:TWIN', 'RENAMED'));
    const widened = await commit('next', (editor) => editor.set('TWIN.CODE', { precision: 71 }));
    expect(await pick(widened, 'main', { dryRun: true })).toMatchObject({ ...clean, changes: [{ kind: 'changed' }] });
    await commit('next', (editor) => [editor.delete('TWIN.SPARE'), editor.addPhysicalColumn('TWIN', 'LATER')]);
    expect(await merge('next', 'main')).toMatchObject(clean);
    await commit('next', (editor) => editor.set('TWIN.LATER', { precision: 72 }));
    expect(await merge('main', 'next')).toMatchObject({ ...clean, changes: [{ kind: 'renamed' }] });
    expect(await merge('next', 'main')).toMatchObject({ ...clean, changes: [{ kind: 'changed' }] });
    expect(await team.ask('vic', 'compareVersions', { from: 'main', to: 'next' })).toMatchObject({ changes: [] });
    const main = await team.master();
    expect(['RENAMED.CODE', 'RENAMED.LATER'].map((name) => precisionIn(main, name))).toEqual(['71', '72']);
    expect(has(main, 'SPARE')).toBe(false);
    expect(await team.problems()).toEqual([]);
  });

  test('is no change when the source merges back, and troubles no open checkout or proposal', async () => {
    const { team, commit, merge, precisionOf } = await branched('next');
    for (const branch of ['next', 'main']) await commit(branch, adding('TWIN'));
    await merge('next', 'main');
    const open = await team.checkOut('ana', widening(71), ['Orders'], 'next');
    const proposing = await team.checkOut('ben', (editor) => editor.describe('TWIN', 'Proposed'), ['Orders'], 'next');
    const { proposal } = await proposing.propose({ message: 'A description' });
    const { version, changes } = await merge('main', 'next');
    expect(changes).toEqual([]);
    expect(await open.publish({ message: 'Wider' })).toMatchObject({ ...clean, version: version + 1 });
    expect(await team.ask('admin', 'publishProposal', { proposal: proposal.number })).toMatchObject(clean);
    expect(await precisionOf('TWIN', 'next')).toBe('71');
  });

  test('is not new in the notes from one branch to the other', async () => {
    const { team, commit, merge } = await branched('next');
    const showing = (editor) => editor.addPresentationColumn('Order Measures', 'Fact - Orders.Revenue', 'Takings');
    for (const branch of ['next', 'main']) await commit(branch, showing);
    await merge('next', 'main');
    expect((await team.mud('vic', 'notes', 'next', 'main')).stdout).not.toContain('Takings');
  });

  test.each([
    ['after the addition was picked', true],
    ['though the addition never was', false],
  ])('gets a picked edit, %s', async (_, isPicked) => {
    const { commit, merge, pick, precisionOf } = await branched('release');
    await commit('release', adding('TWIN'));
    const addition = await commit('main', adding('TWIN'));
    if (isPicked) expect(await pick(addition, 'release')).toMatchObject({ ...clean, changes: [], version: 4 });
    expect(await pick(await commit('main', widening(71)), 'release')).toMatchObject(clean);
    await commit('main', widening(72));
    expect(await merge('main', 'release')).toMatchObject(clean);
    expect(await precisionOf('TWIN', 'release')).toBe('72');
  });
});

describe('a column that lost a name conflict', () => {
  const net = (factor) => (editor) =>
    editor.addLogicalColumn('Fact - Orders', 'Net', `[Fact - Orders.Revenue] * ${factor}`);
  const renaming = (editor) => editor.rename('Fact - Orders.Net', 'Takings');
  async function expectBoth(team) {
    const formulaOf = async (object) =>
      (await team.ask('vic', 'getObject', { object })).properties.find(({ property }) => property === 'Expr').value;
    expect([await formulaOf('Net'), await formulaOf('Takings')]).toEqual(['Revenue * 0.9', 'Revenue * 0.8']);
  }

  test('in a branch merge is not the winner: its rename is asked about, and gives both', async () => {
    const { team, commit, merge } = await branched('next');
    await commit('next', net(0.8));
    await commit('main', net(0.9));
    await merge('next', 'main', { prefer: 'theirs' });
    await commit('next', renaming);
    expect((await merge('next', 'main', { prefer: 'ours' })).decisions).toMatchObject([{ theirs: 'not there' }]);
    await expectBoth(team);
  });

  test('on each branch, in a pick and in a merge, does not leave a later merge with neither', async () => {
    const { commit, merge, pick, team } = await branched('next');
    await commit('main', net(0.9));
    await pick(await commit('next', net(0.8)), 'main', { prefer: 'theirs' });
    await merge('main', 'next', { prefer: 'theirs' });
    expect((await merge('next', 'main', { prefer: 'ours' })).decisions).not.toEqual([]);
    expect(await team.ask('vic', 'compareVersions', { from: 'main', to: 'next' })).toMatchObject({ changes: [] });
  });

  test('in a review is not the winner either', async () => {
    const { team, commit } = await branched();
    const ana = await team.checkOut('ana', (editor) => [net(0.8)(editor), adding('MORE')(editor)]);
    const { number } = (await ana.propose({ message: 'Net' })).proposal;
    await commit('main', net(0.9));
    await team.mud('admin', 'resolve', '--proposal', number, '--all', '--take', 'master');
    await team.ask('admin', 'publishProposal', { proposal: number });
    editFolder(ana.folder, renaming);
    const { conflicts } = await ana.publish({ message: 'Under another name' });
    await ana.resolve(conflicts.map(({ id }) => ({ id, choice: { take: 'ours' } })));
    await ana.publish({ message: 'Under another name' });
    await expectBoth(team);
  });

  test.each(['ours', 'theirs'])(
    'is not asked about when the branch merges back, after a decision for %s',
    async (prefer) => {
      const { team, commit, merge } = await branched('next');
      await commit('next', net(0.8));
      await commit('main', net(0.9));
      expect((await merge('next', 'main', { prefer })).decisions).toHaveLength(1);
      expect(await merge('main', 'next')).toMatchObject(clean);
      expect(await team.ask('vic', 'compareVersions', { from: 'main', to: 'next' })).toMatchObject({ changes: [] });
    },
  );
});
