import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { asTyped, startApp } from '../support/app.js';
import { underReview } from '../support/review.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, fileIn, has, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { follow, newPage, press, question, shows, visit } from './pages.js';

const margin = (formula) => (editor) => editor.derive('LogicalColumn:Fact - Orders.Margin', formula);

/** `SCREENSHOTS` names a folder to keep a picture of each step in. */
async function looksRight(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  expect(await faultsOf(page), name).toEqual([]);
}

async function openApp(team) {
  const app = await startApp(join(team.folder, 'home'));
  const page = await newPage(app);
  await page.goto(app.link);
  return { app, page };
}

async function signIn(page, link) {
  await page.getByLabel('Paste the invitation').fill(link);
  await press(page, 'Sign in');
}

test('a developer goes from an invitation through a checkout, an edit and a conflict to a publish, with no other command', async () => {
  const team = await Team.start();
  writeFileSync(join(team.shared, 'mud-windows.zip'), 'PK');
  const admin = await visit(team, 'admin', '/people');
  await press(admin, 'Invite ana');
  const link = await admin.getByRole('status').locator('code').innerText();
  const mail = await newPage(team);
  await mail.goto(link);
  await shows(mail, 'Download mud for Windows');
  await looksRight(mail, 'invitation');

  const { app, page } = await openApp(team);
  await signIn(page, team.url);
  await shows(page, 'That is not an invitation');
  await looksRight(page, 'welcome');
  await signIn(page, link);
  await follow(page, 'Check out…');
  const parent = join(team.folder, 'My work');
  mkdirSync(parent);
  await press(page, 'Browse…');
  await page.getByLabel('Path').fill(asTyped(team.folder));
  await page.getByLabel('Path').press('Enter');
  await press(page, 'My work');
  await shows(page, 'There is no folder in it');
  await looksRight(page, 'check-out');
  await press(page, 'Make it in here');
  const folder = join(parent, 'Orders');
  await expect.poll(() => page.getByLabel('Folder', { exact: true }).inputValue()).toBe(asTyped(folder));
  await press(page, 'Check out');
  await shows(page.getByRole('region', { name: 'How to open it' }), asTyped(folder));
  await looksRight(page, 'ready');

  editFolder(folder, (editor) => [
    margin('[Fact - Orders.Revenue] - [Fact - Orders.Cost] - [Fact - Orders.Freight]')(editor),
    adding('REGRETTED')(editor),
  ]);
  await press(page, 'Undo REGRETTED');
  await press(page, 'I have reopened it');
  expect(has(repositoryIn(folder), 'REGRETTED')).toBe(false);
  const bens = (editor) => [
    margin('[Fact - Orders.Revenue] - 1.05 * [Fact - Orders.Cost]')(editor),
    adding('FROM_BEN')(editor),
  ];
  await team.publish('ben', bens, { message: 'Charge overhead' });
  await shows(
    page.getByRole('region', { name: 'Others work on what you have changed' }),
    /ben changed.*too, in version 2/s,
  );
  await shows(page.getByRole('region', { name: 'New versions' }), 'Charge overhead');
  await page.getByLabel('What did you change').fill('Charge freight');
  await looksRight(page, 'changes');
  await press(page, 'Publish');
  await shows(page, 'Your publish waits for 1 decision');
  await looksRight(page, 'conflict');
  await press(page, /^Take yours/);
  await shows(page, 'All is decided');
  await press(page, 'Publish');
  await shows(page, /Reopen the model in the Administration Tool.*Published version 3.*No changes/s);
  await looksRight(page, 'published');
  expect((await team.versions())[0]).toMatchObject({ author: 'ana', message: 'Charge freight', decisionCount: 1 });
  expect(has(repositoryIn(folder), 'FROM_BEN')).toBe(true);
  expect(JSON.stringify(await page.context().storageState())).not.toMatch(/mud_[\w-]{43}/);

  expect(await startApp(join(team.folder, 'home'))).toMatchObject({ wasRunning: true, url: app.url });
  await press(page, 'Quit');
  await shows(page, 'mud has ended');
  expect(await app.ended).toEqual([0, null]);
}, 300_000);

