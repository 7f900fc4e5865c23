import { expect, test } from 'vitest';
import { factTablesOf } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { returnsStar } from '../support/returns-star.js';
import { repositoryIn, sample } from '../support/sample.js';
import { editFolder, has, Team } from '../support/team.js';

const namesIn = ({ folder }, type) =>
  repositoryIn(folder)
    .ofType(type)
    .map(({ name }) => name)
    .sort();

async function withEmptyProject(...flags) {
  const team = await Team.start();
  team.tokens.cy = (await team.client('admin').call('addUser', { name: 'cy', role: 'developer' })).token;
  expect(
    (await team.mud('admin', 'project', 'add', 'Returns', '--empty', '--business-model', 'Sales', ...flags)).code,
  ).toBe(0);
  await team.ask('admin', 'grantProject', { project: 'Returns', user: 'cy' });
  return { team, cy: await team.checkOut('cy', undefined, ['Returns']) };
}

test('a new star starts in an empty project, on a shared dimension, and its fact table joins the project', async () => {
  const { team, cy } = await withEmptyProject('--database', 'Warehouse');
  expect([namesIn(cy, 'BusinessModel'), namesIn(cy, 'LogicalTable'), namesIn(cy, 'PhysicalTable')]).toEqual([
    ['Sales'],
    [],
    [],
  ]);
  await cy.refresh({ include: ['Dim - Customer', 'STG_RETURNS'] });
  expect(namesIn(cy, 'LogicalTable')).toEqual(['Dim - Customer', 'Dim - Region']);
  editFolder(cy.folder, returnsStar);
  expect((await cy.publish({ message: 'Returns' })).version).toBe(3);
  const { projects } = await team.ask('vic', 'listProjects');
  expect(projects.find(({ name }) => name === 'Returns')).toMatchObject({
    members: { facts: [{ name: '"Sales"."Fact - Returns"' }] },
    containers: [{ type: 'Database' }, { type: 'BusinessModel' }],
  });
  expect(has(await team.master(), 'Fact - Orders')).toBe(true);
  expect(await team.problems()).toEqual([]);
});

test("a dimension whose database has a password comes only once that is put into one of the developer's projects", async () => {
  const { team, cy } = await withEmptyProject();
  await expect(cy.refresh({ include: ['Dim - Customer'] })).rejects.toMatchObject({ code: 'password-not-granted' });
  expect((await team.mud('admin', 'project', 'edit', 'Returns', '--database', 'Warehouse')).stdout).toContain(
    'Database "Warehouse"',
  );
  await cy.refresh({ include: ['Dim - Customer'] });
  expect(namesIn(cy, 'LogicalTable')).toContain('Dim - Customer');
  await team.mud('admin', 'project', 'edit', 'Returns', '--remove-database', 'Warehouse');
  expect(namesIn(await team.checkOut('cy', undefined, ['Returns']), 'BusinessModel')).toEqual(['Sales']);
  expect(
    (await team.client('admin').call('listAudit', {})).entries.filter(({ action }) => action === 'set containers'),
  ).toHaveLength(3);
});

test('no fact table is included by name, and one that a dimension table needs comes as it would in a project', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  await expect(ana.refresh({ include: ['Fact - Shipments'] })).rejects.toMatchObject({
    kind: 'forbidden',
    code: 'fact-not-includable',
  });
  const reading = (editor) => editor.addLogicalColumn('Dim - Carrier', 'Weight', '[Fact - Shipments.Shipped Weight]');
  await team.publish('admin', reading, { projects: null });
  await ana.refresh({ include: ['Dim - Carrier'] });
  expect(namesIn(ana, 'LogicalTable')).toContain('Fact - Shipments');
});

test("a project's fact table without measures is not included, though it has a level's key", async () => {
  const team = await Team.start();
  const attendance = (editor) => {
    const table = editor.addLogicalTable('Sales', 'Fact - Attendance');
    editor.addSource(table, 'STG_RETURNS');
    editor.map(editor.addLogicalColumn(table, 'Visit'), '[STG_RETURNS.REASON]');
    editor.join('Dim - Region', table);
    editor.addDimension('Sales', 'Visits', ['Visit']);
  };
  await team.publish('admin', attendance, { projects: null });
  await team.mud('admin', 'project', 'add', 'HR', '--fact', 'Fact - Attendance');
  const refreshing = (await team.checkOut('ana')).refresh({ include: ['Fact - Attendance'] });
  await expect(refreshing).rejects.toMatchObject({ code: 'fact-not-includable' });
});

test('a database that joins or leaves a project does so in an open checkout, which gets no later password of it', async () => {
  const { team, cy } = await withEmptyProject();
  await team.mud('admin', 'project', 'edit', 'Returns', '--database', 'Warehouse');
  await cy.refresh();
  expect(namesIn(cy, 'ConnectionPool')).toContain('Warehouse Pool');
  await team.mud('admin', 'project', 'edit', 'Returns', '--remove-database', 'Warehouse');
  await expect(cy.refresh({ include: ['Dim - Customer'] })).rejects.toMatchObject({ code: 'password-not-granted' });
  await cy.refresh();
  expect(namesIn(cy, 'ConnectionPool')).toEqual([]);
});

test('a name that a physical and a logical table share still includes the physical one', async () => {
  const team = await Team.start();
  await team.publish('admin', (editor) => editor.rename('LogicalTable:Dim - Carrier', 'Stg_Returns'), {
    projects: null,
  });
  const ana = await team.checkOut('ana');
  await ana.refresh({ include: ['Stg_Returns'] });
  expect(
    [namesIn(ana, 'PhysicalTable'), namesIn(ana, 'LogicalTable')].map((names) =>
      names.some((name) => /stg_returns/i.test(name)),
    ),
  ).toEqual([true, false]);
});

test.each([
  [
    'joins its fact table many to many',
    (editor, table) =>
      editor.set(editor.join(table, 'Fact - Orders'), { multiplicity1: '0..n', multiplicity2: '0..n' }),
  ],
  [
    'has a hierarchy, and joins only its own outer table',
    (editor, table) => [editor.join('Dim - Region', table), editor.addDimension('Sales', 'Reasons', ['Reason'])],
  ],
])('a dimension table that %s is not among the fact tables', (_, join) => {
  const master = edited(sample, (editor) => {
    const table = editor.addLogicalTable('Sales', 'Dim - Reason');
    editor.addSource(table, 'STG_RETURNS');
    editor.map(editor.addLogicalColumn(table, 'Reason'), '[STG_RETURNS.REASON]');
    join(editor, table);
  });
  expect(factTablesOf(master, 'BusinessModel:Sales')).toEqual(factTablesOf(sample, 'BusinessModel:Sales'));
});
