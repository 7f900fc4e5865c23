import { describe, expect, test } from 'vitest';
import { nameText } from '../../merge-engine/basics.ts';
import { catalogOf, checkCatalog, nameInAttributes, readCatalog } from '../../merge-engine/index.ts';
import {
  analysis,
  catalogFiles,
  column,
  criteria,
  dashboard,
  escaped,
  filesOf,
  hierarchicalColumn,
  inArea,
  item,
  level,
  page,
  prompt,
  promptWithSql,
  savedFilter,
  sql,
  usingFilter,
} from '../support/catalog.js';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';

const itemsOf = (texts, trueNames) => readCatalog(catalogFiles(texts, trueNames)).items;

/** An item's names but its subject areas, each with how certain it is unless it is certain. */
function namesIn(text) {
  const [{ names }] = itemsOf({ 'shared/a': text });
  return names
    .filter(({ role }) => role !== 'subject area')
    .map((name) => nameText(name).replaceAll('"', '') + (name.certainty === 'certain' ? '' : ` (${name.certainty})`));
}

const checked = (texts, model = sample) => checkCatalog(catalogOf(itemsOf(texts)), model);

describe('the names in a formula', () => {
  test.each([
    ['"T"."C" + T.D + "Other"."T"."E"', ['A.T.C', 'A.T.D', 'Other.T.E']],
    ['"P3  LOB" || "T" . "say ""hi"""', ['A.P3  LOB (if found)', 'A.T.say hi']],
    [`'"X"."Y" is text' || T.C /* "X"."Z" */ -- X.W`, ['A.T.C', 'A.X.Y (possible)']],
    ['AGO(T.C, "Time"."Calendar".Year, 1)', ['A.T.C', 'A.Time.Calendar.Year (if found)']],
    ['VALUEOF(RATE) + valueof("Block"."Day") + VALUEOF(My Rate)', ['RATE', 'Block.Day', 'My Rate']],
    ['VALUEOF(NQ_SESSION.A) || VALUEOF("NQ_SESSION.B")', ['NQ_SESSION.A (if found)', 'NQ_SESSION.B (if found)']],
    [`'@{biServer.variables['X']}' || '@{biServer.variables.Y}'`, ['X', 'Y']],
    ['T.C / @{By}[#,##0]{T.D * @{N}{2}}', ['A.T.C', '@{By} (possible)', 'A.T.D (possible)', '@{N} (possible)']],
    ['"T"."Rev @{Year}{2020}"', ['A.T.Rev 2020 (possible)', 'A.T (if found)', '@{Year} (possible)']],
    ['T.Rev@{Year}', ['A.T (if found)', '@{Year} (possible)']],
    [`T.C = '@{x}{it's}'`, ['A.T.C']],
    ['T.C @{operator}{+} T.D', ['A.T.C', 'A.T.D', '@{operator} (possible)']],
    ['CASE WHEN T.C THEN', ['A.T.C']],
    [`XSA('me'.'Set')."Columns"."C"`, ["XSA('me'.'Set').Columns.C (possible)"]],
    ['T.C IN (SELECT U.D FROM B WHERE U.E > 1)', ['A.T.C', 'B.U.D', 'B.U.E']],
  ])('%s', (formula, names) => expect(namesIn(analysis('A', formula))).toEqual(names));
});

describe("the names in a prompt's SQL", () => {
  test.each([
    ['SELECT T.C FROM "B" ORDER BY 1;', ['B.T.C']],
    ['SELECT T.C FROM B UNION SELECT T.C FROM D', ['B.T.C', 'D.T.C']],
    ['SELECT x.s1 FROM (SELECT T.C s1 FROM B) x WHERE x.s1 > 0', ['B.T.C']],
    ['WITH w AS (SELECT T.C c FROM B) SELECT w.c FROM w', ['B.T.C']],
    ['SELECT t.C FROM B.T t', ['B.T (if found)', 'B.T.C (if found)']],
    ['SELECT T.C FROM B, D', ['B.T.C (if found)', 'D.T.C (if found)']],
    [
      'SET VARIABLE X=1; SET VARIABLE Y=2; SELECT T.C FROM B',
      ['NQ_SESSION.X (possible)', 'NQ_SESSION.Y (possible)', 'B.T.C'],
    ],
    ['SELECT_PHYSICAL C FROM "DB".."S"."T"', ['DB.S.T (if found)', 'DB.S.T.C (if found)']],
    ['SELECT T.C FROM @{area}', ['*.T.C (possible)', '@{area} (possible)']],
    ['SELECT T.C FROM B @{where}{} AND', ['B.T.C (if found)', '@{where} (possible)']],
  ])('%s', (statement, names) => expect(namesIn(promptWithSql('A', statement))).toEqual(names));
});