test('with the server away the app still shows local changes, and afterwards includes, proposes and discards', async () => {
  const team = await underReview(await Team.start());
  const { folder } = await team.checkOut('ana');
  const { page } = await openApp(team);
  await signIn(page, JSON.parse((await team.mud('admin', 'user', 'invite', 'ana', '--json')).stdout).invitation.link);
  await press(page, 'Add one that you have…');
  await page.getByLabel('Path').fill(`"${asTyped(folder)}"`);
  await press(page, 'Add this checkout');
  await shows(page, 'Your folder is up to date');

  await team.stop();
  await shows(page, 'cannot be reached');
  await page.reload();
  await shows(page, /cannot be reached.*No changes/s);
  editFolder(folder, adding('OFFLINE'));
  await shows(page.getByRole('region', { name: 'My changes' }), 'OFFLINE');
  await looksRight(page, 'away');

  await team.serve();
  await page.getByLabel('Name to include').fill('stg_ret');
  await press(page, /^Include .*STG_RETURNS/);
  await press(page, 'I have reopened it');
  expect(has(repositoryIn(folder), 'STG_RETURNS')).toBe(true);
  await page.getByLabel('What did you change').fill('Made on the train');
  await shows(page, 'main is protected');
  await press(page, 'Propose for review');
  await shows(page.getByRole('region', { name: 'My proposals' }), /Made on the train\s+needs approval/);
  await looksRight(page, 'proposed');
  await team.ask('admin', 'approveProposal', { proposal: 1 });
  await team.ask('admin', 'publishProposal', { proposal: 1 });
  await shows(page, /It has since been published.*Your proposal 1 was published as version 2/s);
  await looksRight(page, 'landed');
  await press(page, 'Refresh now');
  await shows(page, 'No changes');
  editFolder(folder, adding('REGRETTED'));
  await press(page, 'Discard my changes');
  await shows(page, /Discarded your edits to \d+ files?\. A copy is in .*discarded/);
  await follow(page, 'My checkouts');
  await shows(page, /Orders in main.*reopen it in the editor\s+no changes/s);
  await looksRight(page, 'folders');
  await follow(page, 'Orders in main');
  await press(page, 'Close the checkout');
  await follow(page, 'Back to my checkouts');
  await shows(page, 'You have no checkout yet');
  await press(page, 'Quit');
}, 300_000);

