import { expect, test } from 'vitest';
import { message, proposing, underReview } from '../support/review.js';
import { adding, editFolder, precision, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { button, downloaded, follow, press, question, shows, visit, visitApp } from './pages.js';

const changes = (page) => page.getByRole('region', { name: 'My changes' });
const hides = (page, text) => page.getByText(text).waitFor({ state: 'detached' });

test("an action's result goes with the next save, a preview with the next version, and a conflict with its value", async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FIRST'));
  const { page } = await visitApp(team, 'ana', [ana]);
  const publish = async () => {
    await page.getByLabel('What did you change').fill(message);
    await button(page, 'Publish').click();
  };
  await publish();
  await shows(page, 'Published version 2');
  editFolder(ana.folder, precision(71));
  await shows(changes(page), 'DISCOUNT_AMOUNT');
  expect(await page.getByText('Published version').count()).toBe(0);

  await press(page, 'Preview');
  await shows(page, /merges cleanly.*access stays as it is/s);
  await team.publish('ben', precision(72));
  await hides(page, 'merges cleanly');

  const conflicts = page.getByRole('region', { name: 'Conflicts' });
  await publish();
  await shows(conflicts, /Yours\s+71/);
  editFolder(ana.folder, precision(73));
  await shows(page, 'may be out of date');
  expect(await conflicts.count()).toBe(0);
  expect(await faultsOf(page)).toEqual([]);
  await press(page, 'Look for conflicts again');
  await shows(conflicts, /Yours\s+73/);
  await press(page, 'Undo DISCOUNT_AMOUNT');
  await press(page, 'Look for conflicts again');
  await shows(page, 'There is nothing to publish');
  expect(await page.getByRole('status', { name: 'Next step' }).count()).toBe(0);
});

test('a checkout tells of its own proposal alone, and of a decline with its reason', async () => {
  const team = await underReview(await Team.start());
  const [first, second] = [
    await proposing(team, 'ana', adding('FIRST')),
    await proposing(team, 'ana', adding('SECOND')),
  ];
  const { page } = await visitApp(team, 'ana', [second.checkout]);
  await first.land();
  await shows(page.getByRole('region', { name: 'New versions' }), 'proposal 1');
  await second.ask('lea', 'declineProposal', { text: 'Not this quarter' });
  await shows(page, /Proposals 1.*lea declined your proposal 2.\s+Not this quarter/s);
  expect(await page.getByText('was published as').count()).toBe(0);
  await follow(page, 'Overview');
  await shows(page, /Waiting for you.*was declined, and waits for your answer/s);
});

test('Withdraw says that a checkout has discarded the changes, and the closed proposal offers them', async () => {
  const team = await Team.start();
  const { checkout } = await proposing(team, 'ana', adding('ONLY_HERE'));
  const page = await visit(team, 'ana', '/masters/main/proposals/1');
  await shows(page, /Live.*ONLY_HERE/s);
  await Promise.all([page.waitForResponse(/proposals\/1$/), checkout.discard()]);
  await page.waitForLoadState('networkidle');
  expect(await question(page, 'Withdraw')).toContain('nowhere but in the proposal');
  expect((await downloaded(page, 'Download them as a patch')).lines.join()).toContain('ONLY_HERE');
});

test('a new grant, a demotion and a removed master reach open pages', async () => {
  const team = await Team.start();
  const { page: app } = await visitApp(team, 'ana');
  const page = await visit(team, 'ben', '/masters/main/history');
  await follow(app, 'Check out…');
  await shows(app.getByRole('group', { name: 'Projects' }), 'Orders');
  await shows(page, /Live.*History/s);
  await team.ask('admin', 'grantProject', { project: 'Logistics', user: 'ana' });
  await shows(app.getByRole('group', { name: 'Projects' }), 'Logistics');
  for (const user of ['ana', 'ben']) await team.client('admin').call('editUser', { user, role: 'viewer' });
  await shows(app, 'ana (viewer)');
  await shows(page, 'ben (viewer)');
  await team.ask('admin', 'removeMaster');
  await shows(page, 'There is no master main');
  await team.ask('admin', 'restoreMaster');
  await shows(page, 'Compare two versions');
});

test("a checkout's page tells of a revoked grant, and of what was saved while a publish waited", async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', adding('SENT')), await team.checkOut('ben', adding('FROM_BEN'))];
  const { page } = await visitApp(team, 'ana', [ana]);
  await ben.merge();
  await page.getByLabel('What did you change').fill(message);
  await button(page, 'Publish').click();
  await expect.poll(async () => (await team.ask('vic', 'getLock')).queue, { timeout: 30_000 }).toHaveLength(1);
  editFolder(ana.folder, adding('LATER'));
  await ben.abort();
  await shows(page, /Published version 2.*saved meanwhile is not in it.*LATER/s);
  await team.ask('admin', 'revokeProject', { project: 'Orders', user: 'ana' });
  await shows(page, 'Orders is no longer granted to you');
});
