import { expect, test } from 'vitest';
import { compare, importSidesOf } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { withOtherIds } from '../support/other-ids.js';
import { sample } from '../support/sample.js';

const OPTIONS = { equalize: true, separate: [], withConnections: false, allowMassDelete: false };

/** What is on offer for a rebuilt copy of the sample, as each object's former and new name. */
function offers(change) {
  const base = { kind: 'version', repository: sample };
  const { renames } = importSidesOf(withOtherIds(edited(sample, change)), base, sample, OPTIONS);
  return renames.map(({ original, ours }) => `${original} -> ${/called "(.*)",/.exec(ours)[1]}`).sort();
}

test.each([
  ['a physical table, by its columns', 'PhysicalTable:STG_RETURNS', 'STG_RETURNS'],
  ['an alias, by what uses it', 'PhysicalTable:Dim_Customer', 'Dim_Customer'],
  ['an unused column, by its type and place', 'STG_RETURNS.REASON', 'REASON'],
  ['a logical table', 'LogicalTable:Dim - Carrier', 'Dim - Carrier'],
  ['a measure, and not the columns that take its name', 'Fact - Orders.Revenue', 'Revenue'],
  ['a derived column', 'Fact - Orders.Margin', 'Margin'],
  ['a business model', 'BusinessModel:Sales', 'Sales'],
  ['a subject area', 'PresentationCatalog:Logistics', 'Logistics'],
  ['a variable', 'Variable:VAT_RATE', 'VAT_RATE'],
  ['a role', 'Group:Analysts', 'Analysts'],
])('the renaming of %s is one question', (_, object, former) => {
  expect(offers((edit) => edit.rename(object, 'Other'))).toEqual([`${former} -> Other`]);
});

test('a renamed table and its renamed column are asked about together', () => {
  const change = (edit) => [
    edit.rename('STG_RETURNS.REASON', 'CAUSE'),
    edit.rename('PhysicalTable:STG_RETURNS', 'RETURNS'),
  ];
  expect(offers(change)).toEqual(['REASON -> CAUSE', 'STG_RETURNS -> RETURNS']);
});

test.each([
  [
    'a measure that is mapped otherwise',
    (edit) => [
      edit.delete('Fact - Orders.Unit Cost'),
      edit.map(edit.addLogicalColumn('Fact - Orders', 'Discount'), '[Fact_Orders.DISCOUNT_AMOUNT]'),
    ],
  ],
  [
    'a table with other columns',
    (edit) => [edit.delete('STG_RETURNS'), edit.addPhysicalTable('DW', 'STG_CLAIMS', ['CLAIM_NO', 'REASON'])],
  ],
  [
    'a role that only has the same parent',
    (edit) => [
      edit.delete('Group:Managers South'),
      edit.addRole('Contractors'),
      edit.addMember('Regional Managers', 'Contractors'),
    ],
  ],
  [
    'a measure that is mapped otherwise, beside a new one',
    (edit) => [
      edit.map('Fact - Orders.Revenue', '[Fact_Orders.DISCOUNT_AMOUNT]'),
      edit.addLogicalColumn('Fact - Orders', 'Twice', '2 * [Fact - Orders.Revenue]'),
    ],
  ],
  [
    'either of two that are as alike',
    (edit) => {
      const columns = ['RETURN_NO', 'DATE_KEY', 'PRODUCT_KEY', 'CUSTOMER_KEY', 'QUANTITY', 'REFUND_AMOUNT', 'REASON'];
      edit.delete('STG_RETURNS');
      for (const name of ['ONE', 'TWO']) edit.addPhysicalTable('DW', name, columns);
    },
  ],
])('%s is no rename', (_, change) => {
  expect(offers(change)).toEqual([]);
});

const swapping = (one, other) => (edit) => {
  const [first, second] = [one, other].map((name) => edit.find(name));
  const names = [first, second].map(({ attributes }) => attributes.name);
  edit.rename(first, 'Meanwhile', { alias: false });
  edit.rename(second, names[0], { alias: false });
  edit.rename(first, names[1], { alias: false });
};

test.each([
  [
    'a measure whose name a new one takes',
    (edit) => [
      edit.rename('Fact - Orders.Revenue', 'Gross'),
      edit.addLogicalColumn('Fact - Orders', 'Revenue', '0.8 * [Fact - Orders.Gross]'),
    ],
    1,
  ],
  [
    'a table whose name a new one takes',
    (edit) => [edit.rename('PhysicalTable:STG_RETURNS', 'OLD'), edit.addPhysicalTable('DW', 'STG_RETURNS', ['Z'])],
    1,
  ],
  [
    'an unused column whose name a new one takes',
    (edit) => [
      edit.rename('STG_RETURNS.REASON', 'WHY'),
      edit.addPhysicalColumn('STG_RETURNS', 'REASON', { dataType: 'INT' }),
    ],
    1,
  ],
  ['two measures that swap names', swapping('Fact - Orders.Revenue', 'Fact - Orders.Cost'), 2],
  ['two tables that swap names', swapping('LogicalTable:Dim - Carrier', 'LogicalTable:Dim - Region'), 2],
  ['a derived column that is moved', (edit) => edit.move('Fact - Orders.Margin', 'LogicalTable:Fact - Budget'), 1],
  ['a presentation column that is moved', (edit) => edit.move('Order Measures.Cost', 'Orders.Products'), 1],
])('%s is asked about, and once accepted is matched as its ids would have', (_, change, count) => {
  const copy = edited(sample, change);
  const sidesWith = (separate) =>
    importSidesOf(withOtherIds(copy), { kind: 'version', repository: sample }, sample, { ...OPTIONS, separate });
  const changesIn = (repository) =>
    compare(sample, repository)
      .map(({ kind, object }) => `${kind} ${object.type} ${object.name}`)
      .sort();
  const { renames, ours } = sidesWith([]);
  expect(renames).toHaveLength(count);
  expect(changesIn(sample.with(ours.files))).toEqual(changesIn(copy));
  expect(changesIn(sample.with(sidesWith(renames.map(({ id }) => id)).ours.files))).not.toEqual(changesIn(copy));
});
