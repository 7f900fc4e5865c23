import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { adding, editFolder, precision, Team } from '../support/team.js';
import { button, follow, press, shows, visit } from './pages.js';

const PAGE = '/masters/main/proposals/1';

/** `main` is protected, and ben leads Orders. */
async function reviewingTeam(tests = []) {
  const team = await Team.start();
  await team.ask('admin', 'editGrants', { project: 'Orders', add: ['ben'], lead: true });
  await team.ask('admin', 'protectBranch', { name: 'main', tests });
  return team;
}

const review = (page) => page.getByRole('complementary', { name: 'Review' });

test('a proposal goes through a comment, a new revision and an approval to a version', async () => {
  const team = await reviewingTeam(['validate']);
  const ana = await team.checkOut('ana', (editor) => {
    adding('SCRATCH')(editor);
    editor.derive('Fact - Orders.Margin', '2 * [Fact - Orders.Revenue]');
    editor.rename('PresentationColumn:Order Measures.Cost', 'Outlay', { alias: false });
  });
  const page = await visit(team, 'ben');
  await shows(page, 'Live');
  await ana.propose({ message: 'Double the margin' });
  await shows(page, /Proposals 1.*Double the margin waits for your review/s);
  await follow(page, 'Double the margin');
  await shows(page, /Names that break.*is renamed to.*Results that may differ.*Through\s+Margin/s);
  await shows(review(page), /1 approval for "Orders", from ben or an administrator\s+A pass of the test validate/);
  expect(await button(page, 'Publish').isDisabled()).toBe(true);

  const remark = '<b>Needed?</b>\n[see](x)';
  await press(page, 'Comment on SCRATCH');
  await page.keyboard.insertText(remark);
  await press(page, 'Send');
  await shows(page.getByRole('article', { name: /^Thread/ }), remark);
  await press(page, 'Approve revision 1');
  await shows(review(page), 'Approved by ben');

  await press(page, 'Comment on Margin');
  await page.keyboard.type('Half a thou');
  editFolder(ana.folder, (editor) => [editor.delete('Fact_Orders.SCRATCH'), precision(71)(editor)]);
  await ana.propose({ message: 'Double the margin' });
  await shows(page.getByRole('alert'), 'ana sent revision 2 of this proposal while you were reading');
  await page.keyboard.type('ght');
  await page.getByLabel('Note with your review').fill('Good now');
  for (const name of ['Approve revision 1', 'Decline']) expect(await button(page, name).isDisabled()).toBe(true);
  expect(await page.getByText('DISCOUNT_AMOUNT').count()).toBe(0);

  await press(page, 'Show what changed');
  await shows(page, /revision 1, which you approved.*2 changed objects.*DISCOUNT_AMOUNT/s);
  await page.goto(PAGE);
  const others = page.getByRole('region', { name: 'Comments on other objects' });
  await shows(others, /SCRATCH.*on revision 1/s);
  expect(await page.getByRole('textbox', { name: 'Comment on Margin' }).inputValue()).toBe('Half a thought');
  await others.getByRole('textbox').fill('It is gone');
  await page.keyboard.press('Control+Enter');
  await shows(others.getByRole('list'), 'It is gone');
  await press(others, 'Settle');
  await shows(others, /Settled\s+Show 2 comments/);

  await press(page, 'Approve revision 2');
  await team.ask('admin', 'giveVerdict', { proposal: 1, test: 'validate', passed: true });
  await shows(review(page), /Approved by ben\s+Passed validate.*Ready to publish/s);
  await button(page, 'Publish').click();
  await follow(page, 'See version 2');
  await shows(page, /ana\s+published.*proposal 1, approved by ben.*Passed validate.*published by ben/s);
  await follow(page, 'proposal 1');
  await follow(page, 'Conversation');
  await shows(
    page.getByRole('list', { name: 'History' }),
    /ana opened it.*approved revision 2.*Good now.*as version 2/s,
  );
});

test('a lead decides a conflict in place and the approval stays, while the author is warned that theirs would drop it', async () => {
  const team = await Team.start();
  await team.ask('admin', 'editGrants', { project: 'Orders', add: ['ben'], lead: true });
  await (await team.checkOut('ana', precision(71))).propose({ message: 'More digits' });
  await team.ask('admin', 'approveProposal', { proposal: 1 });
  const [lead, author] = [await visit(team, 'ben', PAGE), await visit(team, 'ana', PAGE)];
  await shows(lead, 'Ready to publish');
  await team.publish('ben', precision(72));
  for (const page of [lead, author]) await follow(page, 'A decision on 1 conflict');
  await shows(author, 'makes a new revision, which drops the approval of admin');

  await press(lead, 'Take ana’s');
  await shows(review(lead), /Approved by admin.*Ready to publish/s);
  await shows(author.getByRole('alert'), 'ben decided 1 conflict');
  await press(author, 'Show what changed');
  await shows(author, 'Decided by ben');
  await button(author, 'Publish').click();
  await follow(author, 'See version 3');
  await shows(author, /approved by admin.*Decided by ben.*72.*71/s);
});

