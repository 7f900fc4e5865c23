import { describe, expect, test } from 'vitest';
import {
  CatalogFixer,
  catalogOf,
  changedPaths,
  effectsBetween,
  findObject,
  readCatalog,
  usesIn,
} from '../../merge-engine/index.ts';
import {
  analysis,
  catalogFiles,
  column,
  filesOf,
  hierarchicalColumn,
  item,
  level,
  page,
  promptWithSql,
} from '../support/catalog.js';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';

const direct = (pool) => item('report', `<saw:criteria xsi:type="saw:physicalCriteria" connectionPool="${pool}"/>`);

const catalog = catalogOf(
  readCatalog(
    catalogFiles({
      cost: analysis('Orders', '"Order Measures".Cost'),
      margin: analysis('Orders', '"Order Measures"."Margin %"'),
      freight: analysis('Orders', 'Freight'),
      default: analysis('Orders', '@{Measure}{"Order Measures".Cost}'),
      elsewhere: analysis('Company Overview', '"Sales Detail".Cost'),
      haulier: analysis('Logistics', 'Carriers.Haulier'),
      levels: analysis('Orders', hierarchicalColumn('Time', 'Calendar', level('Quarter'))),
      variable: analysis('Logistics', 'VALUEOF(RETURN_WINDOW_DAYS)'),
      session: analysis('Logistics', 'VALUEOF(NQ_SESSION.UNDECLARED)'),
      direct: direct('Planning Pool'),
      warehouse: direct('Warehouse Pool'),
      physical: promptWithSql('Logistics', 'SELECT_PHYSICAL 1 FROM Warehouse..DW.STG_RETURNS'),
      page: page('cost', 'default'),
    }),
  ).items,
);

/** The lists that are not empty, as files. */
function concernedBy(change, from = sample) {
  const to = edited(from, change);
  const { analyses } = effectsBetween({ from, to, paths: changedPaths(from.snapshot, to.snapshot) }, { catalog });
  const lists = Object.entries(analyses).map(([list, items]) => [list, filesOf(items).join(' ')]);
  return Object.fromEntries(lists.filter(([, files]) => files));
}

const COST = 'PresentationColumn:Order Measures.Cost';
const renaming = (object, name) => (edit) => edit.rename(object, name, { alias: false });

describe('what a change does to the saved items', () => {
  test.each([
    ['a deleted column', (edit) => edit.delete(COST), { broken: 'cost page', mayBreak: 'default' }],
    ['a moved column', (edit) => edit.move(COST, 'Orders.Products'), { broken: 'cost page', mayBreak: 'default' }],
    ['a rename that keeps an alias', (edit) => edit.rename(COST, 'Outlay'), {}],
    ['another letter case', renaming(COST, 'COST'), {}],
    ['a description', (edit) => edit.describe(COST, 'New'), {}],
    ['a renamed level', renaming('PresentationLevel:Orders.Time.Calendar.Quarter', 'Q'), { broken: 'levels' }],
    [
      'a removed alias',
      (edit) => edit.remove(edit.find('PresentationColumn:Carriers.Carrier'), 'Alias'),
      { broken: 'haulier' },
    ],
    ['a renamed variable', (edit) => edit.renameVariable('RETURN_WINDOW_DAYS', 'DAYS'), { broken: 'variable' }],
    ['a renamed pool', renaming('Planning Pool', 'Plan'), { broken: 'direct' }],
    ['a deleted physical table', (edit) => edit.delete('STG_RETURNS'), { broken: 'physical' }],
    [
      'a table that leaves with a column that is named alone',
      (edit) => edit.move('PresentationTable:Order Measures', 'PresentationCatalog:Logistics'),
      { broken: 'cost freight margin page', mayBreak: 'default' },
    ],
    [
      'a namesake of a column that is named alone',
      (edit) => edit.addPresentationColumn('Orders.Products', 'Fact - Orders.Revenue', 'Freight'),
      { mayBreak: 'freight' },
    ],
    [
      'a formula',
      (edit) => edit.derive('LogicalColumn:Fact - Orders.Margin', '2 * [Fact - Orders.Revenue]'),
      { affected: 'margin' },
    ],
    [
      'direct requests that are forbidden',
      (edit) => edit.setDirectAccess('Analysts', 'Warehouse', 'disable'),
      { affected: 'warehouse' },
    ],
    ['a denial', (edit) => edit.permit('Analysts', COST, 'none'), { affected: 'cost default page' }],
  ])('%s', (_, change, expected) => {
    const { affected, ...graver } = concernedBy(change);
    // What else a pool's new name may alter is a matter of the effects.
    expect(expected.broken === 'direct' ? graver : { affected, ...graver }).toEqual(expected);
  });

  test('names that swap break both ways, though the items still run', () => {
    const swap = (edit) => {
      const [cost, margin] = [edit.find(COST), edit.find('PresentationColumn:Order Measures.Margin %')];
      edit.rename(cost, 'Margin %', { alias: false });
      edit.rename(margin, 'Cost', { alias: false });
    };
    expect(concernedBy(swap).broken).toBe('cost margin page');
  });

  test('a column that is dragged in again breaks nothing', () => {
    const again = (edit) => [
      edit.delete(COST),
      edit.addPresentationColumn('Orders.Order Measures', 'Fact - Orders.Cost'),
    ];
    expect(concernedBy(again).broken).toBeUndefined();
  });

  test('a name that did not work before is not counted, and one that works again is told as such', () => {
    const without = edited(sample, renaming(COST, 'Outlay'));
    expect(concernedBy(renaming('Order Measures.Outlay', 'Spend'), without)).toEqual({});
    expect(concernedBy(renaming('Order Measures.Outlay', 'Cost'), without)).toEqual({ mended: 'cost page' });
  });

  test('a business model that is switched off breaks all but what goes round it', () => {
    expect(concernedBy((edit) => edit.set('BusinessModel:Sales', { isAvailable: false })).broken).toBe(
      'cost default elsewhere freight haulier levels margin page session variable',
    );
  });

  test('a row filter may alter every analysis of its table, in any subject area', () => {
    const filtering = (edit) => edit.filterRows('Analysts', 'LogicalTable:Fact - Orders', '[Fact - Orders.Cost] > 0');
    expect(concernedBy(filtering).affected).toBe('cost default elsewhere freight margin page');
  });

  test('a row-wise init block may alter what reads a variable that is not declared', () => {
    const rowWise = (edit) => edit.set('InitBlock:User Territory', { isRowWiseInit: true });
    expect(concernedBy(rowWise).affected).toContain('session');
  });
});

