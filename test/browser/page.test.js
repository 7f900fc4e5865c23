import { expect, test } from 'vitest';
import { reverseProxy } from '../support/proxies.js';
import { repositoryIn } from '../support/sample.js';
import { adding, editFolder, has, Team } from '../support/team.js';
import { follow, newPage, press, shows, visit } from './pages.js';

const message = 'A change';

test('a token signs in, a wrong one is refused, and signing out ends the session', async () => {
  const team = await Team.start();
  const page = await newPage(team);
  await page.goto('/masters/main/history');
  await page.getByLabel('Token').fill('mud_wrong');
  await press(page, 'Sign in');
  await shows(page, 'does not accept');
  await page.getByLabel('Token').fill(team.tokens.vic);
  await press(page, 'Sign in');
  await shows(page, 'Import main');
  expect(await page.evaluate(() => document.cookie + JSON.stringify(localStorage))).not.toContain('mud_');
  await press(page, 'Sign out');
  await shows(page, 'Sign in to mud');
});

test('an administrator defines a project, watching its subset follow, and grants it', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin', '/masters/main/projects');
  await follow(page, 'New project');
  const subset = page.getByRole('region', { name: 'Subset' });
  await shows(subset, 'The subset is empty');
  await page.getByRole('checkbox', { name: 'Fact - Budget' }).check();
  await page.getByRole('checkbox', { name: 'Company Overview' }).check();
  await shows(subset, 'Key Figures');
  await page.getByLabel('Filter the subset').fill('Logical table "Sales"."Dim - Date"');
  await subset.locator('summary', { hasText: 'Dim - Date' }).click();
  await shows(subset, /Fact - Budget.*is one of the fact/);
  await page.getByLabel('Name', { exact: true }).fill('Budget');
  await press(page, 'Create project');
  await page.getByRole('checkbox', { name: 'ana', exact: true }).click();
  await expect
    .poll(() => page.getByRole('checkbox', { name: 'ana', exact: true }).isChecked(), { timeout: 30_000 })
    .toBe(true);
  expect(has(repositoryIn((await team.checkOut('ana', undefined, ['Budget'])).folder), 'Fact - Budget')).toBe(true);

  await page.getByRole('checkbox', { name: 'Company Overview' }).uncheck();
  await press(page, 'Save');
  await shows(page, 'Saved as version 3');
  const { project } = await team.ask('vic', 'previewProject', { project: 'Budget' });
  expect(Object.keys(project.members)).toEqual(['facts']);
});

test('a project for a new star has a business model and a database, and none of their tables', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin', '/masters/main/project');
  await page.getByText('For a new star').click();
  const containers = page.getByRole('group', { name: 'Business models and databases' });
  for (const name of [/^Sales/, /^Warehouse/]) await containers.getByRole('checkbox', { name }).check();
  await shows(page.getByRole('region', { name: 'Subset' }), 'Warehouse Pool');
  await page.getByLabel('Name', { exact: true }).fill('Returns');
  await press(page, 'Create project');
  await shows(page, 'Granted to');
  const subset = repositoryIn((await team.checkOut('admin', undefined, ['Returns'])).folder);
  expect(['BusinessModel', 'Database', 'LogicalTable'].map((type) => subset.ofType(type).length)).toEqual([1, 1, 0]);

  await containers.getByRole('checkbox', { name: /^Warehouse/ }).uncheck();
  await press(page, 'Save');
  await shows(page, 'Saved. That needed no new version.');
  const { project } = await team.ask('vic', 'previewProject', { project: 'Returns' });
  expect(project.containers).toMatchObject([{ type: 'BusinessModel' }]);
});

test('saving a project keeps what someone else changed in the fields that were not typed in', async () => {
  const team = await Team.start();
  const { project } = await team.ask('vic', 'previewProject', { project: 'Orders' });
  const page = await visit(team, 'admin', `/masters/main/project?id=${encodeURIComponent(project.id)}`);
  await page.getByLabel('Description').fill('Typed here');
  await team.ask('admin', 'editProject', { project: 'Orders', rename: 'Sales orders' });
  await press(page, 'Save');
  await shows(page, 'Saved as version 3');
  const saved = (await team.ask('vic', 'previewProject', { project: project.id })).project;
  expect(saved).toMatchObject({ name: 'Sales orders', description: 'Typed here' });
});

