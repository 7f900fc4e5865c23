import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { invitationLink } from '../../client-sdk/protocol/invitations.ts';
import { startApp } from '../support/app.js';
import { sample } from '../support/sample.js';
import { Team } from '../support/team.js';
import { follow, newPage, press, shows, visit } from './pages.js';

const inHeader = (page) => page.getByRole('banner').getByLabel('Master', { exact: true });

async function twoMasters() {
  const team = await Team.start();
  await addMaster(team.client('admin'), 'second', sample);
  return team;
}

test("the server's page stays with the master that it was in, until that is removed", async () => {
  const team = await twoMasters();
  const page = await visit(team, 'admin', '/masters/second/history');
  await shows(page, 'Import second');
  for (const [link, text] of [
    ['Overview', 'Recent versions'],
    ['Administration', 'Add user'],
    ['Webhooks', 'what happens in second'],
  ]) {
    await follow(page, link);
    await shows(page, text);
    expect(await inHeader(page).inputValue(), link).toBe('second');
  }
  await page.reload();
  await shows(page, 'what happens in second');
  await team.client('admin').call('removeMaster', { master: 'second' });
  await page.reload();
  await shows(page, 'what happens in main');
});

test('the app stays with the master that it was in, and offers to check that one out', async () => {
  const team = await twoMasters();
  const app = await startApp(join(team.folder, 'home'));
  const page = await newPage(app);
  await page.goto(app.link);
  const { invitation } = await team.client('admin').call('inviteUser', { user: 'admin' });
  await page.getByLabel('Paste the invitation').fill(invitationLink(team.url, invitation));
  await press(page, 'Sign in');
  await inHeader(page).selectOption('second');
  await shows(page, 'Import second');
  await follow(page, 'My checkouts');
  await follow(page, /^Check out/);
  await shows(page, 'The whole master');
  expect(await inHeader(page).inputValue()).toBe('second');
  expect(
    await page
      .getByRole('main')
      .getByRole('combobox', { name: /^Master/ })
      .inputValue(),
  ).toBe('second');
});
