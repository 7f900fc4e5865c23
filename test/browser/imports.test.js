import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { exportMaster, writeRepository } from '../../client-sdk/index.ts';
import { findObject } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { manyEdits } from '../support/many-edits.js';
import { withOtherIds } from '../support/other-ids.js';
import { poolList, SECRET } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { adding, editFolder, has, precision, scratch, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { downloaded, follow, press, shows, visit } from './pages.js';
import { faultsOnPhone } from './phone.js';

const IMPORT = '/masters/main/import';
const renaming = (editor) => editor.rename('PhysicalTable:STG_RETURNS', 'RETURNS');
const faultsIn = async (page) => [...(await faultsOf(page)), ...(await faultsOnPhone(page))];

async function folderOf(repository, name) {
  const folder = join(scratch(), name);
  await writeRepository(folder, repository);
  return folder;
}

/** The page with the preview of a copy that started from version 1. */
async function previewOf(team, copy) {
  const page = await visit(team, 'admin', IMPORT);
  await page.getByLabel('Folder of the copy').setInputFiles(await folderOf(copy, 'copy'));
  await page.getByLabel('Or the version').fill('1');
  await press(page, 'Preview');
  return page;
}

test("a vendor's release with other ids is decided by groups, and the next one needs no old copy", async () => {
  const team = await Team.start();
  await team.publish('ana', manyEdits(3));
  const release2 = edited(sample, (editor) => [manyEdits(2)(editor), renaming(editor)]);
  const page = await visit(team, 'admin', '/masters/main/releases');
  await follow(page, 'Import a copy…');
  await page.getByLabel('Folder of the copy').setInputFiles(await folderOf(withOtherIds(release2, '2'), 'r2'));
  await page.getByLabel('Folder that it started from').setInputFiles(await folderOf(withOtherIds(sample), 'r1'));
  await press(page, 'Preview');
  await shows(page.getByRole('alert'), 'cannot be matched by id');
  await page.getByLabel('Match objects by name').check();
  await shows(page, /0 of 1 decided.*may have renamed it to "RETURNS"/s);
  await press(page, 'All open: as renamed');

  const groups = page.getByRole('table', { name: 'Conflicts by layer, kind and property' });
  await shows(groups, /Can alter answers.*formula\s+1 of 1.*Descriptions.*description\s+24 of 24/s);
  expect(await faultsIn(page)).toEqual([]);
  await press(groups, 'Take main’s: logical description');
  await shows(page, '25 of 27 decided');
  await press(groups, 'Instead vendor’s: logical description');
  await press(page, 'All open: main’s');
  await press(page, 'Import r2 into main');
  await shows(page, /Import vendor into main.*Decided by admin/s);
  expect((await team.ask('vic', 'getVersion', { version: 3 })).changes).toHaveLength(25);
  const master = await team.master();
  expect(findObject(master, 'PhysicalTable:RETURNS').id).toBe(findObject(sample, 'PhysicalTable:STG_RETURNS').id);

  await page.goto(IMPORT);
  const release3 = withOtherIds(edited(release2, adding('OF_3')), '3');
  await page.getByLabel('Folder of the copy').setInputFiles(await folderOf(release3, 'r3'));
  await page.getByLabel('Match objects by name').check();
  await press(page, 'Preview');
  await shows(page, /The base is the copy.*version 3.*OF_3/s);
  await press(page, 'Import r3 into main');
  await shows(page, 'An import of vendor');
  expect((await team.ask('vic', 'getVersion', { version: 4 })).changes).toHaveLength(1);
});

test('a sheet is downloaded and read back, and its row whose conflict has changed is named and stays open', async () => {
  const team = await Team.start();
  await team.publish('ana', manyEdits(3));
  const page = await previewOf(team, edited(sample, manyEdits(2)));
  await shows(page, '0 of 26 decided');
  const { lines } = await downloaded(page, 'Download as CSV');
  const rows = Papa.parse(lines.join('\n').trim(), { header: true }).data.map((row) => ({ ...row, take: 'Main' }));
  await team.publish('ana', precision(90));
  await press(page, 'Show the new preview');
  const buffer = Buffer.from(Papa.unparse(rows, { delimiter: ';' }), 'latin1');
  await page
    .getByLabel('Read decisions from a CSV file')
    .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
  await shows(
    page.getByRole('list', { name: 'Rows that are not used' }),
    /DISCOUNT_AMOUNT.*changed since, and stays open/,
  );
  expect(await faultsIn(page)).toEqual([]);
  await press(page, 'Decide 25 conflicts');
  await shows(page, '25 of 26 decided');
});

test('what many decisions take along is shown before they are taken', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) => [
    manyEdits(3)(editor),
    editor.addLogicalColumn('Fact - Orders', 'On top', '2 * [Fact - Orders.Unit Cost]'),
  ]);
  const copy = edited(sample, (editor) => [manyEdits(2)(editor), editor.delete('Fact - Orders.Unit Cost')]);
  const page = await previewOf(team, copy);
  await page.getByLabel('Layer of conflict').selectOption('logical');
  await press(page, 'All shown: copy’s');
  const planned = page.getByRole('region', { name: 'Before these are decided' });
  await shows(planned, /Taking copy’s in 25 conflicts.*deletes.*On top/s);
  await press(planned, 'Cancel');
  await shows(page, '0 of 26 decided');
  await press(page, 'All shown: copy’s');
  await press(planned, 'Decide 25 conflicts');
  await shows(page, '25 of 26 decided');
});

