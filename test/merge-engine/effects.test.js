import { describe, expect, test } from 'vitest';
import { changedPaths, effectsBetween, findObject, lineageOf, readersOf } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { everyType } from '../support/every-type.js';
import { sample } from '../support/sample.js';
import { child, element, referenceTo } from '../support/workbench.js';

const bare = ({ name }) => name.replaceAll('"', '').replaceAll('..', '.');
const last = (object) => bare(object).split('.').at(-1);
const CUSTOMERS = 'PresentationTable:Orders.Customers';
const CREDIT_LIMIT = 'LogicalColumn:Dim - Customer.Credit Limit';

function effectsOf(change, from = sample, options = undefined) {
  const to = edited(from, change);
  return effectsBetween({ from, to, paths: changedPaths(from.snapshot, to.snapshot) }, options).effects;
}

const resultsOf = (change, from) =>
  effectsOf(change, from).results.map(
    ({ cause, properties, objects }) => `${last(cause)} (${properties}): ${objects.map(bare).join(', ')}`,
  );

const inWords = ({ who, right, object, reason }) =>
  `${last(who)} ${right} ${last(object)}${reason ? `, ${reason.kind} ${reason.objects.map(last)}`.trimEnd() : ''}`;
const gainsOf = (change, from) => effectsOf(change, from).gains.map(inWords);

/** A new column of the customers, shown beside the others. It is mapped if its formula names a physical column. */
const showing = (formula, isMapped) => (edit) => {
  const column = edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Copy', isMapped ? undefined : formula);
  if (isMapped) edit.map(column, formula);
  edit.addPresentationColumn(CUSTOMERS, column);
};

