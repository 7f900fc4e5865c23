import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../../merge-engine/index.ts';
import { changed } from '../support/changes.js';
import { edited } from '../support/edits.js';
import { repositoryIn, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, has, precision, run, saveInto, Team } from '../support/team.js';

const message = 'A change';

const describing = (editor) => editor.describe('Fact - Orders.Margin', 'Before freight');
const DESCRIBED = ['changed "Margin"'];

/** Opens a folder as an editor does. The function that it gives saves that model, with any edits, over the folder. */
function openEditor({ folder }) {
  let model = repositoryIn(folder);

  return (change) => {
    if (change) model = edited(model, change);
    saveInto(folder, model);
  };
}

/** ben's editor was opened before ana published, and his refresh has brought her change. */
async function refreshedUnderEditor(change = adding('FROM_ANA'), own = undefined) {
  const team = await Team.start();
  const ben = await team.checkOut('ben', own);
  const save = openEditor(ben);
  await team.publish('ana', change, { message: 'From ana' });
  await ben.refresh();
  return { team, ben, save };
}

/** ben has saved a model with a variable that his refresh had taken out of the subset. */
async function savedOverShrunkSubset() {
  const team = await Team.start();
  await team.publish('ana', (editor) => editor.addVariable('RATE', '1'));
  const ben = await team.checkOut('ben');
  const save = openEditor(ben);
  await team.ask('admin', 'editProject', { project: 'Orders', remove: { variables: ['RATE'] } });
  await ben.refresh();
  save(describing);
  return ben;
}

async function publishTaking(checkout, take) {
  const { conflicts } = await checkout.publish({ message });
  expect(conflicts).toMatchObject([{ kind: 'stale' }]);
  expect((await checkout.resolve([{ id: conflicts[0].id, choice: { take } }])).conflicts).toEqual([]);
  return checkout.publish({ message });
}

function changeState({ folder }, change) {
  const path = join(folder, '.mud', 'state.json');
  const state = JSON.parse(readFileSync(path, 'utf8'));
  change?.(state);
  writeFileSync(path, JSON.stringify(state));
  return state;
}

