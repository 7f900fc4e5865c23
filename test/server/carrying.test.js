import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { adding, precision } from '../support/team.js';

const COLUMN = 'DISCOUNT_AMOUNT';
const deleting = (name) => (editor) => editor.delete(name);
const derived = (name, formula) => (editor) => editor.addLogicalColumn('Fact - Orders', name, formula);
const clean = { conflicts: [], decisions: [] };

test('a conflict of branches names who published the other side, and is decided from a file, once', async () => {
  const { team, commit, merge, precisionOf } = await branched('next');
  await commit('next', precision(71));
  await team.publish('ben', precision(72));
  const file = join(team.folder, 'decisions.json');
  const merging = ['branch', 'merge', 'next', '--into', 'main', '--decisions', file];
  expect(await team.mud('admin', ...merging)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/next +71\s+main +72 +ben, version 3/),
  });
  await team.mud('admin', 'resolve', '--all', '--value', '73', '--decisions', file);
  expect(await team.mud('admin', ...merging)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Version 4 brings 1 version of next/),
  });
  await commit('next', adding('LATER'));
  expect(await merge('next', 'main')).toMatchObject(clean);
  expect(await merge('main', 'next')).toMatchObject(clean);
  expect(await precisionOf(COLUMN, 'next')).toBe('73');
});

test('a merge that changes nothing is recorded, so that the next edit is no conflict', async () => {
  const { commit, merge } = await branched('next');
  for (const branch of ['main', 'next']) await commit(branch, precision(71));
  expect(await merge('next', 'main')).toMatchObject({ version: 4, changes: [] });
  await commit('main', precision(72));
  await commit('next', adding('LATER'));
  expect(await merge('next', 'main')).toMatchObject({ ...clean, changes: [{ kind: 'added' }] });
});

test('a reverted merge is told of in both directions, and reverting the revert brings it back', async () => {
  const { commit, merge, revert, precisionOf } = await branched('next');
  await commit('next', precision(71));
  const { version: merged } = await merge('next', 'main');
  const { version: by } = await revert(merged);
  const reverted = [{ merge: merged, by }];
  expect(await merge('next', 'main')).toMatchObject({ version: null, reverted });
  expect(await merge('main', 'next', { dryRun: true })).toMatchObject({ reverted });
  await revert(by);
  expect((await merge('next', 'main')).reverted).toEqual([]);
  expect(await precisionOf(COLUMN)).toBe('71');
});

test('a revert arrives by way of a branch that got it together with what it undoes', async () => {
  const { commit, merge, revert, precisionOf } = await branched('next', 'other');
  const [before, version] = [await precisionOf(COLUMN), await commit('next', precision(71))];
  await merge('next', 'main');
  await revert(version, 'next');
  await merge('next', 'other');
  expect(await merge('other', 'main')).toMatchObject(clean);
  expect(await precisionOf(COLUMN)).toBe(before);
});

describe('after merges crosswise', () => {
  /** Each branch has merged what the other was before. */
  async function crossed(ofNext, ofMain, preferInMain, preferInNext) {
    const rig = await branched('next');
    const [next, main] = [await rig.commit('next', ofNext), await rig.commit('main', ofMain)];
    await rig.merge(next, 'main', { prefer: preferInMain });
    await rig.merge(main, 'next', { prefer: preferInNext });
    return rig;
  }

  test('each side may take back what either ancestor did', async () => {
    const { commit, merge, precisionOf } = await crossed(adding('OF_NEXT'), adding('OF_MAIN'));
    await commit('next', deleting('OF_MAIN'));
    await commit('main', deleting('OF_NEXT'));
    expect(await merge('next', 'main')).toMatchObject(clean);
    expect([await precisionOf('OF_MAIN'), await precisionOf('OF_NEXT')]).toEqual([undefined, undefined]);
  });

  test('what both decided alike is not asked again', async () => {
    const { commit, merge, precisionOf } = await crossed(precision(71), precision(72), 'ours', 'theirs');
    await commit('next', precision(73));
    expect(await merge('next', 'main')).toMatchObject(clean);
    expect(await precisionOf(COLUMN)).toBe('73');
  });

  const named = (formula) => derived('Rival', `${formula} * [Fact - Orders.Revenue]`);
  test.each([
    ['property', 'property', precision(71), precision(72)],
    ['name', 'deletion', named(2), named(3)],
    [
      'deletion',
      'deletion',
      deleting('Fact - Orders.Margin'),
      (editor) => editor.describe('Fact - Orders.Margin', 'Kept'),
    ],
  ])('a %s that they decided differently is asked, as a %s', async (_, kind, ofNext, ofMain) => {
    const { merge } = await crossed(ofNext, ofMain, 'theirs', 'theirs');
    for (const [source, target] of [
      ['next', 'main'],
      ['main', 'next'],
    ])
      expect((await merge(source, target)).conflicts.map((conflict) => conflict.kind)).toContain(kind);
  });
});
