import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { precision, Team } from '../support/team.js';
import { follow, press, shows, visit } from './pages.js';

const numbered = (prefix, count) => Array.from({ length: count }, (_, number) => `${prefix}${number}`);

test('one formula among thousands of changes is on the first screen, and the rest unfolds', async () => {
  const team = await Team.start();
  const change = (editor) => {
    for (const table of numbered('IMPORTED_', 30)) editor.addPhysicalTable('DW', table, numbered('COLUMN_', 100));
    editor.derive('Fact - Orders.Margin', '[Fact - Orders.Revenue] - [Fact - Orders.Freight]');
    editor.set('PhysicalTable:Fact_Orders', { x: 901, y: 902 });
  };
  await team.publish('admin', change, { projects: null });
  const page = await visit(team, 'vic', '/masters/main/versions/2');
  const main = page.getByRole('main');
  await shows(main, /3,032 changed objects.*Can alter answers.*30 physical tables.*3,000 columns.*Moves on a diagram/s);
  expect((await page.locator('ins', { hasText: 'Freight' }).boundingBox()).y).toBeLessThan(700);
  expect(await page.getByRole('article').count()).toBe(3);

  await press(page, 'Details of 30 physical tables');
  await press(page, 'Details of IMPORTED_0');
  await shows(main, /COLUMN_0.*Show more \(80 left\)/s);
  await follow(page.getByRole('navigation', { name: 'Layers' }), 'Logical');
  await shows(main, '1 of 3,032 changed objects');
  await page.getByLabel('Search the changes').fill('imported_29 column_99');
  await follow(page, 'Show all');
  await page.getByLabel('Search the changes').fill('imported_29 column_99');
  await page.reload();
  await shows(main, /1 of 3,032 changed objects.*COLUMN_99.*IMPORTED_29/s);
});

test("a version leads to its neighbours on its branch, and a merge names its sides as a branch's", async () => {
  const team = await Team.start();
  const describing = (text) => (editor) => editor.describe('Fact - Orders', text);
  await team.ask('admin', 'addBranch', { name: 'next' });
  await team.publish('ana', describing('On main'), { message: 'First on main' });
  await team.publish('admin', describing('On next'), { branch: 'next', message: 'First on next' });
  await team.ask('admin', 'mergeBranch', { source: 'next', into: 'main', prefer: 'ours' });
  const page = await visit(team, 'vic', '/masters/main/versions/2');
  await follow(page, 'Newer');
  await shows(page, /A merge of version 3 \(next\) into version 2\..*next’s.*main’s/s);
  await follow(page, /^version 3$/);
  await shows(page, /First on next.*Branch next/s);
  expect(await page.getByRole('link', { name: 'Newer' }).count()).toBe(0);
  await follow(page, 'Older');
  await shows(page, 'This is the import');
});

test('a lineage of hundreds is a few lines by layer and table, which unfold and are searched', async () => {
  const team = await Team.start();
  const change = (editor) => {
    for (const table of numbered('Table ', 20)) {
      const shown = editor.addPresentationTable('PresentationCatalog:Orders', table);
      for (const name of numbered(`${table} share `, 8))
        editor.addPresentationColumn(
          shown,
          editor.addLogicalColumn('Fact - Orders', name, '[Fact - Orders.Margin] / 2'),
          name,
        );
    }
  };
  await team.publish('admin', change, { projects: null });
  const page = await visit(team, 'vic', '/masters/main/model?object=LogicalColumn:Margin&tab=lineage');
  const side = page.getByRole('region', { name: 'Would break without it' });
  await shows(
    side,
    /Logical.*Fact - Orders\s+Sales\s+16\d columns.*Presentation.*Table 0\s+Orders\s+8 columns.*Show more/s,
  );
  const { y, height } = await side.boundingBox();
  expect(y + height).toBeLessThan(768);
  expect(await side.getByRole('link').count()).toBe(0);
  await side.locator('summary', { hasText: 'Table 0' }).click();
  await shows(side, 'Table 0 share 7 (logical column, through Fact - Orders › Table 0 share 7)');

  await follow(page, 'Diagram');
  const card = page.getByRole('figure').locator('[aria-current="true"]');
  await expect.poll(async () => (await card.boundingBox())?.width).toBeGreaterThan(140);
  await follow(page, 'By table');
  await page.getByLabel('Search the lineage').fill('table 19 share 3');
  await shows(side, /2 of 3\d\d/);
  await follow(side, 'Table 19 share 3');
  await shows(page.getByRole('heading', { level: 1 }), 'Table 19 share 3');
});

test("a merge that kept the target's side says so, and not that the two mean the same", async () => {
  const { team, commit, merge } = await branched('next');
  await commit('main', precision(71));
  await commit('next', precision(72));
  const { version } = await merge('next', 'main', { prefer: 'theirs' });
  const page = await visit(team, 'vic', `/masters/main/versions/${version}`);
  await shows(page, /No object changed\s+The merge kept the target’s side in 1 conflict, and so left main as it was/);
});

test("the labels of an object's definition leave most of the width to its values", async () => {
  const page = await visit(await Team.start(), 'vic', '/masters/main/model?object=LogicalColumn:Margin');
  const row = page.getByRole('region', { name: 'Definition' }).getByRole('row').first();
  const share = await row.evaluate(({ cells, offsetWidth }) => cells[0].offsetWidth / offsetWidth);
  expect(share).toBeCloseTo(0.28, 1);
});
