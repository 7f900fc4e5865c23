import { expect, test } from 'vitest';
import { PAGE_SIZE } from '../../client-sdk/index.ts';
import { branched } from '../support/branches.js';
import { adding, precision, Team } from '../support/team.js';
import { downloaded, follow, press, shows, visit } from './pages.js';

test('a lead asks what changed in a subject area and by whom, through all pages, and gets a safe file', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) => editor.describe('Fact - Orders.Margin', '@SUM(A1)'), { message: '=1+1' });
  await team.publish('ben', adding('FROM_BEN'));
  for (let count = 0; count < PAGE_SIZE; count++)
    await team.ask('admin', 'editProject', { project: 'Logistics', description: `Draft ${count}` });
  const page = await visit(team, 'vic');
  await follow(page, 'Questions');
  await shows(page, `3 objects changed in ${PAGE_SIZE + 2} versions`);
  await page.getByRole('combobox', { name: /^In/ }).selectOption('subjectArea:Orders');
  await shows(page, '2 objects changed in 2 versions');
  await follow(page.getByRole('list', { name: 'Authors' }), 'ana');
  await shows(page, '1 object changed in 1 version');
  await press(page, 'Show 1 change');
  await shows(page, '@SUM(A1)');

  const { name, lines } = await downloaded(page);
  expect(name).toMatch(/^main-changes-Orders-ana-.*\.csv$/);
  expect(lines).toEqual([
    expect.stringMatching(/^\ufeff"version","time \(UTC\)","author","message","change"/),
    expect.stringMatching(/^"2",".*","ana","'=1\+1","changed",.*""Margin""",.*"'@SUM\(A1\)"/),
  ]);

  await page.getByLabel('From').fill('2001-01-01');
  await page.getByLabel('To', { exact: true }).fill('2001-12-31');
  await press(page, /^Show$/);
  await follow(page, 'Look at all dates');
  await shows(page, '1 object changed in 1 version');
});

test('a range of dates that ends before it starts is refused, and is no empty answer', async () => {
  const team = await Team.start();
  for (const view of ['questions/changes', 'history']) {
    const page = await visit(team, 'vic', `/masters/main/${view}?since=2026-03-02&until=2026-03-01`);
    await shows(page.getByRole('alert'), /ends before it starts.*Swap the two dates/s);
  }
});

test('after a merge, the changes and the blame name who wrote what is there, and tell what was rejected', async () => {
  const { team, merge } = await branched('next');
  await team.publish('ana', precision(71));
  await team.publish('ben', (editor) => [precision(72)(editor), adding('FROM_BEN')(editor)], { branch: 'next' });
  await merge('next', 'main', { prefer: 'theirs' });
  const page = await visit(team, 'vic');
  await follow(page, 'Questions');
  await shows(page, '2 objects changed in 2 versions');
  await shows(
    page.getByRole('list', { name: 'Versions', exact: true }),
    /ben.*FROM_BEN.*brought by the merge in version 4/s,
  );
  await shows(page.getByRole('list', { name: 'Rejected versions' }), /ben.*DISCOUNT_AMOUNT.*rejected by the merge/s);
  const { lines } = await downloaded(page);
  expect(lines.filter((line) => line.includes('DISCOUNT_AMOUNT'))).toEqual([
    expect.stringMatching(/^"2",.*"ana",.*"71",.*"applied","",/),
    expect.stringMatching(/^"3",.*"ben",.*"72",.*"rejected","4",/),
  ]);

  const { object } = await team.ask('vic', 'getObject', { object: 'Fact_Orders.DISCOUNT_AMOUNT' });
  const model = await visit(team, 'vic', `/masters/main/model?object=${object.id}`);
  await shows(model.getByRole('region', { name: 'Properties' }), /71\s*ana, v2/);
});

test('who is working on what follows the reported edits, and names those who edit the same', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana'), await team.checkOut('ben')];
  const page = await visit(team, 'vic', '/masters/main/questions/work');
  await shows(page, /Live.*2 checkouts are open, of 2 people.*No edit is reported/s);
  const objects = [{ id: 'margin', type: 'LogicalColumn', name: '"Sales"."Fact - Orders"."Margin"' }];
  await team.client('ana').call('reportEdits', { checkout: ana.info.id, objects });
  await team.client('ben').call('reportEdits', { checkout: ben.info.id, objects });
  await shows(page.getByRole('list', { name: 'Edits of ana' }), /Margin.*also ben/s);
  const { lines } = await downloaded(page);
  expect(lines[0]).toMatch(/"opened \(UTC\)",.*"last published \(UTC\)"/);
  expect(lines).toContainEqual(expect.stringMatching(/^"ben",.*"Orders",.*Margin""","ana"$/));
});

