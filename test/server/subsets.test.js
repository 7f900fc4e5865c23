import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, compare, findObject, isError } from '../../merge-engine/index.ts';
import { changed } from '../support/changes.js';
import { edited } from '../support/edits.js';
import { textAround } from '../support/retyped.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, fileIn, has, precision, Team } from '../support/team.js';

const message = 'A change';
const everything = { projects: null };

async function withOutsideUser(team) {
  const change = (editor) => {
    editor.addLogicalColumn('Fact - Orders', 'Inside', '2 * [Fact - Orders.Revenue]');
    editor.addLogicalColumn('Fact - Budget', 'Outside', '3 * [Inside]');
  };
  await team.publish('admin', change, everything);
}

test('an edit to a file that the subset holds in part loses nothing outside', async () => {
  const team = await Team.start();
  await team.ask('admin', 'editProject', { project: 'Orders', add: { subjectAreas: ['Company Overview'] } });
  const before = await team.master();
  const change = (editor) => editor.describe('Company Overview.Key Figures', 'Edited in a subset');
  const ana = await team.checkOut('ana', change);
  expect(textAround(repositoryIn(ana.folder), 'Key Figures').length).toBeLessThan(
    textAround(before, 'Key Figures').length,
  );
  await ana.publish({ message });
  expect(compare(edited(before, change), await team.master())).toEqual([]);
  expect((await ana.status()).changes).toEqual([]);
});

test('a rename reaches formulas outside the subset', async () => {
  const team = await Team.start();
  await withOutsideUser(team);
  await team.publish('ana', (editor) => editor.rename('Inside', 'Renamed'));
  expect(textAround(await team.master(), 'Outside')).toContain('3 * "Sales"."Fact - Orders"."Renamed"');
});

test('deleting what is used outside is a conflict, which only an administrator may decide for the deletion', async () => {
  const team = await Team.start();
  await withOutsideUser(team);
  const ana = await team.checkOut('ana', (editor) => editor.delete('Inside'));
  const [conflict] = (await ana.publish({ message })).conflicts;
  expect(conflict.involved).toMatchObject([{ name: '"Sales"."Fact - Budget"."Outside"' }]);
  const decisions = [{ id: conflict.id, choice: { take: 'ours' } }];
  await expect(ana.resolve(decisions)).rejects.toMatchObject({
    kind: 'forbidden',
    message: expect.stringContaining('Outside'),
  });
  await team.client('admin').call('decide', { checkout: ana.info.id, decisions });
  const { version } = await ana.publish({ message });
  expect(await team.ask('vic', 'getVersion', { version })).toMatchObject({
    author: 'ana',
    decisions: [{ by: 'admin' }],
  });
  expect(compare(sample, await team.master())).toEqual([]);
});

test('a file from outside cannot be slipped in, though the table can be included', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  const change = (editor) => editor.describe('STG_RETURNS', 'Mine now');
  const { path } = sample.fileOf(findObject(sample, 'STG_RETURNS').id);
  writeFileSync(fileIn(ana.folder, path), edited(sample, change).file(path).bytes);
  await expect(ana.publish({ message })).rejects.toMatchObject({
    kind: 'forbidden',
    message: expect.stringContaining('STG_RETURNS'),
  });
  rmSync(fileIn(ana.folder, path));

  await ana.refresh({ include: ['STG_RETURNS', 'RETURN_WINDOW_DAYS'] });
  editFolder(ana.folder, change);
  await team.restart();
  expect(changed((await ana.publish({ message })).changes)).toEqual(['changed "STG_RETURNS"']);
  expect(has(repositoryIn(ana.folder), 'RETURN_WINDOW_DAYS')).toBe(true);
});

test('new objects stay in the checkout, and a new variable joins the project', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', (editor) => {
    editor.addPhysicalTable('DW', 'UNMAPPED', ['ID']);
    editor.addVariable('NEW_RATE', '0.2');
  });
  await ana.publish({ message });
  editFolder(ana.folder, (editor) => editor.addPhysicalColumn('UNMAPPED', 'LATER'));
  expect(changed((await ana.publish({ message })).changes)).toEqual(['added "LATER"']);
  const other = repositoryIn((await team.checkOut('ben')).folder);
  expect([has(other, 'NEW_RATE'), has(other, 'UNMAPPED')]).toEqual([true, false]);
});

