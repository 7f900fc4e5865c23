import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportMaster } from '../../client-sdk/index.ts';
import { changedPaths } from '../../merge-engine/index.ts';
import { repositoryIn } from '../support/sample.js';
import { adding, fileIn, Team } from '../support/team.js';
import { follow, press, shows, visit } from './pages.js';

test('the lock and its queue change live, across a restart too, and an administrator breaks it', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin');
  await shows(page, /Unlocked.*Live/s);
  await team.stop();
  await shows(page, 'Reconnecting');
  await team.serve();
  await (await team.checkOut('ana', adding('FROM_ANA'))).merge();
  await shows(page, /Locked by ana.*the lease ends in (29|30) minutes/s);
  const publishing = team.publish('ben', adding('FROM_BEN'), { message: 'Waited for it' });
  await shows(page, 'Waiting, in order: ben');
  await press(page, 'Break the lock');
  await publishing;
  await shows(page, /Unlocked.*Waited for it/s);
});

test('an administrator adds a user, and revoking their token signs their page out', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin', '/people');
  await page.getByLabel('Name', { exact: true }).fill('cy');
  await press(page, 'Add user');
  team.tokens.cy = await page.getByText('The token of cy').locator('.secret').innerText();
  const theirs = await visit(team, 'cy');
  await shows(theirs, 'Live');
  await follow(page, 'Tokens');
  await press(page.getByRole('table', { name: 'Tokens' }).getByRole('row', { name: /^cy/ }), 'Revoke');
  await shows(theirs, 'Sign in to mud');
});

test('an administrator changes a role, replaces a lost token and disables a user, but not the last administrator', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin', '/people');
  await shows(page.getByRole('row', { name: /^ben/ }), /Logistics, Orders|Orders, Logistics/);
  await page.getByLabel('Role of vic').selectOption('developer');
  await press(page, 'Make vic developer');
  await shows(page.getByRole('row', { name: /^vic/ }), 'Grant a project');
  await press(page, 'New token for vic');
  team.tokens.vic = await page.locator('.secret').innerText();
  expect(await team.client('vic').call('whoAmI', {})).toMatchObject({ name: 'vic', role: 'developer' });
  await press(page, 'Disable vic');
  await shows(page.getByRole('row', { name: /^vic/ }), 'disabled');
  await press(page, 'Disable admin');
  await shows(page.getByRole('alert'), 'admin is the last administrator');
});

test('grants are ticked for several users and projects, and saving keeps what someone else granted meanwhile', async () => {
  const team = await Team.start();
  for (const name of ['cy', 'cyril', 'dee']) await team.client('admin').call('addUser', { name, role: 'developer' });
  const page = await visit(team, 'admin', '/grants');
  await page.getByLabel('Orders for ana').uncheck();
  await page.getByLabel('All shown for ben').uncheck();
  await page.getByLabel('Find a user').fill('cy');
  await page.getByLabel('Logistics for all shown').check();
  await shows(page, 'Not saved: 2 grants to give, and 3 to take back');
  await team.ask('admin', 'grantProject', { project: 'Orders', user: 'dee' });
  await press(page, 'Save grants');
  await shows(page, 'Saved.');
  const { projects } = await team.ask('admin', 'listProjects');
  expect(Object.fromEntries(projects.map(({ name, grants }) => [name, grants]))).toEqual({
    Logistics: ['cy', 'cyril'],
    Orders: ['dee'],
  });
});

test('a master is imported from a folder byte for byte, removed once its lock is broken, and restored', async () => {
  const team = await Team.start();
  const [source, notes, exported] = [team.newFolder(), team.newFolder(), team.newFolder()];
  await exportMaster(team.client('admin'), source);
  cpSync(fileIn(source, 'Project'), fileIn(source, 'Backup'), { recursive: true });
  mkdirSync(notes);
  writeFileSync(join(notes, 'notes.txt'), 'No model');
  const page = await visit(team, 'admin', '/masters');
  await page.getByLabel('Name').fill('second');
  await page.getByLabel('Folder of MDS XML').setInputFiles(notes);
  await press(page, /^Import$/);
  await shows(page.getByRole('alert'), 'holds no MDS XML repository');
  await page.getByLabel('Folder of MDS XML').setInputFiles(source);
  await press(page, /^Import$/);
  await shows(page, /Imported \d+ files as version 1 of second/);

  await exportMaster(team.client('admin'), exported, { master: 'second' });
  expect([...changedPaths(repositoryIn(exported).snapshot, (await team.master()).snapshot)]).toEqual([]);

  await team.client('admin').call('removeMaster', { master: 'second' });
  await (await team.checkOut('ana', adding('FROM_ANA'))).merge();
  await shows(page.getByRole('list', { name: 'Removed masters' }), 'second');
  await press(page, 'Remove');
  await shows(page.getByRole('alert'), /locked by ana/);
  await press(page, 'Break the lock');
  await shows(page, 'Unlocked');
  await press(page, 'Remove');
  await shows(page, 'There is no master yet');
  await press(page.getByRole('listitem').filter({ hasText: /^main/ }), 'Restore');
  await shows(page.getByRole('list', { name: 'Masters', exact: true }), /main.*1 checkout/s);
});

test('others than administrators see their own tokens, and are refused the rest', async () => {
  const page = await visit(await Team.start(), 'ana', '/people');
  await shows(page.getByRole('main'), /^Tokens.*ana/s);
  await page.goto('/grants');
  await shows(page.getByRole('alert'), 'needs an administrator');
});