describe('the names in the rest of an item', () => {
  test('each criteria has its own subject area, and a view takes that of the analysis', () => {
    const union = `<saw:criteria><saw:from>${criteria('A', column('T.C'))}${criteria('B', column('T.C'))}</saw:from></saw:criteria>`;
    expect(namesIn(item('report', union))).toEqual(['A.T.C', 'B.T.C']);
    expect(namesIn(analysis('A', [], { views: `<saw:choice>${column('T.D')}</saw:choice>` }))).toEqual(['A.T.D']);
  });

  test("a criteria's own FROM clause gives its columns their scope", () => {
    const from = (text) => item('report', criteria('A', `${column('q.c')}<saw:from>${text}</saw:from>`));
    expect(namesIn(from('(SELECT T.C c FROM B) q'))).toEqual(['B.T.C']);
    expect(namesIn(from('B'))).toEqual(['B.q.c']);
  });

  test('a level belongs to its column, also from a view, and a selection step needs it for certain', () => {
    const columns = [
      hierarchicalColumn('T', 'H', `${level('Listed')}<saw:stepMembers>${level('Asked')}</saw:stepMembers>`),
      hierarchicalColumn('U', 'G', level('VALUE_HIERARCHY_LEVEL==1'), 'c2'),
    ];
    const group = `<saw:groupType><sawx:columnRefExpr columnID="c1"/></saw:groupType>${level('Drilled')}`;
    const views = `<saw:edgeLayer columnID="c2">${level('Hidden')}<saw:group>${group}</saw:group></saw:edgeLayer>`;
    expect(namesIn(analysis('A', columns, { views }))).toEqual([
      'A.T.H',
      'A.T.H.Listed (if found)',
      'A.T.H.Asked',
      'A.U.G',
      'A.U.G.Hidden (if found)',
      'A.T.H.Drilled (if found)',
    ]);
  });

  test('a scorecard pins a hierarchy without quotes, and an agent overrides a column', () => {
    const pin = `<saw:dimensionValue dimensionID="&quot;A B&quot;.Time.Time Hierarchy"><saw:member levelID="Year"/></saw:dimensionValue>`;
    expect(namesIn(item('strategyTree', pin))).toEqual([
      'A B.Time.Time Hierarchy (if found)',
      'A B.Time.Time Hierarchy.Year (if found)',
    ]);
    const override = `<saw:subjectArea ${inArea('A')}><saw:filterOverride column="T.C"/></saw:subjectArea>`;
    expect(namesIn(item('ibot', override))).toEqual(['A.T.C (if found)']);
  });

  test('a direct request names its pool and its variables, and no table', () => {
    const body = `<saw:sql>select a.b from "S"."T" a where c = 'VALUEOF(X)'</saw:sql>`;
    const request = `<saw:criteria xsi:type="saw:physicalCriteria" connectionPool="Pool 1.0">${body}</saw:criteria>`;
    expect(namesIn(item('report', request))).toEqual(['Pool 1.0', 'X (if found)']);
  });

  test("a prompt's choices may be names, and its other values are not kept", () => {
    const choices = ['"T"."C"', 'T.D', 'north']
      .map((value) => `<saw:promptChoice><saw:value>${escaped(value)}</saw:value></saw:promptChoice>`)
      .join('');
    const setter = '<saw:setPromptVariables><saw:set type="presentationVariable"/></saw:setPromptVariables>';
    expect(namesIn(prompt('A', choices + setter))).toEqual(['A.T.C (possible)', 'A.T.D (possible)']);
    expect(namesIn(prompt('A', choices))).toEqual(['A.T.C (possible)']);
  });

  test("a prompt's default may be SQL or a variable, and a column of release 10g is an attribute", () => {
    const byDefault = (type, text) =>
      prompt('A', `<saw:values type="${type}"><saw:promptDefaultValue>${text}</saw:promptDefaultValue></saw:values>`);
    expect(namesIn(byDefault('sql', 'SELECT MAX(T.C) FROM B'))).toEqual(['B.T.C']);
    expect(namesIn(byDefault('serverVariable', 'THIS_YEAR'))).toEqual(['THIS_YEAR (if found)']);
    expect(namesIn(analysis('A', '<saw:column formula="T.C"/>'))).toEqual(['A.T.C']);
  });

  test('a link names columns with or without quotes, and encoded', () => {
    const link = 'saw.dll?Go&col1=T.C&val1=a.b&P2=%22T%22.%22D+E%22&P3=x.y&P5="T".F';
    expect(namesIn(analysis('A', [], { views: `<saw:text>${escaped(link)}</saw:text>` }))).toEqual([
      'A.T.C (possible)',
      'A.T.D E (possible)',
      'A.T.F (possible)',
    ]);
  });

  test('a prompt of release 10g has its SQL and its default in attributes', () => {
    const old = '<saw:choices sql="SELECT T.C FROM B" defaultOn="serverVariable" default="X"/>';
    expect(namesIn(prompt('A', old))).toEqual(['B.T.C (if found)', 'X (if found)']);
  });

  test('a saved column has no subject area, so its names are only possible', () => {
    expect(namesIn(item('savedColumnObject', column('T.C + A.T.D')))).toEqual(['*.T.C (possible)', 'A.T.D']);
  });
});

