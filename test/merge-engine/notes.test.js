import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { notesBetween } from '../../merge-engine/index.ts';
import { nameParts } from '../../merge-engine/model/names.ts';
import { targetsOf } from '../../merge-engine/model/outline.ts';
import { edited } from '../support/edits.js';
import { benchOf } from '../support/oracle.js';
import { sample } from '../support/sample.js';

const bare = (name) => name?.replaceAll('"', '');
const notesOf = (change, start = sample) => notesBetween(start, edited(start, change));
const idOf = (name) => benchOf(sample).find(name).attributes.mdsid;
const noAlias = { alias: false };
const [COST, FREIGHT] = ['Cost', 'Freight'].map((name) => `PresentationColumn:Orders.Order Measures.${name}`);
const [MEASURES, PRODUCTS] = ['Order Measures', 'Products'].map((name) => `PresentationTable:Orders.${name}`);

function breaksOf(change) {
  return notesOf(change).breaks.map(({ kind, object, newName, takenBy }) =>
    [kind, object.name, newName && `> ${newName}`, takenBy && `, taken by ${takenBy.name}`]
      .filter(Boolean)
      .map(bare)
      .join(' '),
  );
}

describe('what breaks analyses', () => {
  test.each([
    ['a deleted column', (edit) => edit.delete(COST), ['deleted Orders.Order Measures.Cost']],
    [
      'a rename without an alias',
      (edit) => edit.rename(COST, 'Outlay', noAlias),
      ['renamed Orders.Order Measures.Cost > Orders.Order Measures.Outlay'],
    ],
    [
      'a move, whatever aliases go along',
      (edit) => edit.move('PresentationColumn:Orders.Order Measures.Revenue', PRODUCTS),
      ['moved Orders.Order Measures.Revenue > Orders.Products.Revenue'],
    ],
    [
      'an alias that is taken away',
      (edit) => edit.remove(edit.find('PresentationColumn:Orders.Order Measures.Revenue'), 'Alias', () => true),
      ['unaliased Orders.Order Measures.Net Sales > Orders.Order Measures.Revenue'],
    ],
    ['a deleted table, for its contents', (edit) => edit.delete(PRODUCTS), ['deleted Orders.Products']],
    [
      'a renamed subject area, for its contents',
      (edit) => edit.rename('PresentationCatalog:Logistics', 'Supply', noAlias),
      ['renamed Logistics > Supply'],
    ],
    [
      'a column that is deleted in a renamed table, by the old name of both',
      (edit) => [edit.delete(COST), edit.rename(MEASURES, 'Figures')],
      ['deleted Orders.Order Measures.Cost'],
    ],
    [
      'a column that leaves a deleted table, since it can still be found',
      (edit) => [edit.move(COST, PRODUCTS), edit.delete(MEASURES)],
      ['deleted Orders.Order Measures', 'moved Orders.Order Measures.Cost > Orders.Products.Cost'],
    ],
    [
      'a name that now leads to another column',
      (edit) => [edit.delete(COST), edit.rename(FREIGHT, 'Cost')],
      ['deleted Orders.Order Measures.Cost , taken by Orders.Order Measures.Cost'],
    ],
    [
      'a renamed level',
      (edit) => edit.rename('PresentationLevel:Product Hierarchy.Category', 'Kind', noAlias),
      ['renamed Orders.Products.Product Hierarchy.Category > Orders.Products.Product Hierarchy.Kind'],
    ],
  ])('it tells of %s', (_, change, expected) => expect(breaksOf(change)).toEqual(expected));

  test.each([
    ['a rename that keeps an alias', (edit) => [edit.rename(COST, 'Outlay'), edit.rename(MEASURES, 'Figures')]],
    ['another letter case', (edit) => edit.rename(COST, 'COST', noAlias)],
    ['another order', (edit) => edit.reorder(COST, 0)],
    [
      'a column that is deleted and dragged in again',
      (edit) => [edit.delete(COST), edit.addPresentationColumn(MEASURES, 'Fact - Orders.Cost')],
    ],
    [
      'a column that is built anew, with its logical column',
      (edit) => {
        edit.delete('LogicalColumn:Fact - Orders.Revenue with VAT');
        edit.addPresentationColumn(
          MEASURES,
          edit.addLogicalColumn('Fact - Orders', 'Revenue with VAT', '[Fact - Orders.Revenue] * 2'),
        );
      },
    ],
  ])('it does not count %s', (_, change) => expect(breaksOf(change)).toEqual([]));

  test('a table that is built anew breaks only what it lacks', () => {
    const table = 'PresentationTable:Logistics.Products';
    const shown = (edit) => edit.target(edit.find('PresentationColumn:Logistics.Products.Product'), 'logicalColumnRef');
    const broken = breaksOf((edit) => {
      const kept = shown(edit);
      edit.delete(table);
      edit.addPresentationTable('PresentationCatalog:Logistics', 'Products', [kept]);
    });
    expect(broken).toEqual(sample.childrenOf(idOf(table)).flatMap(lost).sort());
    expect(broken).not.toEqual([]);

    function lost({ name }) {
      return name === 'Product' ? [] : `deleted Logistics.Products.${name}`;
    }
  });

  test('after any edits, a column is under a break exactly if its name no longer leads to what it showed', () => {
    const area = idOf('PresentationCatalog:Orders');
    const tables = sample.childrenOf(area, 'PresentationTable').slice(0, 3);
    const columns = tables.flatMap(({ id }) => sample.childrenOf(id, 'PresentationColumn').slice(0, 3));
    const step = fc.record({
      action: fc.constantFrom('rename', 'rename', 'alias', 'move', 'delete'),
      object: fc.constantFrom(...tables, ...columns),
      other: fc.nat(20),
    });
    const met = new Set();
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 5, size: 'max' }), (steps) => {
        const after = edited(sample, (edit) => steps.map((each) => take(edit, each, tables, columns)));
        const { breaks } = notesBetween(sample, after);
        for (const { kind, takenBy } of breaks) met.add(takenBy ? 'taken' : kind);
        const told = breaks.map(({ object }) => `${bare(object.name)}.`);
        for (const column of tables.flatMap(({ id }) => sample.childrenOf(id, 'PresentationColumn'))) {
          const parts = nameParts(sample, column.id);
          const isBroken = shownAt(after, parts) !== shownAt(sample, parts);
          expect(
            told.some((name) => `${parts.join('.')}.`.startsWith(name)),
            parts.join('.'),
          ).toBe(isBroken);
        }
      }),
      { seed: 16, numRuns: 60 },
    );
    expect([...met]).toEqual(expect.arrayContaining(['deleted', 'moved', 'renamed', 'taken']));
  });
});