test('the page offers only what can be done with a folder that goes, breaks, waits for the lock or is closed', async () => {
  const team = await Team.start();
  const invitation = async (user) =>
    JSON.parse((await team.mud('admin', 'user', 'invite', user, '--json')).stdout).invitation.link;
  const { folder, info } = await team.checkOut('ana');
  const { app, page } = await openApp(team);
  const publish = page.getByRole('button', { name: 'Publish', exact: true });
  const viewers = await invitation('vic');
  await signIn(page, viewers);
  await shows(page, 'Your role, viewer, is for looking');
  await press(page, 'Use another invitation…');
  await signIn(page, viewers);
  await shows(page, 'Ask your administrator for a new one');
  await signIn(page, await invitation('ana'));
  await press(page, 'Add one that you have…');
  await page.getByLabel('Path').fill(asTyped(team.folder));
  await press(page, 'Add this checkout');
  await shows(page, 'Choose a folder that is marked');
  await page.getByLabel('Path').fill(asTyped(folder));
  await press(page, 'Add this checkout');
  await shows(page, 'Your folder is up to date');

  renameSync(folder, `${folder} moved`);
  await page.evaluate("dispatchEvent(new Event('focus'))");
  await shows(page, 'is not there');
  expect(await publish.count()).toBe(0);
  await looksRight(page, 'gone');
  renameSync(`${folder} moved`, folder);
  await press(page, 'Look again');
  await shows(page, 'No changes');
  editFolder(folder, adding('CAME_BACK'));
  await shows(page.getByRole('region', { name: 'My changes' }), 'CAME_BACK');

  const file = fileIn(folder, repositoryIn(folder).snapshot.paths()[0]);
  const whole = readFileSync(file);
  writeFileSync(file, whole.subarray(0, whole.length / 2));
  await page.reload();
  await shows(page, /still saving.*Discard my changes/s);
  expect(await publish.isDisabled()).toBe(true);
  await looksRight(page, 'broken');
  writeFileSync(file, whole);

  const [model, kept] = [fileIn(folder, ''), team.newFolder()];
  cpSync(model, kept, { recursive: true });
  for (const path of repositoryIn(folder).snapshot.paths().slice(1)) rmSync(fileIn(folder, path));
  await page.getByLabel('What did you change').fill('Waits for ben');
  await shows(page.getByRole('region', { name: 'My changes' }), /deleted/);
  await publish.click();
  await shows(page, 'I mean to delete them');
  cpSync(kept, model, { recursive: true });
  await shows(page.getByRole('region', { name: 'My changes' }), 'CAME_BACK');
  expect(await page.getByRole('button', { name: 'I mean to delete them' }).count()).toBe(0);

  const bens = await team.checkOut('ben', adding('FROM_BEN'));
  await bens.merge();
  await shows(page, /ben has the lock.*CAME_BACK/s);
  await publish.click();
  await expect.poll(async () => (await team.ask('ben', 'getLock')).queue.length).toBe(1);
  await team.restart();
  await shows(page, 'A publish has had no answer');
  await publish.click();
  await shows(page, 'Publishing…');
  await page.reload();
  await shows(page, 'Publishing…');
  expect(await publish.isDisabled()).toBe(true);
  page.removeAllListeners('dialog');
  page.once('dialog', (dialog) => dialog.dismiss());
  expect(await question(page, 'Quit')).toContain('still at work');
  await bens.publish({ message: 'First' });
  await shows(page, /Reopen the model.*at version 3|at version 3.*Reopen the model/s);
  await expect.poll(() => page.getByRole('button', { name: 'Refresh' }).isEnabled()).toBe(true);
  await press(page, 'Quit');
  await app.ended;

  const { page: again } = await openApp(team);
  await follow(again, 'Orders in main');
  await press(again, 'I have reopened it');
  editFolder(folder, adding('STRANDED'));
  await team.client('admin').call('closeCheckout', { checkout: info.id });
  await shows(again, /Nothing can be published from this folder.*My changes, of the old one.*STRANDED/s);
  expect(await again.getByRole('button', { name: /^(Publish|Refresh|Discard)/ }).count()).toBe(0);
  await looksRight(again, 'closed');
  await press(again, 'Take off my list');
  await shows(again, 'You have no checkout yet');
  expect(has(repositoryIn(folder), 'STRANDED')).toBe(true);
  await press(again, 'Quit');
}, 300_000);

test('the header names the master and the branch that are being checked out, and those of the open folder', async () => {
  const team = await Team.start();
  await addMaster(team.client('admin'), 'second', sample);
  await team.client('admin').call('addBranch', { master: 'second', name: 'next' });
  const { page } = await openApp(team);
  const header = async () =>
    Promise.all((await page.locator('.top select').all()).slice(0, 2).map((each) => each.inputValue()));
  const form = page.getByRole('main');
  await signIn(page, JSON.parse((await team.mud('admin', 'user', 'invite', 'admin', '--json')).stdout).invitation.link);
  await follow(page, 'Check out…');
  await form.getByRole('combobox', { name: 'Master' }).selectOption('second');
  await form.getByLabel('Branch to work on').selectOption('next');
  await expect.poll(header).toEqual(['second', 'next']);
  await form.getByRole('checkbox', { name: /^Orders/ }).check();
  await form.getByLabel('Folder', { exact: true }).fill(asTyped(join(team.folder, 'work')));
  await press(page, 'Check out');
  await shows(page, 'Your checkout is ready');
  await follow(page, 'My checkouts');
  await follow(page, 'Orders in the branch next of second');
  await shows(page, 'Your folder is up to date');
  await expect.poll(header).toEqual(['second', 'next']);
  await page.locator('.branch-picker').selectOption('main');
  await expect.poll(() => page.url()).toMatch(/masters\/second\/history$/);
  await press(page, 'Quit');
}, 300_000);
