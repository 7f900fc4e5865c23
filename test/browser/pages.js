/** Importing this gives a file of tests its browser. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { asTyped, startApp } from '../support/app.js';
import { launch } from './browser.js';

let browser;

beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

/** A page in a browser of its own. Any script error, breach of the content policy or request elsewhere fails the test. */
export async function newPage(team, options) {
  const page = await browser.newPage({ baseURL: team.url, viewport: { width: 1366, height: 768 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (entry) => /Content Security Policy/.test(entry.text()) && faults.push(entry.text()));
  page.on('request', (request) => request.url().startsWith(team.url) || faults.push(request.url()));
  page.on('dialog', (dialog) => dialog.accept());
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  return page;
}

export async function visit(team, user, path = '/', options = {}) {
  const page = await newPage(team, options);
  await page.goto(`${path}#code=${(await team.client(user).call('createLink', {})).code}`);
  return page;
}

/** Waits for a page, or a part of one, to show a text. */
export function shows(scope, text) {
  const part = scope.goto ? scope.locator('body') : scope;
  return expect.poll(() => part.innerText(), { timeout: 30_000 }).toMatch(text);
}

export const press = (scope, name) => scope.getByRole('button', { name }).click();
export const follow = (scope, name) => scope.getByRole('link', { name }).first().click();

/** The name and the lines of the file that a page offers. */
export async function downloaded(page, button = 'Download CSV') {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return { name: download.suggestedFilename(), lines: readFileSync(await download.path(), 'utf8').split('\r\n') };
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });

/** Presses a button that asks a question, which is answered with yes. Gives the question. */
export async function question(page, name, scope = page) {
  const [dialog] = await Promise.all([page.waitForEvent('dialog'), press(scope, name)]);
  return dialog.message();
}

/** A user's page whose socket never opens, so that it hears of nothing that others do. */
export async function visitUnconnected(team, user, path) {
  const page = await newPage(team);
  await page.routeWebSocket(/events/, (socket) => socket.close());
  await page.goto(`${path}#code=${(await team.client(user).call('createLink', {})).code}`);
  return page;
}

/** The page of a user's app, which is signed in and lists these checkouts. It shows the last of them. */
export async function visitApp(team, user, checkouts = [], env = {}) {
  const app = await startApp(team.newFolder(), env);
  const page = await newPage(app);
  await page.goto(app.link);
  const { invitation } = await team.client('admin').call('inviteUser', { user });
  await page.getByLabel('Paste the invitation').fill(`${team.url}/invitation#${invitation.code}`);
  await press(page, 'Sign in');
  for (const { folder } of checkouts) {
    await follow(page, 'My checkouts');
    await press(page, 'Add one that you have…');
    await page.getByLabel('Path').fill(asTyped(folder));
    await press(page, 'Add this checkout');
    await shows(page, 'New on ');
  }
  await shows(page, 'Live');
  return { app, page };
}
