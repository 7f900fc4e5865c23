import { expect, test } from 'vitest';
import { repositoryIn } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, has, Team } from '../support/team.js';
import { button, follow, press, question, shows, visit, visitApp } from './pages.js';

const NEVER = { MUD_TIMEOUT: '3600' };

const changes = (page) => page.getByRole('region', { name: 'My changes' });

async function publishing(page) {
  await page.getByLabel('What did you change').fill('A change');
  await button(page, 'Publish').click();
}

test('the app shows saves, undoes, reloads and quits while the server hangs, without waiting to give up on it', async () => {
  const team = await Team.prepare();
  const { pid } = await team.spawn();
  const ana = await team.checkOut('ana', adding('FIRST'));
  const { app, page } = await visitApp(team, 'ana', [ana], NEVER);
  process.kill(pid, 'SIGSTOP');
  for (const name of ['SECOND', 'THIRD']) {
    editFolder(ana.folder, adding(name));
    await shows(changes(page), name);
  }
  await press(page, 'Undo SECOND');
  await shows(page, 'Undid your edits');
  await press(page, 'I have reopened it');
  editFolder(ana.folder, adding('FOURTH'));
  await shows(changes(page), 'FOURTH');
  await publishing(page);
  await shows(page, 'Publishing…');
  await page.reload();
  await shows(page, /has not answered yet.*FOURTH/s);
  expect(await question(page, 'Quit')).toContain('still at work');
  expect(await app.ended).toEqual([0, null]);
  expect(await ana.status()).toMatchObject({ isPublishUnanswered: true, changes: [{}, {}, {}] });
});

test.each([
  ['Undo LIVE', /Nothing was undone.*as version 2/s],
  ['Discard my changes', /went through, as version 2.*not discarded/s],
  ['Find out', /went through, as version 2/],
])('a publish whose reply is lost stays unknown, until %s settles it', async (action, text) => {
  const team = await Team.prepare();
  const { pid } = await team.spawn({ env: atStep({ step: 'server: unlocked', signal: 'SIGSTOP' }) });
  const ana = await team.checkOut('ana', adding('LIVE'));
  const { page } = await visitApp(team, 'ana', [ana], { MUD_TIMEOUT: '4' });
  await publishing(page);
  await shows(page, /Reconnecting.*no answer for 4 seconds.*may have gone through/s);
  await page.reload();
  await shows(page, /no answer for 4 seconds.*may have gone through.*LIVE/s);
  process.kill(pid, 'SIGCONT');
  await shows(page, /Live.*may have gone through.*Find out/s);
  await press(page, action);
  await shows(page, text);
  await shows(changes(page), 'No changes');
  expect(await page.getByText('may have gone through').count()).toBe(0);
  expect(has(repositoryIn(ana.folder), 'LIVE')).toBe(true);
});

test("the server's own page stops being live when the server hangs, gives up on its answers, and recovers", async () => {
  const team = await Team.prepare();
  const { pid } = await team.spawn();
  const page = await visit(team, 'vic', '/');
  await shows(page, /Live.*Nobody has anything out/s);
  process.kill(pid, 'SIGSTOP');
  await follow(page, 'Projects');
  await shows(page, /Reconnecting.*no answer for 15 seconds/s);
  process.kill(pid, 'SIGCONT');
  await shows(page, /Live.*Logistics/s);
});
