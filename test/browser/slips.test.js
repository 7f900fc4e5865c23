import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { asTyped } from '../support/app.js';
import { addLead, message, proposing } from '../support/review.js';
import { adding, editFolder, Team } from '../support/team.js';
import { button, follow, press, question, shows, visit, visitApp } from './pages.js';

const margin = (factor) => (editor) => editor.derive('Fact - Orders.Margin', `${factor} * [Fact - Orders.Revenue]`);

test('the app checks out into no folder with other files, and closing a copy leaves its original open', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('KEPT'));
  const [copy, documents] = [team.newFolder(), team.newFolder()];
  cpSync(ana.folder, copy, { recursive: true });
  mkdirSync(documents);
  writeFileSync(join(documents, 'Thesis.docx'), '');
  const { page } = await visitApp(team, 'ana', [{ folder: copy }]);
  await press(page, 'Close the checkout');
  await shows(page, `The checkout stays open in ${asTyped(ana.folder)}`);
  expect(await page.getByText('You can delete').count()).toBe(0);
  expect(await ana.publish({ message })).toMatchObject({ version: 2 });

  await follow(page, 'Back to my checkouts');
  await follow(page, 'Check out…');
  const folder = page.getByLabel('Folder', { exact: true });
  await expect.poll(() => folder.inputValue(), { timeout: 30_000 }).toContain('Orders');
  await folder.fill(asTyped(documents));
  await button(page, 'Check out').click();
  await shows(page.getByRole('alert'), 'holds other files, such as Thesis.docx');
});

test('a formula that is typed after a side was chosen holds Publish up, and its error shows in its card', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', margin(2));
  await team.publish('ben', margin(3));
  const { page } = await visitApp(team, 'ana', [ana]);
  await page.getByLabel('What did you change').fill('   ');
  await button(page, 'Publish').click();
  expect(await page.locator('input:invalid').count()).toBe(1);
  await page.getByLabel('What did you change').fill(message);
  await button(page, 'Publish').click();
  await press(page, 'Take yours');
  await shows(page, 'All is decided');
  await page.getByLabel('Or a value of your own').fill('6 * Nothing');
  await shows(page.getByRole('form', { name: 'Send your changes' }), 'What you typed for Margin is not used yet');
  for (const name of ['Publish', 'Refresh']) expect(await button(page, name).isDisabled()).toBe(true);
  await press(page, 'Use this value');
  const error = page.getByRole('article', { name: /^Conflict/ }).getByRole('alert');
  await shows(error, 'Nothing');
  const { y, height } = await error.boundingBox();
  expect([y >= 0, y + height <= page.viewportSize().height + 1]).toEqual([true, true]);
  await page.getByLabel('Or a value of your own').fill('6 * Revenue');
  await press(page, 'Use this value');
  await button(page, 'Publish').dblclick();
  await shows(page, 'Published version 3');
  expect(await page.getByRole('alert').filter({ hasNotText: 'Reopen' }).count()).toBe(0);
  expect((await team.ask('vic', 'getVersion', { version: 3 })).changes[0].properties[0].after).toBe('6 * Revenue');
});

test('an arrow key changes no role, and a double click makes one token and one user', async () => {
  const team = await Team.start();
  const call = (name, input = {}) => team.client('admin').call(name, input);
  const page = await visit(team, 'admin', '/people');
  await page.getByLabel('Role of ana').press('ArrowDown');
  await button(page, 'New token for ana').dblclick();
  await shows(page, 'The token of ana');
  expect((await call('listTokens', { user: 'ana' })).tokens).toHaveLength(2);
  expect((await team.client('ana').call('whoAmI', {})).role).toBe('developer');
  expect(await question(page, 'Make ana admin')).toContain('may do everything');
  await expect.poll(async () => (await team.client('ana').call('whoAmI', {})).role).toBe('admin');

  await page.getByLabel('Name', { exact: true }).fill('cleo');
  await button(page, 'Add user').evaluate((element) => [element.click(), element.click()]);
  await shows(page, 'The token of cleo');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a direct publish asks before it withdraws a proposal, and removing a project names the work in it', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('PROPOSED'));
  const { page } = await visitApp(team, 'ana', [ana]);
  await page.getByLabel('What did you change').fill(message);
  await ana.propose({ message });
  await shows(page.getByRole('region', { name: 'My proposals' }), message);
  expect(await question(page, /^Publish$/)).toContain('withdraws your open proposal 1');
  await shows(page, 'That has withdrawn your proposal 1');

  const admin = await visit(team, 'admin', '/masters/main/projects');
  await follow(admin, 'Orders');
  await shows(admin, 'Subset');
  editFolder(ana.folder, adding('STRANDED'));
  await ana.propose({ message });
  expect(await question(admin, 'Remove')).toContain('1 open checkout (of ana) and 1 open proposal (2 by ana)');
  await shows(admin, 'New project');
});

test("a lead's Publish says whose lock it waits for", async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  await proposing(team, 'ana', adding('PROPOSED'));
  const page = await visit(team, 'lea', '/masters/main/proposals/1');
  await shows(page, 'Ready to publish');
  const ben = await team.checkOut('ben', adding('FROM_BEN'));
  await ben.merge();
  await button(page, 'Publish').click();
  await shows(page, /Publishing…\s+ben has the lock of main/);
  await ben.publish({ message });
  await shows(page, 'See version 3');
});

test("a folder list that arrives late leaves the path's field alone while the cursor is in it", async () => {
  const team = await Team.start();
  const { page } = await visitApp(team, 'ana');
  await follow(page, 'My checkouts');
  const held = [];
  await page.route(/listFolders/, (route) => held.push(route));
  await press(page, 'Add one that you have…');
  await page.getByLabel('Path').focus();
  await expect.poll(() => held.length).toBe(1);
  await held[0].continue();
  await shows(page, 'config');
  expect(await page.getByLabel('Path').inputValue()).toBe('');
});