describe('results that may differ', () => {
  test('a cause that reaches a whole subject area names that alone, though it gets a new column', () => {
    const results = resultsOf((edit) => [edit.rename('Schema:DW', 'ARCHIVE'), showing('1 + 1')(edit)]);
    expect(results).toEqual([expect.stringMatching(/^ARCHIVE \(name\): Company Overview\..*, Logistics, Orders$/)]);
  });

  test.each([
    [
      'a new source that maps an existing column',
      (edit) => {
        edit.addSource('Fact - Shipments', 'STG_RETURNS', 'Returns');
        edit.map('Fact - Shipments.Shipped Weight', '1', 'LogicalTableSource:Returns');
      },
      /^Returns \(added\): .*Weight \(kg\)/,
    ],
    ['another order of sources', (edit) => edit.reorder('LogicalTableSource:Agg_Orders_Month', 0), /order of sources/],
    [
      'another order of pools',
      (edit) => swapFirstTwo(child(edit.find('Database:Warehouse'), 'RefConnectionPools')),
      /Logistics, Orders$/,
    ],
    [
      'a deleted join',
      (edit) => edit.delete('Fact_Orders_Product_FK'),
      /^Fact_Orders_Product_FK \(deleted\): .*Order Measures/,
    ],
    [
      'a new join of existing tables',
      (edit) => edit.join('Dim - Depot', 'Fact - Orders'),
      /\(added\): .*Order Measures/,
    ],
    [
      'a deleted aggregation',
      (edit) => edit.detach(child(edit.find('Fact - Orders.Order Count'), 'MeasureDefn')),
      /^Order Count \(aggregation\)/,
    ],
    [
      'a renamed column of a join',
      (edit) => edit.rename('PhysicalColumn:Dim_Depot.DEPOT_KEY', 'OTHER'),
      /Logistics.Shipments/,
    ],
    [
      'the inner table of a snowflake, for the outer',
      (edit) => edit.filterSource(edit.sourcesOf(edit.find('LogicalTable:Dim - Customer'))[0], '1 = 0'),
      /Orders.Customers(,|$)/,
    ],
    [
      'an object of an unknown type, for what it refers to',
      (edit) => edit.addObject('DataMask', 'Mask', { columnRef: edit.find('Fact - Orders.Order Count') }),
      /^Mask \(added\): Orders.Order Measures.Order Count$/,
    ],
    [
      'a column that is built anew under its name',
      (edit) => {
        edit.delete('LogicalColumn:Fact - Orders.Revenue with VAT');
        const column = edit.addLogicalColumn('Fact - Orders', 'Revenue with VAT', '[Fact - Orders.Revenue] * 2');
        edit.addPresentationColumn('PresentationTable:Orders.Order Measures', column);
      },
      /^Revenue with VAT \(logical column\): Orders.Order Measures.Revenue with VAT$/,
    ],
  ])('it tells of %s', (_, change, expected) =>
    expect(resultsOf(change)).toContainEqual(expect.stringMatching(expected)),
  );

  test.each([
    [
      'a new table that is joined to a fact',
      (edit) => edit.join(edit.addLogicalTable('Sales', 'Dim - New'), 'Fact - Orders'),
    ],
    [
      'a new table with a key',
      (edit) => edit.addKey('PK', [edit.addPhysicalColumn(edit.addPhysicalTable('DW', 'NEW'), 'ID')]),
    ],
    [
      'the name of a logical table, a key or a join',
      (edit) =>
        ['LogicalTable:Dim - Date', 'ORDER_LINES_PK', 'Fact_Orders_Date_FK'].map((each) => edit.rename(each, 'Other')),
    ],
    [
      'the spacing of a formula',
      (edit) => edit.derive('Fact - Orders.Margin', '[Fact - Orders.Revenue]-[Fact - Orders.Cost]'),
    ],
  ])('it does not count %s', (_, change) => expect(resultsOf(change)).toEqual([]));

  test('a key that is built anew under its name is one cause', () => {
    const anew = (edit) => [edit.delete('ORDER_LINES_PK'), edit.addKey('ORDER_LINES_PK', ['ORDER_LINES.LINE_NO'])];
    expect(resultsOf(anew)).toEqual([expect.stringMatching(/^ORDER_LINES_PK \(replaced\)/)]);
  });

  test('a fact table that has no measure yet alters nothing when it is added', () => {
    const halfBuilt = (edit) => {
      const table = edit.addLogicalTable('Sales', 'Fact - Returns');
      edit.addSource(table, 'STG_RETURNS');
      edit.join('LogicalTable:Dim - Customer', table);
    };
    expect(effectsOf(halfBuilt)).toMatchObject({ results: [], gains: [] });
  });

  test('a variable is named though no column reads it, and a new level alters its hierarchy', () => {
    const { variables, results } = effectsOf((edit) =>
      edit.replace(edit.find('RETURN_WINDOW_DAYS'), edit.formula('Expr', '999')),
    );
    expect([variables.map(bare), results]).toEqual([['RETURN_WINDOW_DAYS'], []]);
    const level = (edit) => edit.addNested(edit.find('Orders.Products.Product Hierarchy'), 'PresentationLevel', 'More');
    expect(resultsOf(level)).toEqual(['More (added): Orders.Products.Product Hierarchy']);
  });

  test('a join of one fact does not reach the dimension, nor another fact that shares it', () => {
    const [result] = resultsOf((edit) => edit.set('Fact_Orders_Product_FK', { hints: 'LEADING' }));
    expect(result).toMatch(/Orders.Order Measures/);
    expect(result).not.toMatch(/Logistics|Products/);
  });

  test('SQL that keeps the old name of a renamed variable is reached, and so is SQL that a new variable serves', () => {
    const reading = edited(sample, (edit) =>
      edit.setQuery('Dim_Month', 'SELECT * FROM M WHERE D > VALUEOF(RETURN_WINDOW_DAYS) + VALUEOF(LATER)'),
    );
    expect(resultsOf((edit) => edit.rename('RETURN_WINDOW_DAYS', 'DAYS'), reading)).toEqual([
      expect.stringMatching(/^DAYS \(name\): .*Month/),
    ]);
    expect(resultsOf((edit) => edit.addVariable('LATER', '1'), reading)).toEqual([
      expect.stringMatching(/^LATER \(added\): .*Month/),
    ]);
  });

  test('an implicit fact column that its subject area does not show reaches all of that', () => {
    const implicit = edited(sample, (edit) =>
      edit.set('PresentationCatalog:Logistics', { defaultFactColumnRef: edit.find('Fact - Orders.Order Count') }),
    );
    expect(resultsOf((edit) => edit.map('Fact - Orders.Order Count', '[Fact_Orders.LINE_NO]'), implicit)).toEqual([
      'Order Count (mapping): Logistics, Orders.Order Measures.Order Count',
    ]);
  });
});

