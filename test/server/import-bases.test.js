import { describe, expect, test } from 'vitest';
import { edited } from '../support/edits.js';
import { all, inWords, start } from '../support/imports.js';
import { withOtherIds } from '../support/other-ids.js';
import { sample } from '../support/sample.js';
import { adding, precision } from '../support/team.js';

const release2 = edited(sample, all(precision(71), adding('OF_2')), 'vendor 2');
const release3 = edited(release2, adding('OF_3'), 'vendor 3');
const deleting = (name) => (editor) => editor.delete(name);

describe('an import without a base', () => {
  test('does not start from an import that was reverted, or that has another name', async () => {
    const { team, bring } = await start();
    const { version } = await bring(release2, { base: sample });
    await expect(bring(release3, { name: 'other' })).rejects.toMatchObject({
      code: 'no-base',
      data: { names: ['vendor'] },
    });
    const { version: revert } = await team.ask('admin', 'revertVersion', { version });
    await expect(bring(release3)).rejects.toMatchObject({ code: 'no-base' });
    await team.ask('admin', 'revertVersion', { version: revert });
    expect(inWords(await bring(release3))).toEqual(['added "OF_3"']);
  });

  test('starts from an import that was picked, and not from one whose revert was', async () => {
    const { team, bring } = await start();
    await bring(release2, { base: sample });
    await team.ask('admin', 'addBranch', { name: 'up' });
    const { version } = await bring(release3, { into: 'up' });
    await team.ask('admin', 'pickVersion', { version, into: 'main' });
    const next = () => bring(edited(release3, adding('OF_4')), { dryRun: true });
    expect((await next()).base).toEqual({ kind: 'import', version });
    const revert = await team.ask('admin', 'revertVersion', { version, branch: 'up' });
    await team.ask('admin', 'pickVersion', { version: revert.version, into: 'main' });
    expect(inWords(await next())).toEqual(['added "OF_3"', 'added "OF_4"']);
  });

  test('starts from an import whose pick was reverted on a branch that is merged back', async () => {
    const { team, bring } = await start();
    await bring(release2, { base: sample });
    await team.ask('admin', 'addBranch', { name: 'test' });
    const { version } = await bring(release3);
    const picked = await team.ask('admin', 'pickVersion', { version, into: 'test' });
    await team.ask('admin', 'revertVersion', { version: picked.version, branch: 'test' });
    await team.ask('admin', 'mergeBranch', { source: 'test', into: 'main' });
    expect(inWords(await bring(edited(release3, deleting('OF_3'))))).toEqual(['deleted "OF_3"']);
  });

  test('does not choose between two that were made side by side', async () => {
    const { team, bring } = await start();
    await team.ask('admin', 'addBranch', { name: 'up' });
    await bring(release3, { base: sample, into: 'up' });
    await bring(release2, { base: sample });
    await team.ask('admin', 'mergeBranch', { source: 'up', into: 'main' });
    const release4 = edited(release3, deleting('OF_3'));
    await expect(bring(release4)).rejects.toMatchObject({ code: 'several-bases', data: { versions: [2, 3] } });
    expect(inWords(await bring(release4, { base: 2, name: 'vendor' }))).toEqual(['deleted "OF_3"']);
    expect(inWords(await bring(edited(release4, adding('OF_5'))))).toEqual(['added "OF_5"']);
  });
});

describe("an import's number as the base", () => {
  async function upgraded(copy, options) {
    const { team, bring } = await start();
    await team.publish('admin', all(deleting('STG_RETURNS'), adding('OURS')), { projects: null });
    await bring(copy, options);
    return { team, preview: (next, more) => bring(next, { base: 3, dryRun: true, ...more }) };
  }

  test('is its copy for one with other ids, however much that has in common with the version', async () => {
    const { team, preview } = await upgraded(withOtherIds(release2), { base: 1, equalize: true });
    const next = withOtherIds(edited(release3, deleting('STG_RETURNS')));
    expect(inWords(await preview(next, { equalize: true }))).toEqual(['added "OF_3"']);
    const exported = edited(await team.master(), deleting('OF_2'));
    expect(inWords(await preview(exported))).toEqual(['deleted "OF_2"']);
    await expect(preview(exported, { equalize: true })).rejects.toMatchObject({ code: 'unclear-base' });
  });

  test("is not guessed for one with the master's ids that could be of either, until its name says", async () => {
    const { team, preview } = await upgraded(release2, { base: 1 });
    expect(inWords(await preview(release3))).toEqual(['added "OF_3"']);
    const [next, exported] = [edited(release3, deleting('STG_RETURNS')), edited(await team.master(), deleting('OURS'))];
    for (const copy of [next, exported]) await expect(preview(copy)).rejects.toMatchObject({ code: 'unclear-base' });
    expect(inWords(await preview(next, { name: 'copy' }))).toEqual(['added "OF_3"']);
    expect(inWords(await preview(exported, { name: 'offline' }))).toEqual(['deleted "OURS"']);
  });
});

test.each([
  ['version', 1, 'copy'],
  ['repository', sample, 'vendor'],
])('a %s is not the base of two copies of one name, since undone changes would come again', async (_, base, name) => {
  const { team, bring } = await start();
  await bring(release2, { base });
  await team.publish('ana', deleting('OF_2'));
  await expect(bring(release3, { base })).rejects.toMatchObject({ code: 'base-already-used', data: { name } });
  expect(inWords(await bring(release3, { name }))).toEqual(['added "OF_3"']);
  expect(inWords(await bring(edited(sample, adding('OTHER')), { base, name: 'other' }))).toEqual(['added "OTHER"']);
});
