import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setCatalog } from '../../client-sdk/index.ts';
import { analysis, copyOfSampleCatalog, SAMPLE_CATALOG, writeCatalog } from '../support/catalog.js';
import { SAMPLE_FOLDER } from '../support/sample.js';
import { adding, editFolder, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { button, downloaded, follow, press, shows, visit, visitApp } from './pages.js';

const renaming = (edit) => edit.rename('PresentationColumn:Order Count', 'Orders Placed', { alias: false });
const set = (team) => setCatalog(team.client('admin'), SAMPLE_CATALOG);

async function looksRight(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  expect(await faultsOf(page), name).toEqual([]);
}

test('a reviewer goes from a proposal to the dashboard that it breaks, and sees why', async () => {
  const team = await Team.start();
  await set(team);
  await (await team.checkOut('ana', renaming)).propose({ message: 'Call it Orders Placed' });
  const page = await visit(team, 'ben', '/masters/main/proposals');
  await shows(page, '6 saved items break');
  await follow(page, 'Call it Orders Placed');
  await shows(page, /1 dashboard and 1 personal item break\. The catalog of 15 items was read/);
  await looksRight(page, 'proposal-breaks');
  await follow(page.getByRole('list', { name: 'Dashboards that break' }), 'Sales Overview');
  await shows(page.getByRole('heading', { level: 1 }), 'Sales Overview Dashboard');
  await shows(
    page,
    /Regions.*breaks by proposal 1.*Orders by Region.*breaks by proposal 1 "Orders"."Order Measures"."Order Count"/s,
  );
  await looksRight(page, 'dashboard');
  expect(await page.locator('body').innerText()).not.toContain('My Customers');
  await follow(page, 'Orders by Region');
  await shows(page.getByRole('region', { name: 'Needed by' }), /Sales Overview.*Monday Mail/s);
  await follow(page, 'Back to proposal 1');
  await shows(page, 'Call it Orders Placed');
});

test("a catalog that is set shows at once: what is broken, and the dashboards on an object's page", async () => {
  const team = await Team.start();
  await team.publish('ana', renaming);
  const page = await visit(team, 'vic', '/masters/main/catalog');
  await shows(page, /The saved analyses are not known/);
  await shows(page, 'Live');
  await set(team);
  await shows(page, 'Broken: 1 analysis, 1 KPI, 1 agent, 1 dashboard page, 1 dashboard and 1 personal item.');
  await looksRight(page, 'broken');
  expect((await downloaded(page)).lines).toHaveLength(6);

  const { object } = await team.ask('vic', 'getObject', { object: 'CARRIERS.CARRIER_NAME' });
  await page.goto(`/masters/main/model?object=${object.id}&tab=lineage`);
  await shows(page, /Would break without it.*Dashboards that use it.*Deliveries/s);
  await follow(page.getByRole('navigation', { name: 'Views of this object' }), 'Analyses');
  await shows(page, 'It is used by 1 analysis, 1 dashboard page and 1 dashboard.');
  await looksRight(page, 'object-analyses');
  await follow(page, 'Deliveries');
  await shows(page, /Carriers.*Late Shipments/s);
});

test('the app shows the analyses that break before it publishes, and does not stop where none is concerned', async () => {
  const team = await Team.start();
  await set(team);
  const checkout = await team.checkOut('ana', renaming);
  const { page } = await visitApp(team, 'ana', [checkout]);
  const publish = async (message) => {
    await page.getByLabel('What did you change, and why?').fill(message);
    await button(page, 'Publish').click();
  };
  await publish('Rename');
  await shows(page, /Nothing is published yet/);
  await shows(page, /Dashboards that break.*Sales Overview/s);
  await looksRight(page, 'app-before-publish');
  expect(await team.versions()).toHaveLength(1);
  await button(page, 'Publish').click();
  await shows(page, /Published version 2/);

  editFolder(checkout.folder, adding('HARMLESS'));
  await shows(page, 'HARMLESS');
  await publish('Add a column');
  await shows(page, /Published version 3/);
  await shows(page, 'No saved analysis or dashboard breaks');
});

test('the app looks again if its preview is of an older catalog', async () => {
  const team = await Team.start();
  await setCatalog(
    team.client('admin'),
    writeCatalog(team.newFolder(), { 'shared/a': analysis('Orders', 'Time.Year') }),
  );
  const { page } = await visitApp(team, 'ana', [await team.checkOut('ana', renaming)]);
  await press(page, 'Preview');
  await shows(page, 'No saved analysis or dashboard breaks');
  await set(team);
  await expect.poll(() => page.locator('body').innerText()).not.toContain('No saved analysis');
  await page.getByLabel('What did you change, and why?').fill('Rename');
  await button(page, 'Publish').click();
  await shows(page, /Nothing is published yet.*Sales Overview/s);
  expect(await team.versions()).toHaveLength(1);
});

test('an import says when its folder also holds a catalog', async () => {
  const team = await Team.start();
  const folder = team.newFolder();
  cpSync(SAMPLE_FOLDER, folder, { recursive: true });
  copyOfSampleCatalog(join(folder, 'catalog'));
  const page = await visit(team, 'admin', '/masters');
  await page.getByLabel('Name').fill('both');
  await page.getByLabel('Folder of MDS XML').setInputFiles(folder);
  await press(page, 'Import');
  await shows(page, 'The folder also holds a catalog of saved analyses');
});