describe('a save over an update', () => {
  test('is one conflict, which names all that it puts back and who published that', async () => {
    const { team, ben, save } = await refreshedUnderEditor((edit) => [adding('FROM_ANA')(edit), precision(7)(edit)]);
    await team.publish('admin', (editor) => editor.describe('Fact_Orders.DISCOUNT_AMOUNT', 'Later'));
    save(describing);
    const { version, conflicts } = await ben.publish({ message });
    expect(version).toBeNull();
    expect(conflicts).toMatchObject([{ kind: 'stale', published: { author: 'ana', version: 2, message: 'From ana' } }]);
    expect(conflicts[0].choices.ours.effects).toMatchObject([
      { action: 'changes', object: { name: expect.stringContaining('DISCOUNT_AMOUNT') } },
      { action: 'deletes', object: { name: expect.stringContaining('FROM_ANA') } },
    ]);
    expect((await ben.merge({ dryRun: true })).conflicts).toEqual(conflicts);
  });

  test.each([
    ['a new column', adding('FROM_ANA')],
    ['a new value', precision(7)],
    [
      'a new table',
      (editor) => editor.addPresentationTable('PresentationCatalog:Orders', 'More', ['Fact - Orders.Cost']),
    ],
    ['a new variable', (editor) => editor.addVariable('RATE', '1')],
    ['a rename', (editor) => editor.rename('LogicalColumn:Fact - Orders.Cost', 'Outlay')],
    ['a new order', (editor) => editor.reorder('LogicalColumn:Fact - Orders.Margin', 0)],
    ['a deletion', (editor) => editor.delete('Order Measures.Margin')],
  ])("of %s keeps it when the master's side is taken, and publishes the real edit", async (_, change) => {
    const { team, ben, save } = await refreshedUnderEditor(change);
    save((editor) => editor.describe('LogicalColumn:Fact - Orders.Margin', 'Before freight'));
    const { decisions } = await publishTaking(ben, 'theirs');
    expect(decisions).toMatchObject([{ kind: 'stale', by: 'ben' }]);
    expect(changed(compare(await team.master(2), await team.master()))).toEqual(DESCRIBED);
    expect(compare(repositoryIn((await team.checkOut('ana')).folder), repositoryIn(ben.folder))).toEqual([]);
  });

  test('is published as an undoing when the own side is taken, with no warning and no second question', async () => {
    const { team, ben, save } = await refreshedUnderEditor();
    save(describing);
    expect(await publishTaking(ben, 'ours')).toMatchObject({ version: 3, findings: [] });
    expect(changed(compare(sample, await team.master()))).toEqual(DESCRIBED);
    save(precision(9));
    expect((await ben.publish({ message })).version).toBe(4);
  });

  test('with no edit of its own makes no version, and the folder gets the update back', async () => {
    const { ben, save } = await refreshedUnderEditor();
    save();
    expect((await publishTaking(ben, 'theirs')).version).toBeNull();
    expect(has(repositoryIn(ben.folder), 'FROM_ANA')).toBe(true);
  });

  test('is caught again when the editor still stays open', async () => {
    const { team, ben, save } = await refreshedUnderEditor();
    save(describing);
    await publishTaking(ben, 'theirs');
    save(adding('FROM_BEN'));
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(['added "FROM_BEN"']);
    expect(has(await team.master(), 'FROM_ANA')).toBe(true);
  });

  test('that a publish made is caught', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', adding('FROM_BEN'));
    const save = openEditor(ben);
    await team.publish('ana', adding('FROM_ANA'));
    await ben.publish({ message });
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('is caught though the file was published in between, as the update had left it', async () => {
    const { ben, save } = await refreshedUnderEditor(adding('FROM_ANA'), adding('FROM_BEN'));
    await ben.publish({ message });
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('does not delete an included table from the master', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben');
    const save = openEditor(ben);
    await ben.refresh({ include: ['STG_RETURNS'] });
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
    expect(has(repositoryIn(ben.folder), 'STG_RETURNS')).toBe(true);
  });

  test.each([
    ['changes a value twice', precision(7), precision(8)],
    ['adds a column and then changes it', adding('FROM_ANA'), (editor) => editor.set('FROM_ANA', { precision: 8 })],
    [
      'changes a column and then deletes it',
      (editor) => editor.describe('Order Measures.Margin', 'Going'),
      (editor) => editor.delete('Order Measures.Margin'),
    ],
  ])('is one conflict for two updates in a row, where a colleague %s', async (_, first, second) => {
    const { team, ben, save } = await refreshedUnderEditor(first);
    await team.publish('ana', second);
    await ben.refresh();
    save((editor) => editor.describe('LogicalColumn:Fact - Orders.Margin', 'Before freight'));
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('does not bring back a value that a decision replaced', async () => {
    const { ben, save } = await refreshedUnderEditor(precision(71), precision(72));
    await ben.resolve([{ id: (await ben.conflicts()).conflicts[0].id, choice: { take: 'theirs' } }]);
    await ben.refresh();
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('does not bring back the own twin of an object that the master had first', async () => {
    const { ben, save } = await refreshedUnderEditor(adding('TWIN'), adding('TWIN'));
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('is still caught after another refresh', async () => {
    const { team, ben, save } = await refreshedUnderEditor();
    save(describing);
    await team.publish('ana', adding('LATER'));
    await ben.refresh();
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('leaves a real edit of what the update deleted as a conflict of its own', async () => {
    const { ben, save } = await refreshedUnderEditor((editor) => editor.delete('Order Measures.Margin'));
    save((editor) => editor.describe('Order Measures.Margin', 'Wanted'));
    const [{ id }] = (await ben.publish({ message })).conflicts;
    expect((await ben.resolve([{ id, choice: { take: 'theirs' } }])).conflicts).toMatchObject([{ kind: 'deletion' }]);
  });

  test('comes before the count of deleted files', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben');
    const save = openEditor(ben);
    await team.publish('ana', (editor) => {
      for (let count = 0; count < 140; count++) editor.addVariable(`RATE_${count}`, '1');
    });
    await ben.refresh();
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('comes before the edge of a subset that has shrunk', async () => {
    const ben = await savedOverShrunkSubset();
    const [{ id }] = (await ben.publish({ message })).conflicts;
    await expect(ben.resolve([{ id, choice: { take: 'ours' } }])).rejects.toMatchObject({ kind: 'forbidden' });
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('is asked about by a refresh that the edge would otherwise refuse', async () => {
    const ben = await savedOverShrunkSubset();
    const [{ id, kind }] = (await ben.refresh()).conflicts;
    expect(kind).toBe('stale');
    await ben.resolve([{ id, choice: { take: 'theirs' } }]);
    expect((await ben.refresh()).conflicts).toEqual([]);
    expect(
      repositoryIn(ben.folder)
        .named('RATE')
        .map(({ name }) => name),
    ).not.toContain('RATE');
    expect(changed((await ben.publish({ message })).changes)).toEqual(DESCRIBED);
  });

  test('can be decided after a restart, and the decision lapses when more is put back', async () => {
    const { team, ben, save } = await refreshedUnderEditor((edit) => [adding('FROM_ANA')(edit), precision(7)(edit)]);
    editFolder(ben.folder, (editor) => editor.delete('FROM_ANA'));
    const [{ id }] = (await ben.publish({ message })).conflicts;
    await team.restart();
    expect((await ben.resolve([{ id, choice: { take: 'ours' } }])).decisions).toMatchObject([{ kind: 'stale' }]);
    save();
    expect((await ben.publish({ message })).conflicts).toMatchObject([{ id }]);
  });
});

describe('nothing is asked', () => {
  test("when one undoes one's own change, though its publish brought a colleague's to the same file", async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', adding('FROM_BEN'));
    await team.publish('ana', adding('FROM_ANA'));
    await ben.publish({ message });
    editFolder(ben.folder, (editor) => editor.delete('FROM_BEN'));
    expect(await ben.publish({ message })).toMatchObject({ version: 4, findings: [] });
  });

  test('once the file has been saved with the update in it, and published', async () => {
    const { ben } = await refreshedUnderEditor();
    editFolder(ben.folder, precision(9));
    await ben.publish({ message });
    editFolder(ben.folder, (editor) => editor.delete('FROM_ANA'));
    expect(await ben.publish({ message })).toMatchObject({ version: 4, findings: [] });
  });

  test('a week after the update', async () => {
    const { ben, save } = await refreshedUnderEditor();
    changeState(ben, ({ updates: [update] }) => {
      update.time = new Date(Date.now() - 7.1 * 24 * 3600_000).toISOString();
    });
    save();
    expect((await ben.publish({ message })).version).toBe(3);
    expect(changeState(ben).updates).toEqual([]);
  });

  test('of a checkout that keeps no account of its updates, which gets a warning', async () => {
    const { ben, save } = await refreshedUnderEditor();
    changeState(ben, (state) => delete state.updates);
    save();
    expect(await ben.publish({ message })).toMatchObject({
      version: 3,
      findings: [{ rule: 'takes-back', message: expect.stringContaining('ana did to it in version 2') }],
    });
  });
});

describe("a checkout's account of its updates", () => {
  test('moves with its originals into a new pack', async () => {
    const { ben, save } = await refreshedUnderEditor();
    const { pack } = changeState(ben);
    writeFileSync(join(ben.folder, '.mud', pack), Buffer.alloc(5_000_000), { flag: 'a' });
    await ben.refresh();
    expect(changeState(ben).pack).not.toBe(pack);
    save(describing);
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(DESCRIBED);
  });

  test('is not read once a release that keeps none has made a new pack', async () => {
    const { ben } = await refreshedUnderEditor();
    changeState(ben, ({ updates: [update] }) => {
      update.pack = 'gone.pack';
      for (const file of Object.values(update.files)) file.before = [3, 900];
    });
    editFolder(ben.folder, precision(9));
    expect((await ben.publish({ message })).version).toBe(3);
  });

  test.each(['steps saved', 'file replaced'])('has an update that was killed at "%s"', async (step) => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', adding('FROM_BEN'));
    const save = openEditor(ben);
    await team.publish('ana', adding('FROM_ANA'));
    const env = { ...team.environment('ben'), ...atStep({ step: `checkout: ${step}`, signal: 'SIGKILL' }) };
    expect((await run('mud', ['-C', ben.folder, 'refresh'], { env })).code).not.toBe(0);
    await ben.status();
    save();
    expect(changed((await publishTaking(ben, 'theirs')).changes)).toEqual(['added "FROM_BEN"']);
  });
});