describe('what is broken today', () => {
  const brokenNames = (text, model) => checked({ 'shared/a': text }, model).broken.flatMap(({ names }) => names);

  test('names are found in any letter case and by aliases, but spaces count', () => {
    expect(brokenNames(analysis('order BOOK', ['accounts.CITY', '"Order Measures"."net sales"']))).toEqual([]);
    expect(brokenNames(analysis('Orders', '"Order  Measures".Cost'))).toEqual(['"Orders"."Order  Measures"."Cost"']);
  });

  test('a column that is missing is not found among the levels or in another subject area', () => {
    expect(brokenNames(analysis('Orders', ['Calendar.Year', 'Carriers.Carrier', 'Time.Calendar.Year']))).toEqual([
      '"Orders"."Calendar"."Year"',
      '"Orders"."Carriers"."Carrier"',
    ]);
  });

  test('a variable must be of the kind that is asked for, and in its init block', () => {
    const formulas = ['VALUEOF(vat_rate)', 'VALUEOF("Current Period".CURRENT_MONTH)', 'VALUEOF(NQ_SESSION.USER)'];
    expect(checked({ 'shared/a': analysis('Orders', formulas) })).toEqual({ broken: [], unknown: [] });
    expect(brokenNames(analysis('Orders', ['VALUEOF(USER_REGION)', 'VALUEOF(Other.CURRENT_MONTH)']))).toEqual([
      '"Other"."CURRENT_MONTH"',
      '"USER_REGION"',
    ]);
  });

  test('what cannot be known is unknown, and not broken', () => {
    const formulas = ['@{x}{Nowhere.Gone}', 'saw_0', 'VALUEOF(NQ_SESSION.ROW_WISE)'];
    const { broken, unknown } = checked({ 'shared/a': analysis('Orders', formulas) });
    expect(broken).toEqual([]);
    expect(unknown[0].names).toEqual([
      '"Orders"."Nowhere"."Gone"',
      '"Orders"."saw_0"',
      '@{x}',
      'NQ_SESSION."ROW_WISE"',
    ]);
  });

  test('all is broken in a subject area whose business model is switched off', () => {
    const off = edited(sample, (edit) => edit.set('BusinessModel:Sales', { isAvailable: false }));
    expect(brokenNames(analysis('Orders', 'Time.Year'), off)).toEqual(['"Orders"', '"Orders"."Time"."Year"']);
  });

  test('an item breaks through all that it needs, also in a circle, and not through a link', () => {
    const { broken } = checked({
      'shared/f': savedFilter('Orders', 'Time.Gone = 1').replace('</saw:filter>', `${usingFilter('/shared/a')}$&`),
      'shared/a': analysis('Orders', 'Time.Year', { filter: usingFilter('/Shared/F') }),
      'shared/_portal/d/p': page('/shared/a', '/shared/nowhere'),
      'shared/_portal/d/other': item('dashboardPage', '<saw:folderView path="/shared/a"/>'),
      'shared/_portal/d/dashboard+layout': dashboard('P', 'Other'),
    });
    expect(broken.map(({ file, kind, names, through }) => [file, kind, names, through])).toEqual([
      ['shared/_portal/d/dashboard+layout', 'dashboard', [], ['shared/_portal/d/p']],
      ['shared/_portal/d/p', 'page', [], ['shared/a']],
      ['shared/a', 'analysis', [], ['shared/f']],
      ['shared/f', 'filter', ['"Orders"."Time"."Gone"'], ['shared/a']],
    ]);
  });

  test('an agent needs the page that it sends, or all of the dashboard, and a copy of a layout is no dashboard', () => {
    const agent = (attributes) => item('ibot', `<saw:dashboardPageRef dashboard="/shared/D" ${attributes}/>`);
    const { broken } = checked({
      'shared/a': analysis('Orders', 'Time.Gone'),
      'shared/d/p': page('/shared/a'),
      'shared/d/q': page(),
      'shared/d/dashboard+layout': dashboard('P', 'Q'),
      'shared/d/dashboard+layout_old': dashboard('P'),
      'shared/x': agent('page="P"'),
      'shared/y': agent('page="Q"'),
      'shared/z': agent(''),
    });
    expect(broken.map(({ file, kind }) => `${kind} ${file.slice('shared/'.length)}`).join()).toBe(
      'analysis a,dashboard d/dashboard+layout,other d/dashboard+layout_old,page d/p,agent x,agent z',
    );
  });

  test("a scorecard's view needs the tree beside it, and that its KPIs", () => {
    const { broken } = checked({
      'shared/k': item('kpi', sql('Time.Gone'), inArea('Orders')),
      'shared/s/_strategytree': item('strategyTree', '<saw:kpiRef qualifiedPath="/shared/K"/>'),
      'shared/s/map': item('strategyMapView', '<saw:strategyNodeRef refid="1"/>'),
      'shared/s/list': item('kpiWatchlistView', '<saw:kpiRef>/shared/K</saw:kpiRef>'),
    });
    expect(filesOf(broken)).toEqual(['shared/k', 'shared/s/_strategytree', 'shared/s/list', 'shared/s/map']);
  });
});