test('what a role can read unfolds to each column, with the reason for a denial and the filter on its rows', async () => {
  const team = await Team.start();
  const secure = (editor) => {
    editor.permit('Analysts', 'Fact - Orders.Margin', 'none');
    editor.filterRows('Analysts', 'Fact - Orders', '[Fact - Orders.Quantity] < 10');
  };
  await team.publish('admin', secure, { projects: null });
  const page = await visit(team, 'vic', '/masters/main/questions/access');
  await page.getByLabel('Role or user of the model').selectOption({ label: 'Analysts' });
  await shows(page, /Analysts can read \d+ of \d+ columns, \d+ of them through a row filter/);
  expect((await downloaded(page)).lines).toContainEqual(
    expect.stringMatching(/""Bags Ordered""","read","yes","Filtered .* < 10/),
  );
  await page.getByLabel('Show').selectOption('denied');
  await page.getByLabel('Name').fill('Order Measures.Margin');
  await shows(page, /Margin.*no access\s+Denied to "Analysts" on logical column "Sales"."Fact - Orders"."Margin"/s);
  expect(await downloaded(page)).toEqual({
    name: 'main-access-Analysts-denied-order-measures-margin.csv',
    lines: [
      expect.stringContaining('"who"'),
      expect.stringMatching(/""Order Measures"".""Margin""","no access","no","Denied/),
    ],
  });
});

test('who can read a column is told by each way to its data, and downloads', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) => {
    const half = editor.addLogicalColumn('LogicalTable:Dim - Customer', 'Half', '[Dim - Customer.Credit Limit] / 2');
    editor.addPresentationColumn('PresentationTable:Orders.Customers', half);
  });
  const page = await visit(team, 'vic', '/masters/main/questions/readers');
  await follow(page, 'Logical column');
  await page.getByLabel('Logical column').fill('credit');
  await follow(page.getByRole('list', { name: 'Found columns' }), /^Credit Limit/);
  await shows(page, /2 presentation columns have its data.*"BIAdministrator" can send SQL straight/s);
  await shows(page.getByRole('table', { name: /"Credit Limit"/ }), /"report_service"\s+no\s+Denied to/);
  await shows(page.getByRole('table', { name: /"Half"/ }), /"report_service"\s+yes/);
  const { lines } = await downloaded(page);
  expect(lines).toContainEqual(expect.stringMatching(/""Half""","worked out from it",.*""report_service""","yes"/));
});

test('a physical column is found by a part of its name, and followed up to the subject areas', async () => {
  const team = await Team.start();
  await team.publish('ana', adding('UNUSED'));
  const page = await visit(team, 'vic', '/masters/main/questions/usage');
  await page.getByLabel('Physical column').fill('Fact_Orders.quant');
  await follow(page.getByRole('list', { name: 'Found columns' }), /^QUANTITY/);
  await shows(page.getByRole('region', { name: 'Directly' }), /Quantity.*Mapping in Fact_Orders/s);
  const indirect = page.getByRole('region', { name: 'Through others' });
  await indirect.locator('summary', { hasText: /^Orders/ }).click();
  await shows(indirect, /Bags Ordered.*Order Measures\s+Logical column: "Sales"."Fact - Orders"."Quantity"/s);
  const { lines } = await downloaded(page);
  expect(lines).toContainEqual(expect.stringMatching(/"logical","Logical column",.*""Quantity""",.*"mapping in /));
  expect(lines.filter((line) => line.includes('"physical","Physical column"'))).toEqual([]);

  await page.getByLabel('Physical column').fill('UNUSED');
  await follow(page.getByRole('list', { name: 'Found columns' }), /^UNUSED in .*Fact_Orders/);
  await shows(page, 'Nothing in the model refers to it');
});