test('the uses of an object are those of all that it holds, and of all that depends on those', () => {
  const uses = (name) => filesOf(usesIn(catalog, sample, findObject(sample, name).id)).join(' ');
  expect(uses(COST)).toBe('cost default page');
  expect(uses('LogicalColumn:Fact - Orders.Cost')).toBe('cost default elsewhere margin page');
  expect(uses('PhysicalTable:CARRIERS')).toBe('haulier');
  expect(uses('PresentationTable:Orders.Time')).toBe('levels');
  expect(uses('InitBlock:User Territory'), 'by a row filter').toContain('margin');
  expect(uses('Fact_Orders.DISCOUNT_AMOUNT')).toBe('');
});

describe('fixing an item', () => {
  function fixed(text, change, options) {
    const { bytes, left } = new CatalogFixer(sample, edited(sample, change), options).fix(Buffer.from(text), 'a');
    return { text: bytes && Buffer.from(bytes).toString(), left: left.map(({ name, cause }) => `${name} ${cause}`) };
  }
  const YEAR = 'PresentationColumn:Orders.Time.Year';

  test.each([
    ['Time.Year + time.YEAR', renaming(YEAR, 'Jahr'), 'Time."Jahr" + time."Jahr"'],
    ['Time.Year', renaming(YEAR, 'From'), 'Time."From"'],
    [
      '"Time" . "Year" /* Time.Year */',
      renaming(YEAR, 'A "B" & <C> $1'),
      '"Time" . "A ""B"" & <C> $1" /* Time.Year */',
    ],
    ['Time.Year', (edit) => edit.move(YEAR, 'Orders.Products'), '"Products".Year'],
    [
      'Time.Weekday',
      (edit) => edit.move('PresentationColumn:Time.Weekday', 'Logistics.Depots'),
      '"Logistics"."Depots".Weekday',
    ],
    ['Weekday', renaming('PresentationColumn:Time.Weekday', 'City'), '"Orders"."Time"."City"'],
    [
      '1 IN (SELECT t.Year FROM (SELECT Time."Year", Time.Year y FROM Orders) t)',
      renaming(YEAR, 'Jahr'),
      '1 IN (SELECT t.Year FROM (SELECT Time."Jahr" AS "Year", Time."Jahr" y FROM Orders) t)',
    ],
    [
      '1 IN (SELECT Time.Year AS Year FROM Orders ORDER BY Year)',
      renaming(YEAR, 'Jahr'),
      '1 IN (SELECT Time."Jahr" AS Year FROM Orders ORDER BY Year)',
    ],
    [
      '1 IN (SELECT t.Year FROM Orders.Time t)',
      renaming('PresentationTable:Orders.Time', 'Zeit'),
      '1 IN (SELECT t.Year FROM Orders."Zeit" t)',
    ],
    ['@{x}{Time.Year}', renaming(YEAR, 'Jahr'), '@{x}{Time."Jahr"}'],
    ['Time.@{x}', renaming('PresentationTable:Orders.Time', 'Zeit'), '"Zeit".@{x}'],
    ['AGO(1, Time.Calendar.Year, 1)', renaming('Orders.Time.Calendar', 'K'), 'AGO(1, Time."K".Year, 1)'],
    [
      `VALUEOF(VAT_RATE) || '@{biServer.variables['vat_rate']}'`,
      (edit) => edit.renameVariable('VAT_RATE', 'Tax Rate'),
      `VALUEOF("Tax Rate") || '@{biServer.variables['Tax Rate']}'`,
    ],
  ])('%s', (formula, change, expected) => {
    const plain = (text) => text.replaceAll('&quot;', '"');
    const { text, left } = fixed(analysis('Orders', formula), change);
    expect([plain(text), left]).toEqual([plain(analysis('Orders', expected)), []]);
  });

  test('an alias is left as it is, unless the items are to come off aliases', () => {
    const text = analysis('Order Book', 'Accounts.City');
    expect(fixed(text, (edit) => edit.rename('Orders.Customers.City', 'Town')).text).toBeUndefined();
    expect(fixed(text, () => {}, { withoutAliases: true }).text).toBe(
      analysis('Orders', '"Customers".City').replace('&quot;Customers&quot;', '"Customers"'),
    );
  });

  test.each([
    ['CRLF and comments', (text) => text.replace('\n', '\r\n<!-- <a b="Time.Year"> -->\r\n').replace('1 +', '1\r\n+')],
    [
      'CDATA',
      (text) => text.replace(/1 \+ [^<]*/, (formula) => `\n <![CDATA[${formula.replaceAll('&quot;', '"')}]]>\n`),
    ],
    ['references to characters', (text) => text.replace('1 +', '&#x1F600;&#49; +').replace('Time', '&#84;ime')],
    ['single quotes, and > in an attribute', (text) => text.replace('<saw:columns>', `<saw:columns a='>"'>`)],
  ])('no other byte changes with %s', (_, saved) => {
    const [before, after] = ['Year', 'Jahr'].map((name) => saved(analysis('Orders', `1 + Time."${name}"`)));
    expect(fixed(before, renaming(YEAR, 'Jahr')).text).toBe(after);
  });

  test.each([
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'Jahr é€'],
    ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`), 'Jahr é€'],
    ['ISO-8859-1', (text) => Buffer.from(text.replace('utf-8', 'ISO-8859-1'), 'latin1'), 'Jahr é&#8364;'],
  ])('a file in %s keeps its encoding', (_, encoded, spelled) => {
    const text = analysis('Orders', `'ü' || "Time"."Year"`);
    const fixer = new CatalogFixer(sample, edited(sample, renaming(YEAR, 'Jahr é€')));
    expect(fixer.fix(encoded(text), 'a').bytes).toEqual(encoded(text.replace('Year', spelled)));
  });

  test('what cannot be rewritten is left to a person, and the rest of the item is rewritten', () => {
    const link = '<saw:text>Go to ?col1="Time"."Year"</saw:text>';
    const change = (edit) => [edit.delete(COST), renaming(YEAR, 'Jahr')(edit)];
    const written = (year) => analysis('Orders', ['"Order Measures".Cost', `Time."${year}"`], { views: link });
    expect(fixed(written('Year'), change)).toEqual({
      text: written('Jahr'),
      left: ['"Orders"."Order Measures"."Cost" is deleted', '"Orders"."Time"."Year" is now "Orders"."Time"."Jahr"'],
    });
  });

  test('a deleted column is left to a person though another has its name, unless that shows the same', () => {
    const text = analysis('Orders', '"Order Measures".Cost');
    const taking = (logical) => (edit) => [
      edit.delete(COST),
      edit.addPresentationColumn('Orders.Order Measures', logical, 'Cost'),
    ];
    expect(fixed(text, taking('Fact - Orders.Revenue')).left).toEqual([
      expect.stringMatching(/is deleted, and its name now leads to another/),
    ]);
    expect(fixed(text, taking('Fact - Orders.Cost')).left).toEqual([]);
  });

  test('a hierarchy takes its levels along to another table, and follows its logical dimension', () => {
    const written = (area, table, dimension) =>
      analysis(
        area,
        hierarchicalColumn(table, 'Calendar', level('Year')).replace('columnID', `dimensionID="${dimension}" $&`),
      );
    const change = (edit) => {
      edit.move('PresentationHierarchy:Orders.Time.Calendar', 'Orders.Products');
      edit.rename('Dimension:Calendar', 'Dates');
      renaming('PresentationCatalog:Orders', 'Sold')(edit);
    };
    expect(fixed(written('Orders', 'Time', 'Calendar'), change)).toEqual({
      text: written('Sold', 'Products', 'Dates'),
      left: [],
    });
  });

  test('a saved column is left to a person, since its subject area is not known', () => {
    expect(
      fixed(item('savedColumnObject', column('Time.Weekday')), renaming('PresentationColumn:Time.Weekday', 'Tag')),
    ).toEqual({
      text: undefined,
      left: ['*."Time"."Weekday" is now "Orders"."Time"."Tag"'],
    });
  });

  test('a name that would not read back leaves the item unwritten', () => {
    const { text, left } = fixed(analysis('Orders', '@{x}{Time.Year}'), renaming(YEAR, 'a}b'));
    expect([text, left]).toEqual([undefined, [expect.stringContaining('could not safely be rewritten')]]);
  });
});