const answersTo = (name) => (outline) => [outline.name, ...(outline.aliases ?? [])].includes(name);

function shownAt(repository, [area, table, column]) {
  const below = (parent, name) => parent && repository.childrenOf(parent.id).find(answersTo(name));
  const found = below(below(repository.ofType('PresentationCatalog').find(answersTo(area)), table), column);
  return targetsOf(found, '@logicalColumnRef')[0];
}

/** An edit that the Administration Tool would refuse, for a name that is taken, is left out. */
function take(edit, { action, object, other }, tables, columns) {
  const node = edit.withId(object.id);
  if (!node) return;
  const isTable = tables.includes(object);
  const isFree = (name, parent) =>
    !edit
      .all(node.tag)
      .filter((each) => edit.parentOf(each) === parent)
      .some((each) =>
        [each, ...each.children.filter(({ tag }) => tag === 'Alias')].some((it) => it.attributes.name === name),
      );
  const names = ['New', ...(isTable ? tables : columns).map(({ name }) => name)];
  const free = names.filter((name) => isFree(name, edit.parentOf(node)));
  const table = edit.withId(tables[other % tables.length].id);
  if (action === 'delete') edit.delete(node);
  else if (action !== 'move' && free.length > 0)
    edit.rename(node, free[other % free.length], { alias: action === 'alias' });
  else if (!isTable && table && isFree(node.attributes.name, table)) edit.move(node, table);
}

describe('what is new or different', () => {
  const changesOf = (change) =>
    notesOf(change).subjectAreas.flatMap(({ name, changes }) =>
      changes.map(({ kind, object, properties }) => [
        name,
        kind,
        bare(object.name),
        ...properties.map(({ label }) => label),
      ]),
    );

  test('a new table stands for its columns, and a break is not told twice', () => {
    const changes = changesOf((edit) => {
      edit.addPresentationTable('PresentationCatalog:Orders', 'Extras', ['Fact - Orders.Cost']);
      edit.describe(COST, 'Without freight');
      edit.rename(COST, 'Outlay', noAlias);
      edit.rename(FREIGHT, 'Carriage');
      edit.delete('PresentationColumn:Logistics.Depots.Depot Code');
    });
    expect(changes).toEqual([
      ['Orders', 'added', 'Orders.Extras'],
      ['Orders', 'renamed', 'Orders.Order Measures.Carriage'],
      ['Orders', 'changed', 'Orders.Order Measures.Outlay', 'description'],
    ]);
  });

  const resultsOf = (change) =>
    notesOf(change).subjectAreas.flatMap(({ recalculated }) =>
      recalculated.flatMap(({ properties, objects }) => objects.map(({ name }) => `${properties}: ${bare(name)}`)),
    );

  test.each([
    [
      'a formula, and those built on it, in every subject area',
      (edit) => edit.derive('Fact - Orders.Margin', '[Fact - Orders.Revenue] - 1'),
      [
        'formula: Company Overview.Key Figures.Margin %',
        'formula: Company Overview.Sales Detail.Margin',
        'formula: Orders.Order Measures.Margin %',
        'formula: Orders.Order Measures.Margin',
      ],
    ],
    [
      'a variable',
      (edit) => edit.replace(edit.find('VAT_RATE'), edit.formula('Expr', '0.19')),
      ['default value: Orders.Order Measures.Revenue with VAT'],
    ],
    [
      'an aggregation',
      (edit) => edit.aggregate('Fact - Orders.Order Count', 'MAX'),
      [expect.stringMatching(/^aggregation.*: Orders.Order Measures.Order Count$/)],
    ],
    [
      'a mapping',
      (edit) => edit.map('Fact - Orders.Order Count', '[Fact_Orders.LINE_NO]'),
      ['mapping: Orders.Order Measures.Order Count'],
    ],
    [
      'no description, logical name or new column',
      (edit) => {
        edit.describe('Fact - Orders.Margin', 'What is left');
        edit.rename('LogicalTable:Dim - Date', 'Dates');
        edit.addPhysicalColumn('Fact_Orders', 'NEW');
        edit.addPresentationColumn(
          MEASURES,
          edit.addLogicalColumn('Fact - Orders', 'Twice', '[Fact - Orders.Cost] * 2'),
        );
      },
      [],
    ],
  ])('results may differ after a change to %s', (_, change, expected) => expect(resultsOf(change)).toEqual(expected));

  test("a source's filter reaches all that it maps, and a table stands for all of its columns", () => {
    const filtered = (edit) =>
      edit.filterSource(edit.sourcesOf(edit.find('Fact - Orders'))[0], "[Fact_Orders.STATUS] <> 'X'");
    expect(resultsOf(filtered)).toContain('content filter: Orders.Order Measures');
  });
});
