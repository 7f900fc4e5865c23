import { describe, expect, test } from 'vitest';
import {
  closureOf,
  extract,
  factTablesOf,
  findObject,
  findProject,
  inclusionChain,
  previewSubset,
} from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';
import { child, Workbench } from '../support/workbench.js';
import { reread } from './checkouts.js';

const subsetOf = (members, master = sample) => new Workbench(reread(extract(master, [], members)));
const namesIn = (subset, type) =>
  subset
    .all(type)
    .map(({ attributes }) => attributes.name)
    .sort();
const listed = (subset, holder, list) =>
  subset.targetsIn(child(subset.find(holder), list)).map((node) => subset.nameOf(node));

describe('the subset of a fact table', () => {
  const subset = subsetOf({ facts: ['Fact - Orders'] });

  test('has the tables on the one side of its joins, and of theirs', () => {
    expect(namesIn(subset, 'LogicalTable')).toEqual([
      'Dim - Customer',
      'Dim - Date',
      'Dim - Product',
      'Dim - Region',
      'Fact - Orders',
    ]);
    expect(subset.all('LogicalComplexJoin')).toHaveLength(4);
  });

  test('has the dimensions with a level key on them, less the columns of other facts', () => {
    expect(namesIn(subset, 'Dimension')).toEqual(['Calendar', 'Customers', 'Products']);
    expect(listed(subset, 'Calendar.Year', 'RefLogicalColumns')).toEqual(['Sales.Dim - Date.Year']);
  });

  test("has the physical tables and variables that it uses, and not their containers' other contents", () => {
    const names = [...namesIn(subset, 'PhysicalTable'), ...namesIn(subset, 'Variable')];
    expect(names).toEqual(expect.arrayContaining(['Fact_Orders', 'ORDER_LINES', 'VAT_RATE']));
    expect(names.filter((name) => /RETURN|SHIPMENTS/.test(name))).toEqual([]);
  });

  test('has a cube with its dimensions', () => {
    expect(namesIn(subset, 'PhysicalHierarchy')).toEqual(['Period']);
  });

  test('has no presentation, security or project', () => {
    expect(subset.all('PresentationCatalog', 'Group', 'Project')).toEqual([]);
  });
});

test('a foreign key to a table outside is left out', () => {
  const master = edited(sample, (edit) =>
    edit.addForeignKey('To Returns', ['Fact_Orders.NET_AMOUNT'], 'STG_RETURNS_PK'),
  );
  const [without, withIt] = [sample, master].map((each) => subsetOf({ facts: ['Fact - Orders'] }, each));
  expect(namesIn(withIt, 'PhysicalForeignKey')).toEqual(namesIn(without, 'PhysicalForeignKey'));
});

describe('a listed subject area', () => {
  const members = { facts: ['Fact - Orders'], subjectAreas: ['Company Overview'] };

  test('shows the included columns, and leaves out a table that loses all of its own', () => {
    const subset = subsetOf(members);
    expect(namesIn(subset, 'PresentationTable')).toEqual([
      'Cafés & Retailers',
      'Key Figures',
      'Products',
      'Sales Detail',
      'Time',
    ]);
    expect(namesIn(subset, 'PresentationColumn')).not.toContain('Budget Revenue');
  });

  test('leaves out what the project excludes', () => {
    const subset = subsetOf({
      ...members,
      excludedTables: ['Sales Detail'],
      excludedColumns: ['Key Figures.Margin %'],
    });
    expect(namesIn(subset, 'PresentationColumn').filter((name) => name.startsWith('Margin'))).toEqual([]);
  });
});

test('a listed role has its privileges as far as they concern included objects, with what those use', () => {
  const subset = subsetOf({ facts: ['Fact - Inventory'], subjectAreas: ['Logistics'], roles: ['Analysts'] });
  expect(listed(subset, subset.all('ObjectPrivilege')[0], 'RefObjects')).toEqual(['Logistics']);
  expect(subset.all('QueryPrivilege')).toHaveLength(1);
  expect(namesIn(subset, 'Variable')).toContain('USER_DEPOT');
  expect(subsetOf({ facts: ['Fact - Budget'], roles: ['Analysts'] }).all('ObjectPrivilege', 'Variable')).toEqual([]);
});

test("a file that a subset holds whole keeps the master's bytes", () => {
  const { id } = findObject(sample, 'Fact - Orders');
  expect(extract(sample, ['Orders']).fileOf(id).bytes).toBe(sample.fileOf(id).bytes);
});

test('a chain of reasons leads from any object back to a member of the project', () => {
  const subset = closureOf(sample, { projects: [findProject(sample, 'Orders')] });
  for (const id of subset.keys())
    expect(inclusionChain(sample, subset, id).at(-1).how).toContain('of the project "Orders"');
});

test('a preview names the tables that another project holds too', () => {
  const [{ project, objects }] = previewSubset(sample, findProject(sample, 'Orders')).shared;
  const tables = objects.filter(({ type }) => type === 'LogicalTable');
  expect([project, tables.length]).toEqual(['Logistics', 4]);
});

test('the facts of a subject area are those whose columns it shows', () => {
  expect(factTablesOf(sample, 'PresentationCatalog:Logistics').map(({ name }) => name)).toEqual([
    '"Sales"."Fact - Inventory"',
    '"Sales"."Fact - Shipments"',
  ]);
});
