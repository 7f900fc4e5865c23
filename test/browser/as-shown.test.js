import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { poolList } from '../support/pool-list.js';
import { addLead, denyCost, message, proposing, showingCost, showingDenied } from '../support/review.js';
import { sample } from '../support/sample.js';
import { adding, has, precision, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { button, follow, press, question, shows, visit, visitApp, visitUnconnected } from './pages.js';

const MERGE = '/masters/main/merge?source=next&into=main';
const PROPOSAL = '/masters/main/proposals/1';
const RECONNECTING = 'does not know what has moved';

const review = (page) => page.getByRole('complementary', { name: 'Review' });

test('a preview stays as it was when its branch moves, and is merged only once the new one is shown', async () => {
  const { team, commit } = await branched('next');
  await commit('next', adding('SEEN'));
  const page = await visit(team, 'admin', MERGE);
  await shows(page, /Live.*SEEN/s);
  await team.publish('ana', adding('UNSEEN'), { branch: 'next', message: 'Slipped in' });
  await shows(page.getByRole('alert'), /out of date.*Version 3 by ana: Slipped in/s);
  expect(await button(page, 'Merge next into main').isDisabled()).toBe(true);
  expect(await page.getByText('UNSEEN').count()).toBe(0);
  expect(await faultsOf(page)).toEqual([]);
  await press(page, 'Show the new preview');
  await shows(page, 'UNSEEN');
  await button(page, 'Merge next into main').dblclick();
  await shows(page, 'A merge of version 3');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test.each([
  [MERGE, 'Merge next into main', 'next'],
  ['/masters/main/versions/2/pick?into=main', 'Pick version 2 into main', 'main'],
  ['/masters/main/versions/2/revert?branch=next', 'Revert version 2', 'next'],
])('at %s, a page that is reconnecting says so, and the server refuses what has moved', async (path, title, branch) => {
  const { team, commit } = await branched('next');
  await commit('next', adding('SEEN'));
  const page = await visitUnconnected(team, 'admin', path);
  await shows(page.locator('form').filter({ has: button(page, title) }), RECONNECTING);
  await team.publish('ana', adding('UNSEEN'), { branch, message: 'Slipped in' });
  await button(page, title).click();
  await shows(page, /out of date.*Version 3 by ana: Slipped in/s);
  expect(await team.versions({ branches: 'all' })).toHaveLength(3);
});

test('the version to mark stays under the pointer, is marked once, and its mark can be taken back', async () => {
  const team = await Team.start();
  const ask = (name, input) => team.ask('admin', name, { environment: 'live', ...input });
  await ask('setEnvironment', { poolList: JSON.stringify(poolList(sample)) });
  const page = await visit(team, 'admin', '/masters/main/environment?name=live');
  await shows(page, /Live.*Mark version 1 as deployed/s);
  await team.publish('ana', adding('LATER'), { message: 'Not deployed' });
  await shows(page.getByRole('alert'), /stays at version 1.*Version 2 by ana: Not deployed/s);
  await button(page, 'Mark version 1 as deployed').dblclick();
  await shows(page, 'Version 1 is marked as deployed');
  expect((await ask('listDeployments')).deployments).toMatchObject([{ version: 1 }]);

  await press(page, 'Show version 2');
  await shows(page, 'Mark version 2 as deployed');
  team.tokens.eve = (await team.client('admin').call('addUser', { name: 'eve', role: 'admin' })).token;
  await team.ask('eve', 'setEnvironment', { environment: 'live', poolList: JSON.stringify(poolList(sample)) });
  await shows(page.getByRole('alert'), 'eve has changed the connections');
  expect(await button(page, 'Mark version 2 as deployed').isDisabled()).toBe(true);
  await press(page, 'Show it as it is');
  await press(page, 'Mark version 2 as deployed');
  await shows(page, 'Version 2 is marked as deployed');
  expect(await question(page, 'Take the mark back')).toContain('Version 1 then counts as deployed');
  await shows(page.getByRole('alert'), 'The mark of version 2 has been taken back');
  expect((await ask('listDeployments')).deployments).toMatchObject([{ version: 1 }]);
});

test('the lock is not broken if it changes hands while the question is open', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana', adding('A')), await team.checkOut('ben', adding('B'))];
  await ana.merge();
  const page = await visit(team, 'admin', '/');
  page.removeAllListeners('dialog');
  page.once('dialog', async (dialog) => {
    await ana.abort();
    await ben.merge();
    await dialog.accept();
  });
  expect(await question(page, 'Break the lock')).toContain('that ana holds');
  await shows(page.getByRole('alert'), 'now held by ben');
  expect((await team.ask('vic', 'getLock')).holder.user).toBe('ben');
});

test('wider access in a new revision stands beside Approve and Publish on every tab, and in the list', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const { revise } = await proposing(team, 'ana', adding('HARMLESS'));
  const page = await visit(team, 'lea', PROPOSAL);
  await shows(review(page), /access stays as it is.*Ready to publish/s);
  await revise(showingDenied);
  await shows(page.getByRole('alert'), /revision 2.*access widens/s);
  await press(page, 'Show what changed');
  for (const tab of ['Revisions', 'Conversation', 'Changes']) {
    await follow(page.getByRole('navigation', { name: 'Parts of the proposal' }), tab);
    await shows(
      review(page),
      /Wider access.*report_service.*Approve revision 2.*can be published, but\s+Access widens/s,
    );
  }
  expect(await faultsOf(page)).toEqual([]);
  await follow(page, 'Proposals');
  await shows(page.getByRole('list', { name: 'All open proposals' }), 'Access widens');
});

test('a lead who decides a conflict sees the effects in that tab, and a failed test keeps Publish from being green', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const { ask } = await proposing(team, 'ana', (edit) => [precision(71)(edit), showingDenied(edit)]);
  await team.publish('ben', precision(72));
  const page = await visit(team, 'lea', `${PROPOSAL}?tab=conflicts`);
  await shows(review(page), 'not known until its conflicts are decided');
  await press(page, 'Take ana’s');
  await ask('admin', 'giveVerdict', { test: 'smoke', passed: false });
  await shows(review(page), /Wider access.*report_service.*Access widens\s+It has failed smoke/s);
  expect(await page.locator('.state').getAttribute('class')).toContain('danger');
  expect(await button(page, 'Publish').getAttribute('class')).toBeNull();
});