test("a refresh keeps local work, and its decisions are in the next version's record", async () => {
  const team = await Team.start();
  const both = (column, value) => (editor) => [adding(column), precision(value)].map((change) => change(editor));
  const ben = await team.checkOut('ben', both('FROM_BEN', 72));
  await team.publish('ana', both('FROM_ANA', 71));
  const { conflicts, checkoutVersion } = await ben.refresh();
  expect([conflicts.length, checkoutVersion, has(repositoryIn(ben.folder), 'FROM_ANA')]).toEqual([1, 1, false]);
  await ben.resolve([{ id: conflicts[0].id, choice: { take: 'ours' } }]);
  expect((await ben.refresh()).checkoutVersion).toBe(2);
  expect(has(repositoryIn(ben.folder), 'FROM_ANA')).toBe(true);
  expect(changed((await ben.status()).changes)).toEqual(['changed "DISCOUNT_AMOUNT"', 'added "FROM_BEN"']);
  const { version } = await ben.publish({ message });
  expect((await team.ask('vic', 'getVersion', { version })).decisions).toMatchObject([{ ours: '72', by: 'ben' }]);
  expect(check(await team.master()).filter(isError)).toEqual([]);
});

test('connection settings stay in the checkout, unless an administrator publishes them', async () => {
  const team = await Team.start();
  const [pool] = repositoryIn((await team.checkOut('ana')).folder).ofType('ConnectionPool');
  const change = (editor) => editor.set(pool.id, { dataSource: 'my-laptop', password: 'SECRET', maxConn: 77 });
  const ana = await team.checkOut('ana', change);
  await expect(ana.publish({ message, withConnections: true })).rejects.toMatchObject({ kind: 'forbidden' });
  const outcome = await ana.publish({ message });
  expect(outcome.withheld.map(({ property }) => property).sort()).toEqual(['dataSource', 'password']);
  await ana.refresh();
  expect(textAround(repositoryIn(ana.folder), pool.id)).toContain('my-laptop');
  expect(textAround(await team.master(), pool.id)).toMatch(/^(?!.*my-laptop).*maxConn="77"/s);

  const { version } = await team.publish('admin', change, { withConnections: true });
  expect(textAround(await team.master(), pool.id)).toContain('SECRET');
  const shown = await Promise.all([
    team.ask('vic', 'getVersion', { version }),
    team.ask('vic', 'compareVersions', { from: 1, to: version }),
    team.ask('vic', 'blame', { object: pool.id }),
    team.ask('vic', 'getObject', { object: pool.id }),
  ]);
  for (const text of shown.map((each) => JSON.stringify(each))) expect(text).toMatch(/^(?!.*SECRET).*my-laptop/s);
  expect(JSON.stringify([outcome, team.log])).not.toContain('SECRET');
});

test('a new consistency error stops a publish', async () => {
  const team = await Team.start();
  const outcome = await team.publish('ana', (editor) => editor.addLogicalColumn('Fact - Orders', 'Unmapped'));
  expect(outcome).toMatchObject({ version: null, findings: [{ severity: 'error', code: '38001' }] });
});

test('an emptied folder does not empty the master', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  rmSync(fileIn(ana.folder, ''), { recursive: true });
  await expect(ana.publish({ message })).rejects.toMatchObject({
    code: 'mass-delete',
    data: { deleted: expect.any(Number), held: expect.any(Number) },
    hint: expect.stringContaining('--allow-mass-delete'),
    plainHint: expect.stringContaining('allow the deletion'),
  });
  await ana.discard();
  expect((await ana.status()).changes).toEqual([]);
});

test('restore undoes one edit without the server, and keeps a copy', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', (editor) =>
    [adding('KEPT'), adding('UNDONE')].map((change) => change(editor)),
  );
  await team.stop();
  const { copy } = await ana.restore('UNDONE');
  expect(changed((await ana.status()).changes)).toEqual(['added "KEPT"']);
  const { path } = sample.fileOf(findObject(sample, 'PhysicalTable:Fact_Orders').id);
  expect(readFileSync(`${copy}/${path}`, 'utf8')).toContain('UNDONE');
});

