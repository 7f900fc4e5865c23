import { expect, test } from 'vitest';
import { invitationLink } from '../../client-sdk/protocol/invitations.ts';
import { Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { follow, newPage, press, shows, visit } from './pages.js';
import { faultsOnPhone } from './phone.js';

async function invite(team, user) {
  return invitationLink(team.url, (await team.client('admin').call('inviteUser', { user })).invitation);
}

const stored = (page) =>
  page.evaluate(() => JSON.stringify([location.href, document.cookie, localStorage, sessionStorage]));

test('an invitation signs a browser in at a press, once, and gives a token for when the session has ended', async () => {
  const team = await Team.start();
  const link = await invite(team, 'vic');
  const [scanner, page] = [await newPage(team), await newPage(team)];
  await scanner.goto(link);
  await shows(scanner, 'You are invited');
  await page.goto(link);
  await page.getByRole('button', { name: 'Sign in in this browser' }).evaluate((button) => {
    button.click();
    button.click();
  });
  await shows(page, /You are signed in as vic.*seven days.*need the app later/s);
  expect([...(await faultsOf(page)), ...(await faultsOnPhone(page))]).toEqual([]);
  const token = await page.locator('.secret').innerText();
  await press(page, 'Continue');
  await shows(page, /vic \(viewer\).*Import main/s);
  expect(await stored(page)).not.toContain('mud_');
  expect((await team.client('admin').call('listAudit', {})).entries.map(({ action }) => action)).not.toContain(
    'failed sign-in',
  );

  await press(scanner, 'Sign in in this browser');
  await shows(scanner, 'This invitation has been used');
  await follow(scanner, 'sign in with your token');
  await scanner.getByLabel('Token or invitation').fill(token);
  await press(scanner, 'Sign in');
  await shows(scanner, 'vic (viewer)');
});

test('the sign-in form takes a pasted invitation, and its token stays in sight while another window is used', async () => {
  const team = await Team.start();
  const [replaced, link] = [await invite(team, 'ana'), await invite(team, 'ana')];
  const page = await newPage(team);
  await page.goto('/masters/main/history');
  await page.getByLabel('Token or invitation').fill(replaced);
  await press(page, 'Sign in');
  await shows(page, 'used or replaced');
  await page.getByLabel('Token or invitation').fill(` <${link}> `);
  await press(page, 'Sign in');
  await shows(page, 'You are signed in as ana');
  await Promise.all([
    page.waitForResponse('/api/me'),
    page.evaluate(() => window.dispatchEvent(new Event('visibilitychange'))),
  ]);
  await press(page, 'Continue');
  await shows(page.getByRole('main'), /History.*Import main/s);
  expect(await stored(page)).not.toContain('mud_');
});

test('the token is shown even if no session can be started, since the invitation is used up', async () => {
  const team = await Team.start();
  const page = await newPage(team);
  await page.route('/api/session', (route) => route.abort());
  await page.goto(await invite(team, 'vic'));
  await press(page, 'Sign in in this browser');
  await shows(page, /The invitation of vic is accepted.*Keep this token.*mud_/s);
});

test('the page of an invitation warns someone who is signed in, and says when the link is cut off', async () => {
  const team = await Team.start();
  const page = await visit(team, 'admin');
  await shows(page, 'Import main');
  await page.goto(await invite(team, 'vic'));
  await shows(page, 'This browser is signed in as admin');
  await page.goto('/invitation');
  await shows(page, 'This invitation is incomplete');
});