test('a proposal that does something else after a publish to its branch is neither approved nor published unseen', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  await proposing(team, 'ana', (edit) => [adding('ALIKE')(edit), precision(71)(edit)]);
  const [live, unconnected] = [await visit(team, 'lea', PROPOSAL), await visitUnconnected(team, 'lea', PROPOSAL)];
  await shows(live, /Live.*ALIKE/s);
  await shows(review(unconnected), RECONNECTING);
  await team.publish('ben', precision(71));
  await button(unconnected, 'Publish').click();
  for (const page of [live, unconnected]) {
    await shows(page, 'New work on main changed what this proposal does');
    expect(await button(page, 'Approve revision 1').isDisabled()).toBe(true);
  }
  expect(has(await team.master(), 'ALIKE')).toBe(false);
  await press(live, 'Show what changed');
  await button(live, 'Publish').click();
  await shows(live, 'See version 3');
});

test("the app's Publish is refused once it would widen access that its preview did not", async () => {
  const team = await Team.start();
  const { page } = await visitApp(team, 'ana', [await team.checkOut('ana', showingCost)]);
  await page.getByLabel('What did you change').fill(message);
  await press(page, 'Preview');
  await shows(page, 'access stays as it is');
  await denyCost(team);
  await button(page, 'Publish').click();
  await shows(page.getByRole('alert'), /no longer do what the preview showed.*access widens/s);
  await press(page, 'Preview');
  await shows(page, 'Wider access');
  await button(page, 'Publish').click();
  await shows(page, 'Published version 3');
});

test("a decline does not turn the app's first button into Publish, and publishing declined work asks first", async () => {
  const team = await Team.start();
  const { checkout, ask } = await proposing(team, 'ana', showingDenied);
  const { page } = await visitApp(team, 'ana', [checkout]);
  await shows(page.getByRole('region', { name: 'My proposals' }), message);
  await page.getByLabel('What did you change').fill(message);
  await ask('admin', 'declineProposal', { text: 'No' });
  await shows(page, 'admin declined your');
  await page.getByLabel('What did you change').press('Enter');
  await shows(page, 'Sent revision 2');
  await ask('admin', 'declineProposal', { text: 'Still no' });
  await shows(page, 'Still no');
  expect(await question(page, /^Publish$/)).toContain('was declined');
  await shows(page, 'Published version 2');
  await page.getByText('Still no').waitFor({ state: 'detached' });
});

test('a conflict whose other side has moved is not decided unseen, and the app shows the effects once it is', async () => {
  const team = await Team.start();
  await addLead(team, 'lea');
  const edits = (edit) => [precision(71)(edit), showingDenied(edit)];
  const { checkout } = await proposing(team, 'ana', edits);
  await team.publish('ben', precision(72));
  await checkout.merge({ dryRun: true });
  const lead = await visit(team, 'lea', `${PROPOSAL}?tab=conflicts`);
  const { page } = await visitApp(team, 'ana', [checkout]);
  for (const each of [lead, page]) await shows(each, /Live.*The master’s\s+72/s);
  await team.publish('ben', precision(99));
  await shows(lead, /changed what this proposal does.*The master’s\s+72/s);

  await press(page, 'Take yours');
  await shows(page.getByRole('article', { name: /^Conflict/ }), /99.*has changed since you decided it/s);
  await press(page, 'Take yours');
  await shows(page, /access widens.*All is decided/s);
});