test.each([
  ['a publish', 'Managers North', ['Orders']],
  ['a refresh', 'Managers North', ['Orders']],
  ['a publish', 'Regional Managers', ['Orders']],
  ['a refresh', 'Regional Managers', ['Orders']],
  ['a publish', 'Managers North', null],
  ['a refresh', 'Managers North', null],
])(
  'a deleted object that is kept in %s has the permission that %s last had on it, in %j',
  async (way, role, projects) => {
    const team = await Team.start();
    const column = 'Orders.Customers.Credit Limit';
    const change = (edit) => edit.describe(column, 'Confidential');
    const asAdministrator = (edits) => team.publish('admin', edits, { projects: null });
    await asAdministrator((edit) => edit.permit(role, column, 'read'));
    const keeper = await team.checkOut(projects ? 'ben' : 'admin', change, projects);
    await asAdministrator((edit) => edit.permit(role, column, 'none'));
    const last = await team.master();
    await asAdministrator((edit) => edit.delete(column));
    const attempt = () => (way === 'a refresh' ? keeper.refresh() : keeper.publish({ message }));
    await keeper.resolve((await attempt()).conflicts.map(({ id }) => ({ id, choice: { take: 'ours' } })));
    expect((await attempt()).changes.filter(({ kind }) => kind === 'deleted')).toEqual([]);
    expect((await keeper.publish({ message })).findings).toEqual([]);
    expect(compare(await team.master(), edited(last, change))).toEqual([]);
  },
);

test('a decision needs the grant, and is not recorded once its edits are discarded', async () => {
  const team = await Team.start();
  const ben = await team.checkOut('ben', precision(7));
  await team.publish('ana', precision(8));
  const decisions = (await ben.refresh()).conflicts.map(({ id }) => ({ id, choice: { take: 'ours' } }));
  await team.ask('admin', 'revokeProject', { project: 'Orders', user: 'ben' });
  await expect(ben.resolve(decisions)).rejects.toMatchObject({ kind: 'forbidden' });
  await team.ask('admin', 'grantProject', { project: 'Orders', user: 'ben' });
  await ben.resolve(decisions);
  await ben.refresh();
  await ben.discard();
  editFolder(ben.folder, adding('UNRELATED'));
  await ben.publish({ message });
  expect((await team.versions())[0]).toMatchObject({ author: 'ben', decisionCount: 0 });
});

test('including a table is in the audit trail', async () => {
  const team = await Team.start();
  await (await team.checkOut('ana')).refresh({ include: ['STG_RETURNS'] });
  const { entries } = await team.client('admin').call('listAudit', {});
  const entry = entries.find(({ action }) => action === 'include');
  expect(entry).toMatchObject({ user: 'ana', detail: expect.stringContaining('STG_RETURNS') });
});

test('a column that is deleted in one publish and added again in the next does not shed a hidden denial', async () => {
  const team = await Team.start();
  const column = 'PresentationColumn:Sales Detail.Margin';
  await team.publish('admin', (editor) => editor.permit('Analysts', column, 'none'), everything);
  await team.publish('ana', (editor) => editor.delete(column));
  const again = await team.publish('ana', (editor) =>
    editor.addPresentationColumn('Sales Detail', 'Fact - Orders.Margin'),
  );
  expect(again).toMatchObject({
    version: null,
    conflicts: [{ kind: 'access', summary: expect.stringContaining('Analysts') }],
  });
});

test("including a table or a variable hands out a database's password only if one of the developer's projects has it", async () => {
  const team = await Team.start();
  const addPayroll = (editor) => {
    const databaseRef = editor.addObject('Database', 'Payroll');
    editor.addObject('ConnectionPool', 'Payroll Pool', { databaseRef, user: 'reader', password: 'C0FFEE' });
    editor.addVariable('PAY_WORD', "'C0FFEE'");
    editor.addVariable('PAY_SOURCE', "'DSN=pay;PWD=C0FFEE'");
    editor.addVariable('PAY_USER', "'reader'");
    const [password, dataSource, user] = ['WORD', 'SOURCE', 'USER'].map((name) => `VALUEOF(PAY_${name})`);
    editor.addObject('ConnectionPool', 'Second Pool', { databaseRef, password, dataSource, user });
    editor.addSource('Dim - Depot', editor.addPhysicalTable(databaseRef, 'SALARIES', ['AMOUNT']));
  };
  await team.publish('admin', addPayroll, everything);
  const [ana, ben] = [await team.checkOut('ana'), await team.checkOut('ben')];
  await expect(ana.refresh({ include: ['PhysicalTable:SALARIES'] })).rejects.toMatchObject({
    kind: 'forbidden',
    message: expect.stringContaining('has a stored password'),
  });
  for (const name of ['PAY_WORD', 'PAY_SOURCE']) await expect(ana.refresh({ include: [name] })).rejects.toThrow(name);
  await ana.refresh({ include: ['PAY_USER'] });
  await ben.refresh({ include: ['PhysicalTable:SALARIES'] });
  expect([ana, ben].map(({ folder }) => has(repositoryIn(folder), 'Payroll Pool'))).toEqual([false, true]);
});