function swapFirstTwo(list) {
  list.children = [list.children[1], list.children[0], ...list.children.slice(2)];
}

describe('names that break', () => {
  const breaksOf = (change) =>
    effectsOf(change).breaks.map(({ kind, object, newName, takenBy }) =>
      [kind, bare(object), newName, takenBy?.name].filter(Boolean).join(' '),
    );

  test.each([
    ['a renamed variable', (edit) => edit.rename('RETURN_WINDOW_DAYS', 'DAYS'), ['renamed RETURN_WINDOW_DAYS "DAYS"']],
    [
      'the alias of a column that is dragged in again',
      (edit) => [
        edit.delete('PresentationColumn:Orders.Order Measures.Revenue'),
        edit.addPresentationColumn('PresentationTable:Orders.Order Measures', 'Fact - Orders.Revenue'),
      ],
      ['unaliased Orders.Order Measures.Net Sales "Orders"."Order Measures"."Revenue"'],
    ],
    [
      'a repository variable that goes to another init block',
      (edit) => edit.set('CURRENT_MONTH', { initBlockRef: edit.addObject('InitBlock', 'Later') }),
      ['moved Current Period.CURRENT_MONTH "Later"."CURRENT_MONTH"'],
    ],
    ['a deleted variable', (edit) => edit.delete('RETURN_WINDOW_DAYS'), ['deleted RETURN_WINDOW_DAYS']],
    [
      'a variable that becomes one of the session',
      (edit) => edit.set('RETURN_WINDOW_DAYS', { isSessionVar: true }),
      ['renamed RETURN_WINDOW_DAYS NQ_SESSION."RETURN_WINDOW_DAYS"'],
    ],
    [
      'a renamed init block of repository variables',
      (edit) => edit.rename('Current Period', 'Now'),
      ['renamed Current Period "Now"'],
    ],
    [
      'a variable whose name another takes',
      (edit) => [edit.rename('RETURN_WINDOW_DAYS', 'DAYS'), edit.addVariable('RETURN_WINDOW_DAYS', '1')],
      ['renamed RETURN_WINDOW_DAYS "DAYS" "RETURN_WINDOW_DAYS"'],
    ],
    [
      'no variable that only changes its letter case',
      (edit) => edit.rename('RETURN_WINDOW_DAYS', 'Return_Window_Days'),
      [],
    ],
    [
      'each subject area of a business model that is switched off',
      (edit) => edit.set('BusinessModel:Sales', { isAvailable: false }),
      ['unavailable Company Overview', 'unavailable Logistics', 'unavailable Orders'],
    ],
    [
      'a subject area that is put on a business model which is off',
      (edit) => edit.set('PresentationCatalog:Orders', { subjectAreaRef: edit.addObject('BusinessModel', 'Draft') }),
      ['unavailable Orders'],
    ],
  ])('it tells of %s', (_, change, expected) => expect(breaksOf(change)).toEqual(expected));
});

