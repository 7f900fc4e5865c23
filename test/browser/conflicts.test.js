import { expect, test } from 'vitest';
import { precision, Team } from '../support/team.js';
import { follow, newPage, press, shows, visit } from './pages.js';

const message = 'A change';

async function withConflicts(team) {
  const changing = (value, formula) => (editor) => [
    precision(value)(editor),
    editor.derive('Fact - Orders.Margin', formula),
  ];
  const ben = await team.checkOut('ben', changing(72, '2 * [Fact - Orders.Revenue]'));
  await team.publish('ana', changing(71, '3 * [Fact - Orders.Revenue]'), { message: 'First come' });
  const { stdout } = await team.mud('ben', '-C', ben.folder, 'publish', '-m', message);
  return { ben, link: /http:\S+/.exec(stdout)[0] };
}

test("a developer decides conflicts at mud's link, by keyboard and with a value of their own, and publishes", async () => {
  const team = await Team.start();
  const { ben, link } = await withConflicts(team);
  const page = await newPage(team);
  const { url } = JSON.parse((await team.mud('ben', '-C', ben.folder, 'open', '--json')).stdout);
  await page.goto(url);
  await shows(page, /0 of 2 decided.*Revenue - Cost.*2 \* Revenue.*3 \* Revenue.*ana, version 2: First come/s);
  expect(page.url()).toBe(link);
  await page.keyboard.press('j');
  await page.keyboard.press('e');
  await page.keyboard.type('12 * Nothing');
  await page.getByRole('button', { name: 'Use this value' }).last().click();
  await shows(page.getByRole('alert'), 'Nothing');
  await page.getByLabel('Or a value of your own').last().fill('6 * Revenue');
  await page.getByRole('button', { name: 'Use this value' }).last().click();
  await shows(page, '1 of 2 decided');
  await page.keyboard.press('k');
  await page.keyboard.press('1');
  await shows(page, 'All is decided');

  const { changes } = await ben.publish({ message });
  expect(changes.flatMap(({ properties }) => properties.map(({ after }) => after))).toEqual(['72', '6 * Revenue']);
  await shows(page, /No merge is pending.*The latest version by ben\s+A change/s);
});

test('an administrator decides all for a developer, and history names both', async () => {
  const team = await Team.start();
  const { ben } = await withConflicts(team);
  const page = await visit(team, 'admin');
  await follow(page, 'Decide 2 conflicts');
  await press(page, 'All open: ben’s');
  await shows(
    page.getByRole('status', { name: 'Next step' }),
    /Nothing is published yet.*ben must run mud publish -m/s,
  );
  await follow(page, 'Conflicts');
  await shows(page, 'Decided: ben must publish again');
  await ben.publish({ message: 'Mine after all' });
  await follow(page, 'History');
  await follow(page, 'Mine after all');
  await shows(page, /ben\s+published.*Decided by admin/s);
});

test('a developer is reminded of a stopped command wherever they arrive, until they have repeated it', async () => {
  const team = await Team.start();
  const { ben } = await withConflicts(team);
  await ben.refresh({ include: ['STG_RETURNS'] });
  const anas = await visit(team, 'ana');
  await shows(anas, '2 conflicts');
  expect(await anas.getByText('waits for you').count()).toBe(0);

  const page = await visit(team, 'ben', '/masters/main/history', { viewport: { width: 1366, height: 400 } });
  await shows(page, 'Your refresh of Orders in main waits for you: 2 conflicts are open');
  await follow(page, 'Decide now');
  for (const place of [0, 1]) await page.getByRole('button', { name: 'Take yours' }).nth(place).click();
  const next = page.getByRole('status', { name: 'Next step' });
  await shows(next, /Next, run mud include "STG_RETURNS".*publishes nothing/s);
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
  expect((await next.boundingBox()).y).toBeGreaterThanOrEqual(0);

  await follow(page, 'Overview');
  await shows(page, 'are decided. To finish it, run mud include "STG_RETURNS"');
  await ben.refresh({ include: ['STG_RETURNS'] });
  await page.getByText('To finish it').waitFor({ state: 'detached' });
});

test('the next step keeps the options of the stopped command, and tells that the master is still locked', async () => {
  const team = await Team.start();
  const { ben } = await withConflicts(team);
  await ben.merge({ allowMassDelete: true });
  const page = await visit(team, 'ben', `/masters/main/checkouts/${ben.info.id}`);
  await press(page, 'All open: yours');
  await shows(page, /mud publish -m "MESSAGE" --allow-mass-delete.*main stays locked for everyone else/s);
});
