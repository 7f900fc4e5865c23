import { describe, expect, test } from 'vitest';
import { changedPaths, compare, planReplay, planUndo } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';
import { faultsIn, faultsInSubset } from './laws.js';

const orders = () => Checkout.of(sample, 'Orders');
const inWords = (changes) => changes.map(({ kind, object }) => `${kind} ${object.name}`);
const editsOf = ({ original, folder }) => inWords(compare(original, folder));
const describing = (object, text) => (edit) => edit.describe(object, text);

describe('a refresh', () => {
  test("brings in the subset's part of the master's changes, and keeps the local ones", () => {
    const head = edited(sample, (edit) => {
      edit.rename('Fact - Orders.Cost', 'Cost of Goods');
      edit.describe('Fact - Shipments', 'Outside');
    });
    const { changes, checkout } = orders()
      .edit((edit) => edit.addLogicalColumn('Fact - Orders', 'Twice', '2 * [Fact - Orders.Cost]'))
      .refresh({ head });
    expect(changes.map(({ kind }) => kind)).toEqual(['renamed', 'renamed', 'renamed']);
    expect(editsOf(checkout)).toEqual(['added "Sales"."Fact - Orders"."Twice"']);
    expect(faultsInSubset(checkout.folder)).toEqual([]);
  });

  test('hands nothing out while there is a conflict, and a decided one does not come up again', () => {
    const head = edited(sample, describing('Fact - Orders', 'Theirs'));
    const mine = orders().edit(describing('Fact - Orders', 'Mine'));
    expect(mine.refresh({ head })).toMatchObject({ conflicts: [{ kind: 'property' }], checkout: undefined });
    expect(mine.refresh({ head, take: 'ours' }).checkout.publish().changes).toMatchObject([
      { properties: [{ before: 'Theirs', after: 'Mine' }] },
    ]);
  });

  test('is not stopped by unfinished work', () => {
    const { checkout } = orders()
      .edit((edit) => edit.addLogicalColumn('Fact - Orders', 'Unmapped'))
      .refresh({ head: edited(sample, describing('Fact - Orders', 'Theirs')) });
    expect(checkout.has('Unmapped')).toBe(true);
  });

  test('drops what the project no longer needs, except while it has local edits', () => {
    const head = edited(sample, (edit) => edit.delete('Fact - Orders.Agg_Orders_Month'));
    expect(orders().refresh({ head }).checkout.has('ORDERS_BY_MONTH')).toBe(false);
    const { checkout } = orders().edit(describing('ORDERS_BY_MONTH', 'Mine')).refresh({ head });
    expect(editsOf(checkout)).toEqual(['changed "Warehouse".""."DW"."ORDERS_BY_MONTH"']);
    expect(checkout.publish().checkout.has('ORDERS_BY_MONTH')).toBe(false);
    checkout.folder = checkout.original;
    expect(checkout.refresh().checkout.has('ORDERS_BY_MONTH')).toBe(false);
  });

  test('includes a physical table or a variable, which may then be changed', () => {
    const { checkout } = orders().refresh({ include: ['stg_returns', 'RETURN_WINDOW_DAYS'] });
    expect([checkout.has('RETURN_WINDOW_DAYS'), editsOf(checkout)]).toEqual([true, []]);
    expect(checkout.edit(describing('STG_RETURNS', 'Mine')).publish().files.size).toBe(1);
  });

  test('includes no fact table of another project', () => {
    expect(() => orders().refresh({ include: ['Fact - Budget'] })).toThrow('is a fact table');
  });
});

/** On a branch of which history has recorded nothing. */
function planRevert(pair, head, options) {
  const history = { at: () => head, twins: () => [], writesTo: () => [] };
  return planReplay({ kind: 'revert', pair, ours: 1, theirs: 2 }, history, options);
}

describe('a revert', () => {
  const version = edited(sample, (edit) => {
    edit.addLogicalColumn('Fact - Orders', 'Mistake', '[Fact - Orders.Cost] * 2');
    edit.delete('Fact - Orders.Freight');
  });
  const paths = changedPaths(sample.snapshot, version.snapshot);
  const reverted = (head, options = {}) => planRevert({ from: version, to: sample, paths }, head, options);

  test('of the newest version gives back the bytes of the one before', () => {
    expect(changedPaths(version.with(reverted(version).files).snapshot, sample.snapshot)).toEqual([]);
  });

  test('keeps the later versions', () => {
    const later = (edit) => edit.rename('Fact - Orders', 'Fact - Sales');
    const head = edited(version, later);
    const master = head.with(reverted(head).files);
    expect([compare(master, edited(sample, later)), faultsIn(master)]).toEqual([[], []]);
  });

  test('is a conflict if a later version uses what it takes away', () => {
    const head = edited(version, (edit) => edit.addPresentationColumn('Order Measures', 'Mistake'));
    expect(reverted(head).report.conflicts).toMatchObject([{ kind: 'deletion' }]);
    expect(reverted(head).files).toBeUndefined();
    expect(compare(head.with(reverted(head, { prefer: 'ours' }).files), sample)).toEqual([]);
  });

  test('may bring back an error that the master had before', () => {
    const previous = edited(sample, (edit) => edit.unmap('Dim - Depot.Pallet Spaces'));
    const all = changedPaths(previous.snapshot, sample.snapshot);
    expect(planRevert({ from: sample, to: previous, paths: all }, sample, {}).files.size).toBe(all.length);
  });
});

describe('undoing local edits', () => {
  const kept = describing('Fact - Orders.Quantity', 'Kept');

  test.each([
    [
      'a rename, in what followed it too',
      (edit) => edit.rename('Fact - Orders.Cost', 'Outlay'),
      'Fact - Orders.Outlay',
    ],
    ['a deletion, with what went along', (edit) => edit.delete('Fact - Orders.Cost'), 'Fact - Orders.Cost'],
    ['a formula in place of mappings', (edit) => edit.derive('Fact - Orders.Cost', '1'), 'Fact - Orders.Cost'],
    ['a move', (edit) => edit.move('Order Measures.Freight', 'Sales Detail'), 'Sales Detail.Freight'],
    ['a new column, in the aliases too', (edit) => edit.addPhysicalColumn('PRODUCTS', 'BLEND'), 'DW.PRODUCTS'],
    [
      'an addition, with what uses it',
      (edit) => edit.addPresentationColumn('Order Measures', edit.addLogicalColumn('Fact - Orders', 'New', '1')),
      'Fact - Orders.New',
    ],
  ])('takes back %s, and nothing else', (_, change, name) => {
    const { original, folder } = orders().edit(change).edit(kept);
    const undone = folder.with(planUndo(original, folder, name).files);
    expect([compare(undone, edited(original, kept)), faultsInSubset(undone)]).toEqual([[], []]);
  });

  test('says so if there are none', () => {
    expect(() => planUndo(sample, edited(sample, kept), 'Fact - Budget')).toThrow('has no local edits');
  });
});