describe('access that follows the data', () => {
  const PAST_DENIAL = ['report_service read Copy, data Credit Limit'];

  test.each([
    ['a formula over a denied column', showing(`[${CREDIT_LIMIT}] * 2`)],
    ['a second mapping of its physical column', showing('[Dim_Customer.CREDIT_LIMIT]', true)],
    [
      'a mapping by another alias',
      (edit) => [edit.addAliasTable('CUSTOMERS', 'Again'), showing('[Again.CREDIT_LIMIT]', true)(edit)],
    ],
    [
      'a formula over a helper that nobody sees',
      (edit) => [
        edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Helper', `[${CREDIT_LIMIT}]`),
        showing('[Helper]')(edit),
      ],
    ],
  ])('it tells of %s', (_, change) => expect(gainsOf(change)).toEqual(PAST_DENIAL));

  test('it tells of a column that is pointed at denied data, or that stops blurring it', () => {
    const harmless = edited(sample, showing('[Dim_Customer.CUSTOMER_KEY]', true));
    expect(gainsOf((edit) => edit.map('LogicalColumn:Copy', '[Dim_Customer.CREDIT_LIMIT]'), harmless)).toEqual(
      PAST_DENIAL,
    );
    const blurred = edited(sample, showing(`SIGN([${CREDIT_LIMIT}])`));
    expect(gainsOf((edit) => edit.derive('LogicalColumn:Copy', `[${CREDIT_LIMIT}]`), blurred)).toEqual(PAST_DENIAL);
    const counted = edited(harmless, (edit) => [
      edit.map('LogicalColumn:Copy', '[Dim_Customer.CREDIT_LIMIT]'),
      edit.aggregate('LogicalColumn:Copy', 'COUNT'),
    ]);
    expect(gainsOf((edit) => edit.detach(child(edit.find('LogicalColumn:Copy'), 'MeasureDefn')), counted)).toEqual(
      PAST_DENIAL,
    );
  });

  test('it tells of a copy that is shown later, or that comes with the denial', () => {
    const hidden = edited(sample, (edit) =>
      edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Copy', `[${CREDIT_LIMIT}]`),
    );
    expect(gainsOf((edit) => edit.addPresentationColumn(CUSTOMERS, 'Copy'), hidden)).toEqual(PAST_DENIAL);
    const both = (edit) => [edit.permit('Analysts', CREDIT_LIMIT, 'none'), showing(`[${CREDIT_LIMIT}]`)(edit)];
    expect(gainsOf(both)).toContain('Analysts read Copy, data Credit Limit');
  });

  test('it tells of a second mapping to which the denied column moves too, and of swapped physical names', () => {
    const moving = (edit) => {
      edit.addPhysicalColumn('CUSTOMERS', 'LIMIT_EUR');
      edit.map(CREDIT_LIMIT, '[Dim_Customer.LIMIT_EUR]');
      showing('[Dim_Customer.LIMIT_EUR]', true)(edit);
    };
    expect(gainsOf(moving)).toEqual(PAST_DENIAL);
    const swapping = (edit) => {
      const [city, limit] = ['CITY', 'CREDIT_LIMIT'].map((name) => edit.find(`CUSTOMERS.${name}`));
      edit.rename(city, 'CREDIT_LIMIT');
      edit.rename(limit, 'CITY');
    };
    expect(gainsOf(swapping)).toContain('report_service read City, data Credit Limit');
  });

  test('a copy in a disabled or filtered source, or in a business model that is off, is no proof that data is open', () => {
    const withCopy = (more) =>
      edited(sample, (edit) => {
        const model = edit.addObject('BusinessModel', 'Other', { isAvailable: true });
        const table = edit.addLogicalTable(model, 'People');
        edit.addSource(table, 'Dim_Customer', 'People');
        const column = edit.addLogicalColumn(table, 'Open');
        edit.map(column, '[Dim_Customer.CREDIT_LIMIT]');
        edit.addPresentationTable(edit.addSubjectArea(model, 'Others'), 'People', [column]);
        more(edit);
      });
    const switchedOff = withCopy((edit) => edit.set('BusinessModel:Other', { isAvailable: false }));
    const disabled = withCopy((edit) => edit.set('LogicalTableSource:People', { isActive: false }));
    const filtered = withCopy((edit) => edit.filterSource('LogicalTableSource:People', '1 = 0'));
    const copying = showing('[Dim_Customer.CREDIT_LIMIT]', true);
    expect(
      gainsOf(
        copying,
        withCopy(() => {}),
      ),
    ).toEqual([]);
    for (const master of [switchedOff, disabled, filtered]) expect(gainsOf(copying, master)).toEqual(PAST_DENIAL);
    const opened = ['report_service read Open, data Credit Limit'];
    expect(gainsOf((edit) => edit.set('BusinessModel:Other', { isAvailable: true }), switchedOff)).toEqual(opened);
    expect(gainsOf((edit) => edit.set('LogicalTableSource:People', { isActive: true }), disabled)).toEqual(opened);
  });

  test('another formula over restricted data that a column had already may bear on access, and is no gain', () => {
    const blurred = edited(sample, showing(`SIGN([${CREDIT_LIMIT}])`));
    const { gains, security } = effectsOf(
      (edit) => edit.derive('LogicalColumn:Copy', `[${CREDIT_LIMIT}] * 1`),
      blurred,
    );
    expect([gains, security.map(({ object, restricted }) => [object, ...restricted].map(last))]).toEqual([
      [],
      [['Copy', 'Credit Limit']],
    ]);
  });

  test('a measure like an open one gives nothing, nor does a column that is only sorted by a denied one', () => {
    const measure = (name, rule) => (edit) => {
      const column = edit.addLogicalColumn('LogicalTable:Dim - Customer', name);
      edit.map(column, '[Dim_Customer.CREDIT_LIMIT]');
      edit.aggregate(column, rule);
      edit.addPresentationColumn(CUSTOMERS, column);
    };
    const counted = edited(sample, measure('Limits', 'COUNT'));
    expect(gainsOf(measure('Copy', 'COUNT'), counted)).toEqual([]);
    expect(gainsOf(measure('Copy', 'MAX'), counted)).toEqual(PAST_DENIAL);
    const inTotal = edited(counted, (edit) => edit.setLevel('LogicalColumn:Limits', 'LogicalLevel:All Customers'));
    expect(gainsOf(measure('Copy', 'COUNT'), inTotal)).toEqual(PAST_DENIAL);
    const offItsLevel = (edit) =>
      edit.unlist('LogicalLevel:All Customers', 'RefLogicalColumns', 'LogicalColumn:Limits');
    expect(effectsOf(offItsLevel, inTotal).security).toMatchObject([
      { restricted: [{ name: expect.stringContaining('Credit Limit') }] },
    ]);
    expect(
      gainsOf((edit) => edit.set('LogicalColumn:Dim - Customer.City', { customSortOrderRef: edit.find(CREDIT_LIMIT) })),
    ).toEqual([]);
  });

  test('a new variable that a row filter has always named is told, whatever else changes for that role', () => {
    const filtered = edited(sample, (edit) => edit.filterRows('Analysts', 'Fact - Orders', 'VALUEOF(MOST) > 1'));
    const adding = (edit) => [edit.addVariable('MOST', '9'), edit.filterRows('Analysts', 'Fact - Budget', '1 = 1')];
    expect(gainsOf(adding, filtered)).toContain('Analysts rows Fact - Orders, filter MOST');
  });

  test('a content filter or a visibility filter that depends on the user may bear on access', () => {
    const guarded = edited(sample, (edit) => {
      edit.filterSource('LogicalTableSource:Fact_Orders', "VALUEOF(NQ_SESSION.USER_DEPOT) = 'A'");
      edit.replace(
        edit.find('PresentationColumn:Orders.Customers.City'),
        edit.formula('VisibilityFilter', 'VALUEOF(RETURN_WINDOW_DAYS)'),
      );
    });
    const securityOf = (change) =>
      effectsOf(change, guarded).security.map(({ object, properties, feeds = [] }) => [
        last(object),
        ...properties,
        ...feeds.map(last),
      ]);
    expect(securityOf((edit) => edit.filterSource('LogicalTableSource:Fact_Orders', '1 = 1'))).toEqual([
      ['Fact_Orders', 'content filter, which differed by user'],
    ]);
    expect(securityOf((edit) => edit.replace(edit.find('RETURN_WINDOW_DAYS'), edit.formula('Expr', '0')))).toEqual([
      ['RETURN_WINDOW_DAYS', 'default value', 'City'],
    ]);
    const requery = (edit) => edit.setQuery('User Territory', "SELECT 'N', 'A' FROM DUAL");
    expect(securityOf(requery)).toEqual([['User Territory', 'SQL', 'Fact_Orders']]);
    expect(securityOf((edit) => edit.delete('LogicalTableSource:Fact_Orders'))).toContainEqual([
      'Fact_Orders',
      'content filter, which differed by user',
    ]);
    expect(securityOf((edit) => edit.addSource('Fact - Orders', 'Fact_Orders', 'Open'))).toEqual([
      ['Open', 'added beside a source whose content filter differs by user'],
    ]);
    const draggedInAgain = (edit) => [
      edit.delete('PresentationColumn:Orders.Customers.City'),
      edit.addPresentationColumn(CUSTOMERS, 'Dim - Customer.City'),
    ];
    expect(securityOf(draggedInAgain)).toEqual([['City', 'visibility filter']]);
  });

  test('it tells of a mapping that leaves a row filter behind', () => {
    expect(gainsOf(showing('[Fact_Shipments.WEIGHT_KG]', true))).toContainEqual(
      expect.stringMatching(/^Regional Managers rows Copy, data .*Shipped Weight/),
    );
  });

  test.each([
    [
      'a formula that is denied too',
      (edit) => [showing(`[${CREDIT_LIMIT}]`)(edit), edit.permit('report_service', 'PresentationColumn:Copy', 'none')],
    ],
    [
      'a formula over a measure of a filtered table, whose filter goes along',
      showing('[Fact - Shipments.Shipped Weight]'),
    ],
    [
      'a formula that nobody is shown',
      (edit) => edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Copy', `[${CREDIT_LIMIT}]`),
    ],
    [
      'a formula over an open column that a denied one uses too',
      (edit) =>
        edit.addPresentationColumn(
          'PresentationTable:Orders.Order Measures',
          edit.addLogicalColumn('Fact - Orders', 'Twice', '[Fact - Orders.Cost] * 2'),
        ),
    ],
  ])('it does not count %s', (_, change) => expect(gainsOf(change)).toEqual([]));

  test('a further mapping gives nothing where an open column has the same values already', () => {
    const open = edited(sample, showing('[Dim_Customer.CREDIT_LIMIT]', true));
    const third = (edit) => {
      const column = edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Third');
      edit.map(column, '[Dim_Customer.CREDIT_LIMIT]');
      edit.addPresentationColumn(CUSTOMERS, column);
    };
    expect(gainsOf(third, open)).toEqual([]);
  });

  test.each([
    [
      'the query of its init block',
      (edit) => edit.setQuery('User Territory', "SELECT 'N', 'C' FROM DUAL"),
      'User Territory',
    ],
    [
      'the default of its variable',
      (edit) => edit.replace(edit.find('USER_REGION'), edit.formula('Expr', "'North'")),
      'USER_REGION',
    ],
    ['the mapping of its column', (edit) => edit.map('LogicalColumn:Dim - Region.Region', "'North'"), 'Region'],
    ['the pool of its init block', (edit) => edit.set('Init Pool', { dataSource: 'OTHER' }), 'Init Pool'],
  ])('a row filter may let other rows through after a change to %s', (_, change, cause) => {
    expect(gainsOf(change)).toEqual(
      expect.arrayContaining(
        ['Regional Managers', 'Managers North'].map((who) => `${who} rows Fact - Orders, filter ${cause}`),
      ),
    );
  });

  test('a row filter may read a variable that only a row-wise init block sets, or the column that it is on', () => {
    const filtered = edited(everyType, (edit) => {
      edit.filterRows('Analysts', 'LogicalTable:Teams', 'VALUEOF(NQ_SESSION.TEAM) = 1');
      edit.filterRows('Analysts', CREDIT_LIMIT, `[${CREDIT_LIMIT}] < 5`);
    });
    expect(gainsOf((edit) => edit.setQuery('Shares', 'SELECT A, B FROM C'), filtered)).toEqual([
      'Analysts rows Teams, filter Shares',
      'report_service rows Teams, filter Shares',
    ]);
    expect(gainsOf((edit) => edit.map(CREDIT_LIMIT, '0'), filtered)).toEqual([
      'Analysts rows Credit Limit, filter Credit Limit',
      'report_service rows Credit Limit, filter Credit Limit',
    ]);
  });

  const limitsOf = (edit, role) =>
    edit.target(child(edit.privilegesOf(role), 'QueryPrivilegeMapping'), 'queryPrivilegeRef');

  test('Populate is the right to write to a database, and is gained and lost like any other', () => {
    expect(gainsOf((edit) => edit.set(limitsOf(edit, 'Analysts'), { populatePrivilege: 'enable' }))).toEqual([
      'Analysts write Warehouse',
      'report_service write Warehouse',
    ]);
    const { losses } = effectsOf((edit) =>
      edit.set(limitsOf(edit, 'BIAdministrator'), { populatePrivilege: undefined }),
    );
    expect(losses.map(inWords)).toContain('BIAdministrator write Warehouse');
  });

  test('any new option of a database may allow direct requests, to all who have no setting', () => {
    const forbidden = edited(sample, (edit) => edit.setDirectAccess('Analysts', 'Warehouse', 'disable'));
    const allowing = (edit) => edit.set('Database:Warehouse', { dbFlag: 4 });
    const direct = (gains) => gains.filter((gain) => gain.includes(' direct '));
    expect(direct(gainsOf(allowing, forbidden))).toEqual(['everyone else direct Warehouse, default']);
    const withOption = edited(forbidden, allowing);
    expect(direct(gainsOf((edit) => edit.setDirectAccess('Analysts', 'Warehouse', 'ignore'), withOption))).toEqual([
      'Analysts direct Warehouse, default',
      'report_service direct Warehouse, default',
    ]);
    const { gains, losses } = effectsOf((edit) => edit.set('Database:Warehouse', { dbFlag: undefined }), withOption);
    expect([direct(gains.map(inWords)), direct(losses.map(inWords))]).toEqual([
      [],
      ['everyone else direct Warehouse, default'],
    ]);
  });

  test.each([
    ["a role's limit on rows", (edit) => edit.set(limitsOf(edit, 'Analysts'), { maxRows: 1 }), 'Analysts (max rows)'],
    [
      "a role's name, by which the identity store knows it",
      (edit) => edit.rename('Group:Analysts', 'Other'),
      'Other (name)',
    ],
    [
      'a visibility filter',
      (edit) => edit.replace(edit.find(CUSTOMERS), edit.formula('VisibilityFilter', '0')),
      'Customers (visibility filter)',
    ],
    [
      'a kind of permission that is neither to read nor to write',
      (edit) => edit.permit('Analysts', CUSTOMERS, 'grant'),
      'Analysts (permission)',
    ],
    [
      'a row filter that is turned off',
      (edit) => edit.filterRows('Managers North', 'Fact - Orders', '1 = 1', 'disable'),
      'Managers North (row filter)',
    ],
    ['a role without permissions', (edit) => edit.addRole('Boss', ['Group:Analysts']), 'Boss (member roles)'],
    ['a new user', (edit) => edit.addUser('guest'), 'guest (added)'],
    [
      'an init block that is required for signing in',
      (edit) => edit.addObject('InitBlock', 'Gate', { isSuccRequired: true }),
      'Gate (added)',
    ],
    ['a variable that gives roles', (edit) => edit.addVariable('ROLES', "'BIAdministrator'"), 'ROLES (added)'],
    [
      'an unknown property of a user',
      (edit) =>
        edit.append(
          edit.find('User:report_service'),
          element('Proxy', { of: referenceTo(edit.find('Group:Analysts')) }),
        ),
      'report_service (proxy)',
    ],
  ])('%s may bear on access', (_, change, expected) => {
    expect(effectsOf(change).security.map(({ object, properties }) => `${last(object)} (${properties})`)).toEqual([
      expected,
    ]);
  });
});