test('the page works under a prefix, behind a proxy that asks for its own password', async () => {
  const team = await Team.start();
  const url = `${(await reverseProxy(team, '/bi/mud', 'ana:secret')).url}/bi/mud`;
  const page = await newPage({ url }, { httpCredentials: { username: 'ana', password: 'secret' } });
  await page.goto(`${url}/masters/main/history#code=${(await team.client('ana').call('createLink', {})).code}`);
  await shows(page, 'Live');
  await team.publish('ben', adding('FROM_BEN'), { message: 'Seen at once' });
  await follow(page, 'Seen at once');
  await page.reload();
  await shows(page, 'FROM_BEN');
  expect(page.url()).toBe(`${url}/masters/main/versions/2`);
  await press(page, 'Sign out');
  await shows(page, 'Sign in to mud');
});

test('history is filtered, shows markup as text and formulas word by word, and a version is reverted', async () => {
  const team = await Team.start();
  const markup = '<img src=x onerror=alert(1)> & <b>bold</b>';
  await team.publish(
    'ana',
    (editor) => editor.derive('Fact - Orders.Margin', '[Fact - Orders.Revenue] - [Fact - Orders.Freight]'),
    { message: markup },
  );
  await team.publish('ben', adding('<i>LATER</i>'), { message: 'By ben' });
  const page = await visit(team, 'admin', '/masters/main/history');
  await page.getByLabel('Author').fill('ana');
  await press(page, 'Filter');
  await page.reload();
  await shows(page, markup);
  expect(await page.getByText('By ben').count()).toBe(0);
  await follow(page, markup);
  await shows(page.locator('del'), /^Cost$/);
  await shows(page.locator('ins'), /^Freight$/);
  expect(await page.locator('main img, main h1 b').count()).toBe(0);

  await follow(page, 'Revert…');
  await shows(page.locator('ins'), /^Cost$/);
  await press(page, 'Revert version 2');
  await shows(page, 'Undoes version 2');
  await team.publish('ben', adding('NEWEST'));
  await follow(page, 'Newer →');
  await shows(page, 'NEWEST');
  await page.goto('/masters/main/compare?from=1&to=4');
  await shows(page, /1 changed object.*<i>LATER<\/i>/s);
  await page.goto('/masters/main/versions/99');
  await shows(page.getByRole('alert'), 'no version 99');
});

test('the model is searched and walked at any version, with blame, lineage and a star', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) => editor.describe('Fact - Orders.Margin', 'What is left'));
  const page = await visit(team, 'vic', '/masters/main/model');
  await page.getByLabel('Search the model').fill('Fact - Orders.Margin');
  await follow(page.getByLabel('Found objects'), /^Margin Logical/);
  await shows(page, /What is left\s+ana, v2/);
  await page.getByLabel('Search the model').fill('');
  await shows(page.getByRole('treeitem', { selected: true }), 'Margin');
  await follow(page, 'Lineage');
  await follow(page, 'Diagram');
  await shows(page.getByRole('figure'), /Fact_Orders.*Order Measures|Order Measures.*Fact_Orders/s);

  await page.getByRole('tree').press('ArrowLeft');
  await page.getByRole('tree').press('Enter');
  await follow(page, 'Star');
  await shows(page.getByRole('figure', { name: 'Star diagram' }), 'Dim - Region');
  await page.goto('/masters/main/model?at=1&object=LogicalColumn:Margin');
  await shows(page, 'Revenue - Cost');
  expect(await page.getByText('What is left').count()).toBe(0);
});

test('a version shows who gained access, and a difference that the eye cannot see', async () => {
  const team = await Team.start();
  const change = (access, description) => (editor) => {
    editor.permit('Analysts', 'Order Measures.Margin', access);
    editor.describe('Fact - Orders', description);
  };
  await team.publish('admin', change('none', 'Net sales'), { projects: null });
  await team.publish('admin', change('read', 'Net  sales'), { projects: null });
  const page = await visit(team, 'vic', '/masters/main/versions/3');
  await shows(page.getByLabel('Wider access'), /Role "Analysts" can now read presentation column .*"Margin"/);
  await shows(page, 'Net‹2 spaces›sales');
});

test('a save over an update is shown with all that it would delete, and is decided on the page', async () => {
  const team = await Team.start();
  const ben = await team.checkOut('ben');
  await ben.refresh({ include: ['STG_RETURNS'] });
  editFolder(ben.folder, (editor) => editor.delete('STG_RETURNS'));
  await ben.publish({ message });
  const page = await visit(team, 'ben', `/masters/main/checkouts/${ben.info.id}`);
  await shows(page, /Physical column \(7\): .*"REFUND_AMOUNT"/);
  await page.getByRole('button', { name: /^Take the master/ }).click();
  await shows(page, '1 of 1 decided');
  await ben.publish({ message });
  expect(has(repositoryIn(ben.folder), 'STG_RETURNS')).toBe(true);
});
