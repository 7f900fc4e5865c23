import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { precision, Team } from '../support/team.js';

const MEASURES = 'PresentationTable:Orders.Order Measures';
const column = (name) => `PresentationColumn:Orders.Order Measures.${name}`;

test('a merge, a publish, a pick, a branch merge and a revert warn of the names that they take from analyses, and a refresh does not', async () => {
  const team = await Team.start();
  await team.ask('admin', 'addBranch', { name: 'stable' });
  const ana = await team.checkOut('ana', (edit) => edit.rename(column('Cost'), 'Outlay', { alias: false }));
  const warningOf = (name) => [
    { rule: 'breaks-analyses', severity: 'warning', object: { name: `"Orders"."Order Measures"."${name}"` } },
  ];
  expect((await team.publish('ben', precision(14))).findings).toEqual([]);
  expect((await ana.refresh()).findings).toEqual([]);
  expect((await ana.merge({ dryRun: true })).findings).toMatchObject(warningOf('Cost'));
  expect(await ana.publish({ message: 'Rename' })).toMatchObject({ version: 3, findings: warningOf('Cost') });
  const carrying = { into: 'stable', dryRun: true };
  expect((await team.ask('admin', 'pickVersion', { version: 3, ...carrying })).findings).toMatchObject(
    warningOf('Cost'),
  );
  expect((await team.ask('admin', 'mergeBranch', { source: 'main', ...carrying })).findings).toMatchObject(
    warningOf('Cost'),
  );
  expect(await team.ask('vic', 'getNotes', { from: 'stable', to: 'main' })).toMatchObject({
    from: 1,
    to: 3,
    breaks: [{ kind: 'renamed' }],
  });
  const undone = await team.ask('admin', 'revertVersion', { version: 3 });
  expect(undone).toMatchObject({ version: 4, findings: warningOf('Outlay') });
  expect((await team.ask('vic', 'getNotes', { from: 1, to: 4 })).breaks).toEqual([]);
});

test('anyone can read the notes, as text or as Markdown in which names and messages stay text', async () => {
  const team = await Team.start();
  await team.publish('ana', (edit) => [edit.delete(column('Unit Cost')), edit.rename(column('Freight'), 'Carriage')], {
    message: 'Tidy up',
  });
  const twice = (edit) => {
    const logical = edit.addLogicalColumn('Fact - Orders', '*Twice*', '[Fact - Orders.Cost] * 2');
    edit.describe(edit.addPresentationColumn(MEASURES, logical), 'For <b>all</b>');
    edit.derive('Fact - Orders.Revenue with VAT', '[Fact - Orders.Revenue] * 1.2');
  };
  await team.publish('ben', twice, { message: 'See [this](https://example.com)\n\n# Now' });
  const undated = (text) => text.replace(/\d{4}-\d\d-\d\d/g, 'DAY');
  expect(undated((await team.mud('vic', 'notes', 1, 3)).stdout)).toMatchInlineSnapshot(`
    "Release notes of main, from version 1 to 3
    1 name breaks, results may differ in 1 subject area, and access stays as it is. 3 objects changed in the other layers.

    Names that break
      - Column "Orders"."Order Measures"."Unit Cost" is deleted.

    Results that may differ
      - Through logical column "Sales"."Fact - Orders"."Revenue with VAT" (formula)
        - in "Orders": "Order Measures"."Revenue with VAT"

    Projects concerned
      - Project "Orders"
        - holds presentation column "Orders"."Order Measures"."*Twice*", presentation column "Orders"."Order Measures"."Carriage", presentation column "Orders"."Order Measures"."Unit Cost", permission "Regional Managers" / none, logical column "Sales"."Fact - Orders"."*Twice*", logical column "Sales"."Fact - Orders"."Revenue with VAT"

    What is new or different
      Orders
        - Column "Order Measures"."*Twice*" is new. For <b>all</b>
        - Column "Order Measures"."Carriage" was "Order Measures"."Freight", which still works.

    Versions
      - Version 3, by ben on DAY: See [this](https://example.com) # Now
      - Version 2, by ana on DAY: Tidy up
    "
  `);
  const file = join(team.folder, 'notes.md');
  await team.mud('vic', 'notes', 1, 3, '--output', file);
  expect(undated(readFileSync(file, 'utf8'))).toMatchInlineSnapshot(`
    "# Release notes of main, from version 1 to 3

    1 name breaks, results may differ in 1 subject area, and access stays as it is. 3 objects changed in the other layers.

    ## Names that break

    - Column "Orders"."Order Measures"."Unit Cost" is deleted.

    ## Results that may differ

    - Through logical column "Sales"."Fact - Orders"."Revenue with VAT" (formula)
      - in "Orders": "Order Measures"."Revenue with VAT"

    ## Projects concerned

    - Project "Orders"
      - holds presentation column "Orders"."Order Measures"."\\*Twice\\*", presentation column "Orders"."Order Measures"."Carriage", presentation column "Orders"."Order Measures"."Unit Cost", permission "Regional Managers" / none, logical column "Sales"."Fact - Orders"."\\*Twice\\*", logical column "Sales"."Fact - Orders"."Revenue with VAT"

    ## What is new or different

    ### Orders

    - Column "Order Measures"."\\*Twice\\*" is new. For \\<b\\>all\\</b\\>
    - Column "Order Measures"."Carriage" was "Order Measures"."Freight", which still works.

    ## Versions

    - Version 3, by ben on DAY: See \\[this\\](https\\://example.com) \\# Now
    - Version 2, by ana on DAY: Tidy up
    "
  `);

  expect(await team.ask('vic', 'getNotes', { from: 3, to: 2 })).toMatchObject({
    breaks: [{ kind: 'deleted', subjectArea: 'Orders', object: { name: '"Orders"."Order Measures"."*Twice*"' } }],
    versions: [],
    withdrawn: [{ version: 3, author: 'ben' }],
  });
  await expect(team.ask('vic', 'getNotes', { from: 1, to: 9 })).rejects.toMatchObject({ kind: 'not-found' });
});