describe('other projects', () => {
  const ownProjects = [findObject(sample, 'Project:Orders').id];
  const projectsOf = (change) =>
    effectsOf(change, sample, { ownProjects }).projects.map(
      ({ project, objects }) => `${project.name}: ${objects.map(last)}`,
    );

  test.each([
    [
      'an aggregation, by its measure',
      (edit) => edit.aggregate('Fact - Shipments.Shipped Weight', 'AVG'),
      ['Logistics: Shipped Weight'],
    ],
    [
      'a deleted object',
      (edit) => edit.delete('PresentationColumn:Logistics.Depots.Depot Code'),
      ['Logistics: Depot Code'],
    ],
    [
      'a new column of a shared table',
      (edit) => edit.addLogicalColumn('LogicalTable:Dim - Date', 'One', '1'),
      ['Logistics: One'],
    ],
    [
      'an object that leaves it',
      (edit) => edit.move('PresentationColumn:Logistics.Depots.Depot Code', CUSTOMERS),
      ['Logistics: Depot Code'],
    ],
    [
      'an object whose row filter goes',
      (edit) => edit.filterRows('Regional Managers', 'Fact - Shipments', undefined),
      ['Logistics: Fact - Shipments'],
    ],
    ['nothing that only the own project has', (edit) => edit.aggregate('Fact - Orders.Order Count', 'MAX'), []],
    ['no move on a diagram', (edit) => edit.set('LogicalTable:Dim - Date', { x: 1 }), []],
  ])('it names %s', (_, change, expected) => expect(projectsOf(change)).toEqual(expected));
});

