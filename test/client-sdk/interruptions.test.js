import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, findObject } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { repositoryIn, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, fileIn, has, precision, run, Team } from '../support/team.js';

const message = 'A change';
const TABLE = sample.fileOf(findObject(sample, 'PhysicalTable:Fact_Orders').id).path;
const names = (changes) => changes.map(({ object }) => object.name.split('.').at(-1));

/** ana has added MINE. Since her checkout, ben has changed the same file, and two more. */
async function behind() {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  await team.publish('ben', (editor) => {
    editor.addPhysicalColumn('Fact_Orders', 'THEIRS');
    editor.addVariable('RATE', '1');
    editor.describe('Fact - Orders', 'New');
  });
  const interfering = (interference, ...args) =>
    run('mud', ['-C', ana.folder, ...args], { env: { ...team.environment('ana'), ...atStep(interference) } });
  return { team, ana, interfering };
}

const REWRITING = ['reply received', 'staged', 'steps saved', 'file replaced'];

test.each(['publish announced', ...REWRITING])('a publish that is killed at "%s" can be repeated', async (step) => {
  const { team, ana, interfering } = await behind();
  expect((await interfering({ step: `checkout: ${step}`, signal: 'SIGKILL' }, 'publish', '-m', message)).code).not.toBe(
    0,
  );
  await ana.publish({ message });
  expect(await team.versions()).toMatchObject([{ version: 3, changeCount: 1 }, {}, {}]);
  expect(compare(repositoryIn((await team.checkOut('ben')).folder), repositoryIn(ana.folder))).toEqual([]);
});

test.each(REWRITING)('a refresh that is killed at "%s" leaves only the own edits to publish', async (step) => {
  const { ana, interfering } = await behind();
  expect((await interfering({ step: `checkout: ${step}`, signal: 'SIGKILL' }, 'refresh')).code).not.toBe(0);
  expect(names((await ana.status()).changes)).toEqual(['"MINE"']);
  expect(names((await ana.publish({ message })).changes)).toEqual(['"MINE"']);
  expect(has(repositoryIn(ana.folder), 'THEIRS')).toBe(true);
});

test.each(
  ['publish', 'refresh'].flatMap((command) => ['reply received', 'steps saved'].map((step) => [command, step])),
)('a file that is saved during a %s, at "%s", is not overwritten, and is merged next time', async (command, step) => {
  const { team, ana, interfering } = await behind();
  const file = fileIn(ana.folder, TABLE);
  const text = Buffer.from(edited(repositoryIn(ana.folder), adding('MEANWHILE')).file(TABLE).bytes).toString();
  const args = command === 'publish' ? [command, '-m', message] : [command];
  expect((await interfering({ step: `checkout: ${step}`, file, text }, ...args)).stdout).toContain('saved meanwhile');
  expect(readFileSync(file, 'utf8')).toBe(text);
  await ana.publish({ message });
  for (const repository of [await team.master(), repositoryIn(ana.folder)])
    expect(['MINE', 'THEIRS', 'MEANWHILE'].filter((name) => !has(repository, name))).toEqual([]);
});

test.each(['Fact_Orders', 'Dim_Customer'])(
  'an edit to a column that a refresh moves out of Fact_Orders survives when %s is saved meanwhile',
  async (table) => {
    const team = await Team.start();
    await team.publish('ben', adding('MOVING'));
    const ana = await team.checkOut('ana', (editor) => editor.set('MOVING', { precision: 72 }));
    await team.publish('ben', (editor) => editor.move('MOVING', 'PhysicalTable:Dim_Customer'));
    const { path } = sample.fileOf(findObject(sample, `PhysicalTable:${table}`).id);
    const saved = edited(repositoryIn(ana.folder), (editor) => editor.addPhysicalColumn(table, 'MEANWHILE'));
    const [file, text] = [fileIn(ana.folder, path), Buffer.from(saved.file(path).bytes).toString()];
    const env = { ...team.environment('ana'), ...atStep({ step: 'checkout: reply received', file, text }) };
    expect((await run('mud', ['-C', ana.folder, 'refresh'], { env })).stdout).toContain('saved meanwhile');
    const { changes } = await ana.publish({ message });
    expect(changes.map(({ object }) => object.name.split('.').slice(-2).join('.')).sort()).toEqual(
      ['"Dim_Customer"."MOVING"', `"${table}"."MEANWHILE"`].sort(),
    );
    expect(compare(repositoryIn((await team.checkOut('ben')).folder), repositoryIn(ana.folder))).toEqual([]);
  },
);