test('a preview outlasts a restart of the server, which forgets the copy', async () => {
  const team = await Team.start();
  const page = await previewOf(team, edited(sample, adding('OUTSIDE')));
  await shows(page, 'OUTSIDE');
  await team.restart();
  await shows(page, 'Live');
  await press(page, 'Import copy into main');
  await shows(page, 'which started from version 1');
  expect(has(await team.master(), 'OUTSIDE')).toBe(true);
});

test("an environment's page shows its drift without a password, and leads to the import", async () => {
  const team = await Team.start();
  await team.ask('admin', 'setEnvironment', { environment: 'live', poolList: JSON.stringify(poolList(sample)) });
  await team.ask('admin', 'markDeployed', { environment: 'live', version: 1 });
  const live = join(scratch(), 'live');
  await exportMaster(team.client('admin'), live, { master: 'main', environment: 'live' });
  const page = await visit(team, 'admin', '/masters/main/environment?name=live');
  const drift = page.getByRole('region', { name: 'Drift' });
  const compare = async () => {
    await drift.getByLabel('Folder with a copy of live').setInputFiles(live);
    await press(drift, 'Compare');
  };
  await compare();
  await shows(drift, 'The copy means the same as version 1');
  editFolder(live, (editor) => [
    adding('ONLINE')(editor),
    editor.set('ConnectionPool:Warehouse Pool', { password: 'C0FFEE00' }),
  ]);
  await compare();
  await shows(drift, /differs.*ONLINE/s);
  expect(await page.content()).not.toMatch(new RegExp(`C0FFEE00|${SECRET}`));
  expect(await faultsIn(page)).toEqual([]);

  await follow(drift, 'Import it…');
  await page.getByLabel('Folder of the copy').setInputFiles(live);
  await press(page, 'Preview');
  await shows(page, /Warehouse Pool.*ONLINE/s);
  await press(page, 'Import live into main');
  await shows(page, 'which started from version 1');
  expect((await team.ask('vic', 'getVersion', { version: 2 })).changes).toHaveLength(1);
});

test('a list of old copies becomes a master, and a list of people is added after a preview', async () => {
  const team = await Team.start();
  const folder = scratch();
  await writeRepository(join(folder, 'first'), sample);
  await writeRepository(join(folder, 'second'), edited(sample, adding('LATER')));
  const copies = 'path,author,date,comment\nfirst,zoe,01/02/2019,Start\nsecond,max,03/04/2019,Go on\n';
  writeFileSync(join(folder, 'copies.csv'), copies);
  const page = await visit(team, 'admin', '/masters');
  await page.getByLabel('Name').fill('old');
  await page.getByLabel('Folder of MDS XML').setInputFiles(folder);
  await page.getByLabel('It holds').selectOption('copies');
  await press(page, /^Import$/);
  await shows(page.getByRole('alert'), 'whether the day or the month comes first');
  await page.getByLabel('It holds').selectOption('dmy');
  await press(page, /^Import$/);
  await shows(page, 'version 2 of old');
  expect(await team.versions({ master: 'old' })).toMatchObject([
    { author: 'max', time: expect.stringMatching(/^2019-04/), changeCount: 1 },
    { author: 'zoe', message: 'Start' },
  ]);

  await page.goto('/people');
  await page.getByLabel('Projects of').selectOption('old');
  const buffer = Buffer.from('name,role,projects,leads\nzoe,developer,Orders,Logistics\nana,,Orders,\n');
  await page.getByLabel('Or add those of a CSV list').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
  await shows(page, 'This would add 1 user and 3 grants.');
  expect(await faultsIn(page)).toEqual([]);
  await press(page, 'Add them');
  expect((await downloaded(page, 'Download the invitations')).lines[1]).toMatch(
    /^"zoe","developer","new",.*\/invitation#/,
  );
  const { projects } = await team.ask('vic', 'listProjects', { master: 'old' });
  expect(projects.map(({ leads }) => leads)).toEqual([['zoe'], []]);
});