describe('the lineage', () => {
  const lineage = (model, name) => lineageOf(model, findObject(model, name).id);

  test('of a column in a content filter reaches the subject areas', () => {
    expect(lineage(sample, 'Fact_Orders.STATUS').nodes.map(bare)).toContain('Orders.Order Measures.Revenue');
  });

  test('of a measure has each source, though two map it to one physical column', () => {
    const twice = edited(sample, (edit) => {
      edit.addSource('Fact - Orders', 'Fact_Orders', 'Second');
      edit.map('Fact - Orders.Revenue', '[Fact_Orders.NET_AMOUNT]', 'LogicalTableSource:Second');
    });
    const { nodes, edges } = lineage(twice, 'LogicalColumn:Fact - Orders.Revenue');
    expect(
      nodes
        .filter(({ type }) => type === 'LogicalTableSource')
        .map(last)
        .sort(),
    ).toEqual(['Agg_Orders_Month', 'Fact_Orders', 'Second']);
    expect(edges.map(({ label }) => label)).toContainEqual(expect.stringMatching(/mapping in \w+, mapping in \w+/));
  });
});

describe('who can read a column', () => {
  const master = edited(sample, (edit) => {
    showing('[Dim_Customer.CREDIT_LIMIT]', true)(edit);
    edit.addPresentationColumn(
      CUSTOMERS,
      edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Half', `[${CREDIT_LIMIT}] / 2`),
    );
  });
  const waysTo = (name) =>
    readersOf(master, findObject(master, name).id).ways.map(
      ({ column, how, readers }) =>
        `${last(column)}, ${how}: ${readers.find(({ who }) => last(who) === 'report_service').access}`,
    );

  test('the ways to a logical column are the same as to its physical one, and to a column that shows it', () => {
    const ways = ['Credit Limit, itself: none', 'Copy, mapping: read', 'Half, formula: read'];
    expect(waysTo(CREDIT_LIMIT)).toEqual(ways);
    expect(waysTo('PresentationColumn:Customers.Credit Limit')).toEqual(ways);
    expect(waysTo('CUSTOMERS.CREDIT_LIMIT')).toEqual([ways[1], 'Credit Limit, mapping: none', ways[2]]);
    expect(waysTo('LogicalColumn:Half')).toContain('Credit Limit, mapping: none');
  });

  test('row filters and direct requests are told', () => {
    const { ways, direct } = readersOf(master, findObject(master, 'SHIPMENTS.WEIGHT_KG').id);
    const { restrictions } = ways[0].readers.find(({ who }) => last(who) === 'Managers North');
    expect(restrictions).toMatchObject([
      { who: { name: '"Regional Managers"' }, filter: expect.stringContaining('USER_REGION') },
    ]);
    expect(direct).toContainEqual(
      expect.objectContaining({ who: expect.objectContaining({ name: '"BIAdministrator"' }), isCertain: true }),
    );
  });

  test('an object without columns is refused', () => {
    expect(() => readersOf(master, findObject(master, 'Group:Analysts').id)).toThrow(/is no column, and holds none/);
  });
});