test.each([[null], [['Orders']]])(
  'a checkout of %j whose update was put off is as it was, and gets all of it next time',
  async (projects) => {
    const team = await Team.start();
    const admin = await team.checkOut('admin', adding('MINE'), projects);
    const pool = sample
      .ofType('ConnectionPool')
      .find(({ parent }) => parent === findObject(sample, 'Database:Warehouse').id);
    const moving = (editor) => [
      adding('THEIRS')(editor),
      editor.set(`ConnectionPool:Warehouse.${pool.name}`, { dataSource: 'moved' }),
    ];
    await team.publish('admin', moving, { projects: null, withConnections: true });
    const saved = edited(repositoryIn(admin.folder), adding('MEANWHILE'));
    const [file, text] = [fileIn(admin.folder, TABLE), Buffer.from(saved.file(TABLE).bytes).toString()];
    const env = { ...team.environment('admin'), ...atStep({ step: 'checkout: steps saved', file, text }) };
    const { stdout } = await run('mud', ['-C', admin.folder, 'publish', '-m', message, '--json'], { env });
    expect(JSON.parse(stdout)).toMatchObject({ version: 3, checkoutVersion: 1, rewritten: 0, skipped: [TABLE] });
    expect(names((await admin.status()).changes)).toEqual(['"MEANWHILE"']);
    expect(await admin.publish({ message })).toMatchObject({ version: 4, checkoutVersion: 4, withheld: [] });
    const fresh = await team.checkOut('admin', undefined, projects);
    expect(compare(repositoryIn(fresh.folder), repositoryIn(admin.folder))).toEqual([]);
  },
);

test('a file that is saved once the first has been replaced is not overwritten, and is merged next time', async () => {
  const { team, ana, interfering } = await behind();
  const file = fileIn(ana.folder, TABLE);
  const text = Buffer.from(edited(repositoryIn(ana.folder), adding('MEANWHILE')).file(TABLE).bytes).toString();
  const { stdout } = await interfering({ step: 'checkout: file replaced', file, text }, 'refresh', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ checkoutVersion: 2, skipped: [TABLE] });
  await ana.publish({ message });
  for (const repository of [await team.master(), repositoryIn(ana.folder)])
    expect(['MINE', 'THEIRS', 'MEANWHILE'].filter((name) => !has(repository, name))).toEqual([]);
});

const LOST_REPLY = { step: 'checkout: reply received', signal: 'SIGKILL' };

test('discarding after a publish whose reply was lost does not undo that publish', async () => {
  const { team, ana, interfering } = await behind();
  await interfering(LOST_REPLY, 'publish', '-m', message);
  editFolder(ana.folder, adding('DISCARDED'));
  await ana.discard();
  expect((await ana.publish({ message })).changes).toEqual([]);
  const master = await team.master();
  expect(['MINE', 'THEIRS', 'DISCARDED'].filter((name) => has(master, name))).toEqual(['MINE', 'THEIRS']);
});

test('what an unconfirmed publish sent is still known after the originals have been packed anew', async () => {
  const { team, ana, interfering } = await behind();
  editFolder(ana.folder, (editor) => editor.describe('PhysicalTable:Fact_Orders', 'long '.repeat(400_000)));
  await interfering(LOST_REPLY, 'publish', '-m', message);
  await team.stop();
  expect(await ana.restore('MINE')).toMatchObject({ isPublishUnanswered: true });
  await team.serve();
  expect(names((await ana.publish({ message })).changes)).toEqual(['"MINE"']);
  expect(has(await team.master(), 'MINE')).toBe(false);
});

test('a decision is remembered when the reply to its refresh is lost', async () => {
  const { team, ana, interfering } = await behind();
  editFolder(ana.folder, precision(72));
  await team.publish('ben', precision(71));
  const [{ id }] = (await ana.refresh()).conflicts;
  await ana.resolve([{ id, choice: { take: 'ours' } }]);
  await interfering(LOST_REPLY, 'refresh');
  expect((await ana.refresh()).conflicts).toEqual([]);
  expect(names((await ana.publish({ message })).changes).sort()).toEqual(['"DISCOUNT_AMOUNT"', '"MINE"']);
  expect((await team.versions())[0].decisionCount).toBe(1);
});

test("an interrupted refresh whose staged files are gone does not undo other people's work", async () => {
  const { ana, interfering } = await behind();
  await interfering({ step: 'checkout: steps saved', signal: 'SIGKILL' }, 'refresh');
  rmSync(join(ana.folder, '.mud', 'staged'), { recursive: true });
  expect(names((await ana.publish({ message })).changes)).toEqual(['"MINE"']);
  expect(['THEIRS', 'RATE'].filter((name) => !has(repositoryIn(ana.folder), name))).toEqual([]);
});

test('a checkout of a newer format is refused untouched', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  const file = join(ana.folder, '.mud', 'state.json');
  const newer = JSON.stringify({ ...JSON.parse(readFileSync(file)), format: 99 });
  writeFileSync(file, newer);
  await expect(ana.publish({ message })).rejects.toThrow('from a newer release');
  expect(readFileSync(file, 'utf8')).toBe(newer);
});