describe('paths', () => {
  const empty = analysis('Orders', []);
  const [long, hashes] = ['A very long name that is cut off here, twice', ['0', 'v'].map((each) => each.repeat(26))];
  const cut = hashes.map((hash) => `shared/a+very+long+name+that+is+cut+o${hash}`);

  test('a path leads to the file of its name, with its escapes, and lends it its capitals', () => {
    const items = itemsOf({
      'shared/1%2e+co%6est/p+%2f+l%3f+&+%c3%a9': empty,
      'shared/z/p': page('/shared/1. Const/P \\/ L\\? & É', '../z/./q'),
      'shared/z/q': empty,
    });
    expect(items[1].needs).toEqual([items[0].file, 'shared/z/q']);
    expect(items[0].path).toBe('/shared/1. Const/P \\/ L\\? & É');
  });

  test('a long name is found by its .atr file or, without one, among all that start alike', () => {
    const texts = { [cut[0]]: empty, [cut[1]]: empty, 'shared/p': page(`/shared/${long}`) };
    expect(itemsOf(texts, { [cut[0]]: `${long} again`, [cut[1]]: long }).at(-1).needs).toEqual([cut[1]]);
    expect(itemsOf(texts).at(-1).needs).toEqual(cut);
  });

  test('a .atr file that is cut off has no name', () => {
    const bytes = Buffer.from([0, 0, 0, 0, 3, 0, 0, 0, 0xc3, 0x89, 0x41, 7]);
    expect([bytes, bytes.subarray(0, 10), bytes.subarray(0, 5)].map(nameInAttributes)).toEqual([
      'ÉA',
      undefined,
      undefined,
    ]);
  });
});

test('a damaged item is named, and the others are read', () => {
  const sound = analysis('Orders', 'Time.Year');
  const many = analysis(
    'Orders',
    Array.from({ length: 2001 }, (_, number) => `T.C${number}`),
  );
  const { items, damaged } = readCatalog(
    catalogFiles({ 'shared/a': sound.slice(0, -20), 'shared/b': sound, 'shared/c': many }),
  );
  expect(items.map(({ kind }) => kind)).toEqual(['damaged', 'analysis', 'damaged']);
  expect(damaged.map(({ cause }) => cause)).toEqual([
    'shared/a, line 2: the file is cut off before its end.',
    'shared/c has more than 2000 names.',
  ]);
});