test('a first answer that is overtaken by an event is asked for again', async () => {
  const team = await Team.start();
  await (await team.checkOut('ana', precision(71))).propose({ message: 'More digits' });
  const page = await visit(team, 'ben', '/masters/main/proposals');
  await shows(page, /Live.*More digits/s);
  const overtake = async (route) => {
    const response = await route.fetch();
    await Promise.all([page.waitForResponse(/proposal-counts/), team.ask('admin', 'approveProposal', { proposal: 1 })]);
    await route.fulfill({ response });
  };
  await page.route('**/proposals/1', overtake, { times: 1 });
  await follow(page, 'More digits');
  await shows(review(page), 'Approved by admin');
});

test('the overview shows three of the waiting proposals, and the others on request', async () => {
  const team = await Team.start();
  const message = (size) => `${size} digits`;
  for (const size of [71, 72, 73, 74])
    await (await team.checkOut('ana', precision(size))).propose({ message: message(size) });
  const page = await visit(team, 'admin', '/');
  await shows(page, /Waiting for you.*74 digits.*72 digits.*4 proposals are open/s);
  expect(await page.getByText(message(71)).count()).toBe(0);
  await press(page, 'Show more');
  await shows(page, message(71));
});

test('a proposal is declined with a reason, opened again and withdrawn, and a viewer only reads', async () => {
  const team = await reviewingTeam();
  const ana = await team.checkOut('ana', precision(71));
  await ana.propose({ message: 'More digits' });
  const [lead, author, viewer] = await Promise.all(['ben', 'ana', 'vic'].map((user) => visit(team, user, PAGE)));
  await shows(viewer, 'DISCOUNT_AMOUNT');
  expect(await viewer.getByRole('button', { name: /Comment|Approve|Publish|Withdraw/ }).count()).toBe(0);
  await lead.getByLabel('Note with your review').fill('Too many');
  await press(lead, 'Decline');
  await shows(author, /ben declined it.\s+Too many/);
  await ana.propose({ message: 'More digits after all' });
  await press(author, 'Withdraw');
  await follow(viewer, 'Proposals');
  await follow(viewer, 'Closed');
  await shows(viewer, /More digits after all.*Withdrawn/s);
});

test('an administrator names leads and protects a branch, and an auditor reads of it and administers nothing', async () => {
  const team = await Team.start();
  const leads = async () => (await team.ask('admin', 'listProjects')).projects.map((project) => project.leads);
  const page = await visit(team, 'admin', '/grants');
  await page.getByLabel('Logistics for ana').check();
  for (const label of ['ana leads Logistics', 'ben leads Orders', 'ben leads Logistics'])
    await page.getByLabel(label).check();
  await page.getByLabel('Logistics for ben').uncheck();
  await press(page, 'Save grants');
  await shows(page, 'Saved.');
  expect(await leads()).toEqual([['ana'], ['ben']]);
  await follow(page, 'Projects');
  await follow(page, 'Orders');
  await page.getByLabel('ben leads').click();
  await expect.poll(leads).toEqual([['ana'], []]);

  await follow(page, 'Branches');
  await press(page, 'Protection of main');
  await page.getByLabel('Approvals').fill('2');
  await page.getByLabel('Required outside tests').fill('validate, smoke');
  await button(page, 'Protect').click();
  await shows(page, 'Protected: 2 approvals and a pass of validate, smoke');
  await page.getByLabel('Approvals').waitFor({ state: 'detached' });
  await press(page, 'Protection of main');
  await press(page, 'Unprotect');
  await page.getByText('Protected:').waitFor({ state: 'detached' });

  await follow(page, 'Administration');
  await page.getByLabel('Role of vic').selectOption('auditor');
  await press(page, 'Make vic auditor');
  await expect.poll(async () => (await team.client('vic').call('whoAmI', {})).role).toBe('auditor');
  const auditor = await visit(team, 'vic');
  await follow(auditor, 'Audit trail');
  await shows(auditor, /unprotect branch.*2 approvals, validate, smoke/s);
  expect(await auditor.getByRole('link', { name: /Administration|Users|Webhooks/ }).count()).toBe(0);
});

test('a webhook is added with its secret shown once, pinged, read in its log and removed', async () => {
  const receiver = createServer((_, response) => response.writeHead(204).end()).listen(0, '127.0.0.1');
  onTestFinished(() => receiver.close().closeAllConnections());
  await once(receiver, 'listening');
  const team = await Team.start();
  const page = await visit(team, 'admin', '/webhooks');
  await page.getByLabel('URL').fill(`http://127.0.0.1:${receiver.address().port}/hook`);
  await page.getByLabel('Comments').uncheck();
  await press(page, 'Add webhook');
  const secret = await page.locator('.secret').innerText();
  await page.reload();
  await press(page, 'Ping');
  await shows(page, /Proposals, verdicts, versions.*ping\s+Delivered\s+204/s);
  expect(await page.content()).not.toContain(secret);
  await press(page, 'Remove');
  await shows(page, 'There is no webhook yet');
});
