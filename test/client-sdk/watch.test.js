import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Checkout, watchCheckout } from '../../client-sdk/index.ts';
import { proposing, underReview } from '../support/review.js';
import { repositoryIn } from '../support/sample.js';
import { adding, editFolder, fileIn, precision, Team } from '../support/team.js';

/** `sees` waits for an event like the given one, and forgets it and all before it. */
async function watching(checkout) {
  const events = [];
  onTestFinished(await watchCheckout(checkout, (event) => events.push(event)));
  const sees = async (wanted) => {
    const matcher = expect.objectContaining(wanted);
    await expect.poll(() => events, { timeout: 30_000 }).toContainEqual(matcher);
    events.splice(0, events.findIndex((event) => matcher.asymmetricMatch(event)) + 1);
  };
  await sees({ type: 'lock' });
  return sees;
}

const like = (fields) => expect.objectContaining(fields);

test('each save shows the changes and the new errors, and a broken file does not end the watch', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  const sees = await watching(ana);
  const file = fileIn(ana.folder, repositoryIn(ana.folder).snapshot.paths('Variable')[0]);
  const good = readFileSync(file);
  writeFileSync(file, good.subarray(0, 100));
  await sees({ type: 'problem' });
  writeFileSync(file, `<<<<<<< HEAD\n${good}`);
  await sees({ type: 'problem', code: 'conflict-marker', hint: expect.stringContaining('mud merge3') });
  writeFileSync(file, good);
  editFolder(ana.folder, (editor) => editor.addLogicalColumn('Fact - Orders', 'Unmapped'));
  await sees({ type: 'status', changes: [like({ kind: 'added' })], findings: [like({ severity: 'error' })] });
});

test('it warns as soon as someone else edits, and then publishes, an object that was changed here', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', precision(71)), await team.checkOut('ben')];
  const [anaSees] = [await watching(ana), await watching(ben)];
  editFolder(ben.folder, precision(72));
  await anaSees({ type: 'overlap', overlap: like({ user: 'ben', checkout: ben.info.id }) });
  expect((await team.ask('vic', 'listCheckouts')).overlaps).toHaveLength(1);
  await ben.publish({ message: 'First' });
  await anaSees({ type: 'overlap', overlap: like({ user: 'ben', version: 2 }) });
  expect((await team.ask('vic', 'listCheckouts')).overlaps).toEqual([]);
});

test('it tells of the lock and of versions, and reconnects by itself', async () => {
  const team = await Team.start();
  const sees = await watching(await team.checkOut('ana'));
  await team.restart();
  await sees({ type: 'connection', isConnected: false });
  await sees({ type: 'connection', isConnected: true });
  const ben = await team.checkOut('ben', adding('FROM_BEN'));
  await ben.merge();
  await sees({ type: 'lock', lock: like({ holder: like({ user: 'ben' }) }) });
  await ben.publish({ message: 'Done' });
  await sees({ type: 'version', version: like({ version: 2, author: 'ben' }) });
  await sees({ type: 'lock', lock: like({ holder: null }) });
});

test('it tells a lead what waits for them, and an author what becomes of their proposal', async () => {
  const team = await underReview(await Team.start());
  const { ask, checkout } = await proposing(team, 'ana', adding('WATCHED'));
  const [anaSees, leaSees] = [await watching(checkout), await watching(await team.checkOut('lea'))];
  await leaSees({ type: 'waiting', proposal: like({ number: 1, waitsFor: 'review' }) });
  await ask('lea', 'approveProposal');
  await anaSees({ type: 'proposal', entry: like({ kind: 'approved', user: 'lea' }) });
  await anaSees({ type: 'waiting', proposal: like({ waitsFor: 'publishing' }) });
});

test('it warns when someone else gives a new object the same name', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', adding('TWICE')), await team.checkOut('ben', adding('twice'))];
  const [anaSees] = [await watching(ana), await watching(ben)];
  await expect.poll(async () => (await team.ask('vic', 'listCheckouts')).overlaps, { timeout: 30_000 }).toHaveLength(1);
  await ben.publish({ message: 'First' });
  await anaSees({ type: 'overlap', overlap: like({ user: 'ben', version: 2 }) });
});

test('a checkout below a folder such as .github is watched', async () => {
  const team = await Team.start();
  const ana = await Checkout.create(team.client('ana'), join(team.folder, '.github', '.mud-work'), {
    projects: ['Orders'],
  });
  const sees = await watching(ana);
  // The first may be found by the look that any watch starts with.
  for (const [change, changes] of [
    [adding('ONE'), [like({})]],
    [adding('TWO'), [like({}), like({})]],
  ]) {
    editFolder(ana.folder, change);
    await sees({ type: 'status', changes });
  }
});
