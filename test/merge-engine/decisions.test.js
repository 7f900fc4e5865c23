import { expect, test } from 'vitest';
import { changedPaths, merge } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { mergeCase, shop } from '../support/merge-cases.js';
import { flawsIn } from '../support/oracle.js';
import { children, element, idOf } from '../support/workbench.js';

const decisionsFor = ({ conflicts }, choice) => conflicts.map(({ id, fingerprint }) => ({ id, fingerprint, choice }));

function settled(name, choice) {
  const { base, ours, theirs } = mergeCase(name);
  return merge(base, ours, theirs, { decisions: decisionsFor(merge(base, ours, theirs), choice) });
}

test('a decision holds while other things change, and lapses when one of its values does', () => {
  const { base, ours, theirs } = mergeCase('two-values');
  const decisions = decisionsFor(merge(base, ours, theirs), { take: 'ours' });
  const after = (change) => merge(base, ours, edited(theirs, change), { decisions }).conflicts;
  expect(after((edit) => edit.describe('SPARE', 'Not in use'))).toEqual([]);
  expect(after((edit) => edit.set('SPARE', { precision: 61 }))).toMatchObject([{ id: decisions[0].id, theirs: '61' }]);
});

test('a decision to delete lapses when it would take more with it', () => {
  const { base, ours, theirs } = mergeCase('delete-against-new-use');
  const decisions = decisionsFor(merge(base, ours, theirs), { take: 'ours' });
  const later = edited(theirs, (edit) => edit.addLogicalColumn('Plan', 'Budgeted Cost', '[Sales.Cost] * 2'));
  expect(merge(base, ours, later, { decisions }).conflicts).toHaveLength(1);
});

test('a new name that is taken too is a further conflict', () => {
  expect(settled('one-name-twice', { rename: 'Tax' }).conflicts[0].summary).toContain('"Tax"');
});

test('a formula that closes a circle is a further conflict', () => {
  expect(settled('two-formulas', { value: 'Tax + 1' }).conflicts).toMatchObject([{ kind: 'circle' }]);
});

test('a typed formula may have the scope of a session variable within its quotes', () => {
  const value = 'Revenue * VALUEOF("NQ_SESSION.LOGLEVEL")';
  const { conflicts, changes } = settled('two-formulas', { value });
  expect(conflicts).toEqual([]);
  expect(changes.flatMap(({ properties }) => properties.map(({ after }) => after))).toEqual([value]);
});

test.each(['NQ_SESSION.RATE', '"NQ_SESSION.RATE"'])('a typed formula that reads an unknown %s is warned of', (name) => {
  const { findings } = settled('two-formulas', { value: `Revenue * VALUEOF(${name})` });
  expect(findings).toMatchObject([{ severity: 'warning', message: expect.stringContaining('RATE') }]);
});

test.each([
  ['a formula that names nothing', 'two-formulas', { value: 'Profit * 2' }, 'names Profit'],
  ['a formula with an open bracket', 'two-formulas', { value: '(Revenue * 2' }, 'this ( has no )'],
  ['a formula that computes with text', 'two-formulas', { value: 'Revenue * Shop.Item.Name' }, '"Name" is text'],
  ['a formula that reads an unknown variable', 'two-formulas', { value: 'VALUEOF(Revenue)' }, 'no single variable'],
  ['text for a number', 'two-values', { value: 'wide' }, 'not a number'],
  ['a padded name', 'one-name-twice', { rename: ' Net' }, 'cannot be a name'],
  ['a value for a deletion', 'delete-against-edit', { value: '1' }, 'cannot be settled with a value'],
  ['a password, which the history would show', 'two-passwords', { value: 'FAKE' }, 'cannot be settled with a value'],
])('%s is refused', (_, name, choice, message) => {
  expect(() => settled(name, choice)).toThrow(message);
});

test('a list that the two sides empty between them leaves no wrapper, which the schema would refuse', () => {
  const listing =
    (...names) =>
    (edit) =>
      edit.replace(
        'DW.ITEMS',
        element(
          'Properties',
          {},
          names.map((name) => element('Property', { name, value: '1' })),
        ),
      );
  const base = edited(shop, listing('A', 'B'));
  const { merged } = merge(base, edited(base, listing('A')), edited(base, listing('B')));
  expect(changedPaths(shop.snapshot, merged.snapshot)).toEqual([]);
});

test('a table of 5,000 columns merges with an edit to each from both sides', () => {
  const wide = edited(shop, (edit) => {
    const table = edit.addPhysicalTable('DW', 'WIDE');
    for (let place = 0; place < 5000; place++)
      edit.insert(table, element('PhysicalColumn', { mdsid: `m${place}`, name: `C${place}` }));
  });
  const [ours, theirs] = [{ precision: 9 }, { nullable: true }].map((attributes) =>
    edited(wide, (edit) => {
      for (const column of children(edit.find('WIDE'), 'PhysicalColumn')) edit.set(column, attributes);
    }),
  );
  expect(merge(wide, ours, theirs).changes).toHaveLength(5000);
});

test('hundreds of new formulas follow a rename', () => {
  const ours = edited(shop, (edit) => edit.rename('Sales.Revenue', 'Takings'));
  const theirs = edited(shop, (edit) => {
    const revenue = idOf(edit.find('Sales.Revenue'));
    for (let factor = 0; factor < 300; factor++)
      edit.addLogicalColumn('Plan', `Times ${factor}`, `[${revenue}] * ${factor}`);
  });
  expect(flawsIn(merge(shop, ours, theirs).merged)).toEqual([]);
});

test('two new formulas that differ only in spacing are no conflict, unlike two that differ within a string', () => {
  const conflictsOf = (...formulas) =>
    merge(shop, ...formulas.map((formula) => edited(shop, (edit) => edit.derive('LogicalColumn:Tax', formula))))
      .conflicts;
  expect(conflictsOf("LENGTH('a b') * 2", " LENGTH( 'a b' )*2")).toEqual([]);
  expect(conflictsOf("LENGTH('a b')", "LENGTH('a  b')")).toHaveLength(1);
});
