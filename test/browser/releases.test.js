import { expect, test } from 'vitest';
import { poolList, SECRET } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { adding, Team } from '../support/team.js';
import { downloaded, follow, press, shows, visit } from './pages.js';

const RELEASES = '/masters/main/releases';

test('an environment is set from Oracle’s list, gets the patch of the version that is then marked, and others see it live', async () => {
  const team = await Team.start();
  const [page, theirs] = [await visit(team, 'admin', RELEASES), await visit(team, 'ana', RELEASES)];
  const add = async (text) => {
    const buffer = Buffer.from(`\ufeff${text}`, 'utf16le');
    await page.getByLabel('Name').fill('live');
    await page.getByLabel('List of connection pools').setInputFiles({ name: 'pools.json', mimeType: '', buffer });
    await press(page, 'Add environment');
  };
  await page.getByText('Add an environment').click();
  await add('Nothing of the kind');
  await shows(page.getByRole('alert'), 'is no list of connection pools');
  await add(JSON.stringify(poolList(sample)));
  await shows(theirs, /live\s+No version is marked/);
  await shows(page, 'live has values for');
  await add(JSON.stringify(poolList(sample, { 'Init Pool': { user: 'by_mistake' } })));
  await shows(page.getByRole('alert'), 'There is already an environment live');

  await follow(page, /^live$/);
  await shows(page, /live\.invalid:1521\/dw\s+zoë\s+\*{8}/);
  expect(await page.content()).not.toMatch(new RegExp(`${SECRET}|by_mistake`));
  await press(page, 'Mark version 1 as deployed');
  await shows(theirs, /live\s+Version 1.*Has the newest version/s);

  await team.publish('ana', adding('SHIPPED'));
  await press(page, 'Show version 2');
  await shows(page, 'Mark version 2');
  const { name, lines } = await downloaded(page, 'Download the patch from version 1');
  expect([name, lines.join()]).toEqual(['main-live-1-to-2.xml', expect.stringContaining('SHIPPED')]);
  await team.publish('ana', adding('LATER'));
  await press(page, 'Mark version 2 as deployed');
  await shows(theirs, /live\s+Version 2.*What version 3 would change/s);

  expect(await theirs.getByRole('main').getByRole('button').count()).toBe(0);
  await follow(theirs, /^live$/);
  await shows(theirs, /Version 2.*In live now.*Version 1/s);
  expect(await theirs.getByRole('main').innerText()).not.toMatch(/Connections|Remove|Mark version/);
  await press(page, 'Remove');
  await shows(theirs, 'There is no such environment');
});

test('a tag’s notes start at the tag before it on its own line, put what breaks first, and download as Markdown', async () => {
  const team = await Team.start();
  await team.ask('admin', 'addBranch', { name: 'stable' });
  await team.publish('ana', adding('UNFINISHED'));
  const rename = (editor) => editor.rename('PresentationColumn:Order Measures.Cost', '<b>Outlay', { alias: false });
  await team.publish('ana', rename, { branch: 'stable', message: 'The hotfix' });
  const page = await visit(team, 'admin', RELEASES);
  const tag = async (name, version) => {
    await page.getByLabel('New tag').fill(name);
    await page.getByRole('combobox', { name: 'at', exact: true }).fill(version);
    await press(page, 'Add tag');
  };
  for (const [name, version] of Object.entries({ 'r1.0': '1', 'r1.1': 'main', 'r1.0.1': 'stable' })) {
    await tag(name, version);
    await expect.poll(() => page.getByLabel('New tag').inputValue(), { timeout: 30_000 }).toBe('');
  }
  await tag('r1.0', '2');
  await shows(page.getByRole('alert'), 'A tag never moves');
  const newest = page.getByRole('list', { name: 'Tags' }).getByRole('listitem').filter({ hasText: 'The hotfix' });
  await press(newest, 'Remove');
  await press(page, 'Bring it back');
  await follow(newest, 'Notes since r1.0');
  await shows(page, /From version 1 to 3.*Names that break.*Orders.*renamed to .*"<b>Outlay".*The hotfix/s);
  const { lines } = await downloaded(page, 'Download Markdown');
  expect(lines[0]).toMatch(/^# Release notes of main, from version 1 to 3.*\\<b\\>Outlay/s);
});
