import { describe, expect, test } from 'vitest';
import { withoutPasswords } from '../../merge-engine/connections/password-patterns.ts';
import { holdsPassword } from '../../merge-engine/connections/passwords.ts';
import {
  adoptConnections,
  compare,
  connectionsIn,
  deployedFiles,
  deploymentWarnings,
  patchBetween,
  poolListIn,
  Repository,
  readPoolList,
  toXudml,
} from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { poolList } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';

const POOL = 'Warehouse Pool';
const valuing = (name, value) => (edit) => edit.replace(`Variable:${name}`, edit.formula('Expr', value));
const reading = (setting) =>
  edited(sample, (edit) => {
    edit.addVariable('INNER', "'dev'");
    edit.addVariable('SETTING', 'VALUEOF([INNER])');
    edit.set(POOL, { [setting]: 'VALUEOF(SETTING)' });
  });

test.each([
  ['@dataSource', 'scott/tiger@dw', 'scott/#@dw'],
  ['@dataSource', 'scott/p@ss/word@//host:1521/dw', 'scott/#@//host:1521/dw'],
  ['@dataSource', 'app[scott]/"a b"@(DESCRIPTION=(HOST=x))', 'app[scott]/#@(DESCRIPTION=(HOST=x))'],
  ['@dataSource', 'VALUEOF(U)/tiger@VALUEOF(DSN)', 'VALUEOF(U)/#@VALUEOF(DSN)'],
  ['@user', 'scott/tiger', 'scott/#'],
  ['PostConnectString', 'CONNECT scott/tiger@dw', 'CONNECT scott/#@dw'],
  ['@dataSource', '"scott/tiger@dw"', '"scott/#@dw"'],
  ['@dataSource', "bi@example.com/it's@dw", 'bi@example.com/#@dw'],
  ['@dataSource', 'DSN=dw;PWD=a b&c;UID=x', 'DSN=dw;PWD=#;UID=x'],
  ['@dataSource', 'DSN=dw;PWD={a}};b};UID=x', 'DSN=dw;PWD=#;UID=x'],
  ['PostConnectString', "EXEC sp_setapprole 'bi', 'tiger'", "EXEC sp_setapprole 'bi', #"],
  ['PostConnectString', 'CONNECT TO dw USER bi USING tiger', 'CONNECT TO dw USER bi USING #'],
  ['PostConnectString', "SET ROLE r WITH PASSWORD 'tiger'", 'SET ROLE r WITH PASSWORD #'],
  ['DBMapItem', "SELECT 'a/b','c@d' FROM t"],
  ['@dataSource', 'host:1521/dw'],
  ['@dataSource', 'jdbc:oracle:thin:@//host:1521/dw'],
  ['@dataSource', 'scott/VALUEOF(PW)@dw'],
  ['@dataSource', 'https://host/path/file@2'],
  ['PostConnectString', 'CONNECT scott/tiger', 'CONNECT scott/#'],
  ['Description', 'Use scott/tiger@db.example.com:1521/dw', 'Use scott/#@db.example.com:1521/dw'],
  ['DBMapItem', 'SELECT a FROM t CONNECT BY a/2 = b'],
  ['Description', 'Ask sales/finance@example.com'],
  ['DBMapItem', 'SELECT a/b FROM t@link'],
  ['DBMapItem', 'SELECT 100/sum(x)/count(y) FROM t@link WHERE a/b=@{c}'],
])('in %s, %s is masked only as far as it is a password', (property, text, masked = text) => {
  expect(withoutPasswords(text, property, '#')).toBe(masked);
});

test.each([
  ['joined to a connection string', "'tiger'", "'DSN=dw;PWD=' || VALUEOF([INNER])", 'dataSource', true],
  ['joined to a user', "'tiger'", "'scott/' || VALUEOF([INNER]) || '@dw'", 'dataSource', true],
  ['a user with a password', "'scott/tiger'", 'VALUEOF([INNER])', 'user', true],
  ['a user', "'scott'", 'VALUEOF([INNER])', 'user', false],
  ['joined to a host', "'dw'", "'host:1521/' || VALUEOF([INNER])", 'dataSource', false],
])('a variable that reaches a pool through another, and is %s, is known', (_, inner, outer, setting, isPassword) => {
  const model = edited(reading(setting), (edit) => [valuing('INNER', inner)(edit), valuing('SETTING', outer)(edit)]);
  expect(holdsPassword(model, model.named('INNER')[0].id)).toBe(isPassword);
});

test('an init block holds a password that it gives along with a user, or in a row', () => {
  const model = edited(sample, (edit) => {
    edit.addInitBlock('Of user', 'Init Pool', "SELECT 'scott/tiger' FROM DUAL", [edit.addVariable('WHO', "'none'")]);
    for (const name of ['DW_KEY', 'OTHER'])
      edit.set(edit.addInitBlock(`Of ${name}`, 'Init Pool', `SELECT '${name}', 'x' FROM DUAL`, []), {
        isRowWiseInit: 'true',
      });
    edit.set(POOL, { user: 'VALUEOF(WHO)', password: 'VALUEOF(NQ_SESSION.DW_KEY)' });
  });
  const holders = model.ofType('InitBlock').filter(({ id }) => holdsPassword(model, id));
  expect(holders.map(({ name }) => name).sort()).toEqual(['Of DW_KEY', 'Of user']);
});

test('a patch leaves out a variable whose password alone has changed, and says so', () => {
  const before = reading('password');
  const after = edited(before, (edit) => [valuing('INNER', "'Planted'")(edit), valuing('VAT_RATE', '0.19')(edit)]);
  const { xudml, withoutPasswords } = patchBetween(before, after);
  expect([xudml.includes('Planted'), xudml.includes('0.19'), withoutPasswords[0].name]).toEqual([
    false,
    true,
    '"INNER"',
  ]);
  expect(() => patchBetween(sample, after)).toThrow('seems to have a password');
  expect(patchBetween(before, after, { withPasswords: true }).xudml).toContain('Planted');
});

describe("a developer's own connection", () => {
  const withheldBy = ({ withheld }) => withheld.map(({ object }) => object.name);

  test.each(['dataSource', 'user', 'password'])('stays in the checkout when a variable holds its %s', (setting) => {
    const master = reading(setting);
    const checkout = Checkout.of(master).edit((edit) => [
      valuing('INNER', "'laptop'")(edit),
      valuing('VAT_RATE', '0.19')(edit),
    ]);
    const plan = checkout.publish();
    expect([withheldBy(plan), plan.changes.map(({ object }) => object.name)]).toEqual([['"INNER"'], ['"VAT_RATE"']]);
    expect(compare(plan.checkout.folder, checkout.folder)).toEqual([]);
    expect(checkout.publish({ withConnections: true }).changes).toHaveLength(2);
  });

  test.each([
    ['a new variable', (edit) => edit.addVariable('MINE', "'Planted'"), 2],
    [
      'a chain of new ones',
      (edit) => [edit.addVariable('KEY', "'Planted'"), edit.addVariable('MINE', 'VALUEOF([KEY])')],
      3,
    ],
    [
      'a new init block',
      (edit) => edit.addInitBlock('Mine', 'Init Pool', "SELECT 'Planted'", [edit.addVariable('MINE', "''")]),
      3,
    ],
    ['the new value of a variable', valuing('VAT_RATE', "'Planted'"), 2, 'VAT_RATE'],
  ])('stays with %s that only it reads', (_, change, count, name = 'MINE') => {
    const checkout = Checkout.of(sample).edit((edit) => [
      change(edit),
      edit.set(POOL, { password: `VALUEOF(${name})` }),
    ]);
    for (const plan of [checkout.publish(), checkout.refresh()]) {
      expect([plan.withheld.length, plan.changes]).toEqual([count, []]);
      expect(compare(plan.checkout.folder, checkout.folder)).toEqual([]);
    }
  });

  test.each([
    [['DSN'], ['"HOST"', '"Source"']],
    [['DSN', 'YEAR'], ['"HOST"']],
  ])('stays behind an init block of %s, with its SQL if it fills nothing else', (filled, withheld) => {
    const query = (port) => `SELECT ${filled.map(() => `'VALUEOF(HOST):${port}'`)} FROM DUAL`;
    const master = edited(sample, (edit) => {
      edit.addVariable('HOST', "'dev'");
      edit.addInitBlock(
        'Source',
        'Init Pool',
        query(1),
        filled.map((name) => edit.addVariable(name, "''")),
      );
      edit.set(POOL, { dataSource: 'VALUEOF(DSN)' });
    });
    const checkout = Checkout.of(master).edit((edit) => [
      valuing('HOST', "'laptop'")(edit),
      edit.setInitQuery('Source', query(2), filled),
    ]);
    const plan = checkout.publish();
    expect([[...new Set(withheldBy(plan))].sort(), plan.changes.length]).toEqual([withheld, 2 - withheld.length]);
  });

  test("is refused if it takes away the variable that the master's reads", () => {
    const checkout = Checkout.of(reading('dataSource')).edit((edit) => [
      edit.set(POOL, { dataSource: 'laptop' }),
      edit.delete('Variable:SETTING'),
    ]);
    expect(() => checkout.publish()).toThrow('deleted or renamed variable "SETTING"');
    expect(checkout.publish({ withConnections: true }).changes).toHaveLength(2);
  });

  test('stays when its variable is deleted and made anew', () => {
    const master = edited(sample, (edit) => [
      edit.addVariable('DSN', "'dev'"),
      edit.set(POOL, { dataSource: 'VALUEOF(DSN)' }),
    ]);
    const [{ id }] = master.named('DSN');
    const files = (repository) =>
      repository.files().map(({ path, bytes }) => [path, Buffer.from(bytes).toString('latin1')]);
    const checkout = Checkout.of(master).edit(valuing('DSN', "'laptop'"));
    const renumbered = (text) => text.replaceAll(id.slice(1, 9), 'abcdef01');
    checkout.folder = Repository.of(
      files(checkout.folder).map(([path, text]) => [renumbered(path), Buffer.from(renumbered(text), 'latin1')]),
    );
    const plan = checkout.publish();
    expect([withheldBy(plan), connectionsIn(plan.master).variables[0].value]).toEqual([['"DSN"'], "'dev'"]);
  });
});

describe('an environment', () => {
  const script = (text) => (edit) =>
    edit.replace(POOL, {
      tag: 'PostConnectString',
      attributes: { isEnabled: 'true' },
      text: '',
      children: [{ tag: 'Value', attributes: {}, children: [], text }],
    });
  const master = edited(sample, (edit) => {
    for (const name of ['STAGE', 'SCHEMA']) edit.addVariable(name, "'DEV'");
    edit.addInitBlock('Source', 'Init Pool', "SELECT S FROM T WHERE N = 'VALUEOF(STAGE)'", [
      edit.addVariable('DSN', "'dev'"),
    ]);
    edit.set(POOL, { dataSource: 'VALUEOF(DSN)' });
    script('ALTER SESSION SET CURRENT_SCHEMA = VALUEOF(SCHEMA)')(edit);
  });
  const from = (given) => adoptConnections(given, master, []).connections;
  const warningsOf = (connections, version = master) =>
    deploymentWarnings(version, connections).map(({ object, message }) => `${object.name} ${message}`);
  const listed = (list) => poolListIn(Buffer.from(JSON.stringify(list)), 'pools.json');

  test('holds the variables that choose a connection, and warns of nothing that its source had alike', () => {
    const live = edited(master, (edit) => {
      for (const name of ['STAGE', 'SCHEMA', 'VAT_RATE']) valuing(name, "'LIVE'")(edit);
      edit.set(POOL, { maxConn: '500' });
    });
    const connections = from(connectionsIn(live));
    const deployed = master.with(deployedFiles(master, connections));
    expect([compare(master, deployed).map(({ object }) => object.name), warningsOf(connections)]).toEqual([
      ['"SCHEMA"', '"STAGE"'],
      [],
    ]);
  });

  test.each([
    ['a script', script('ALTER SESSION SET CURRENT_SCHEMA = OTHER'), POOL],
    ['an address', (edit) => edit.set(POOL, { wsServer: 'other.invalid' }), POOL],
    [
      'the SQL that fills a data source',
      (edit) => edit.setInitQuery('Source', "SELECT 'other' FROM DUAL", ['DSN']),
      'Source',
    ],
    ['the name of a schema', (edit) => edit.rename('Schema:DW', 'OTHER'), 'DW|OTHER'],
  ])('names %s that differs from its source, whichever of the two has changed', (_, change, name) => {
    const other = edited(master, change);
    for (const warnings of [warningsOf(from(connectionsIn(other))), warningsOf(from(connectionsIn(master)), other)])
      expect(warnings.filter((each) => each.includes('had another'))).toEqual([
        expect.stringMatching(new RegExp(`(${name})" An export has the master's`)),
      ]);
  });

  test('names a schema that its source has under another name and id', () => {
    const given = connectionsIn(master);
    Object.assign(
      given.others.find(({ name }) => name.endsWith('"DW"')),
      { id: 'mOther', name: '"Warehouse".."DW_LIVE"' },
    );
    expect(warningsOf(from(given))).toEqual([expect.stringMatching(/"DW" An export has the master's name/)]);
  });

  test('names a variable that no connection reads, once it replaces a value of the master', () => {
    const given = connectionsIn(master);
    const [{ id }] = master.named('VAT_RATE');
    given.variables.push({ id, name: 'VAT_RATE', value: '0.55' });
    expect(warningsOf(from(given))).toEqual([expect.stringContaining('"VAT_RATE" No connection reads it')]);
    expect(warningsOf(from(given), edited(master, valuing('VAT_RATE', '0.55 ')))).toEqual([]);
  });

  test("names all that Oracle's list says nothing of", () => {
    const warnings = warningsOf(from(listed(poolList(master, { [POOL]: { dataSource: 'VALUEOF(DSN)' } }))));
    expect(warnings.map((each) => /"([^"]*)" /.exec(each)[1]).sort()).toEqual([
      'DSN',
      'SCHEMA',
      'STAGE',
      'Source',
      POOL,
    ]);
  });

  test.each([
    ['a list', listed(poolList(master, { 'Init Pool': { password: '<Replace Me>' } }))],
    ['a repository', connectionsIn(edited(master, (edit) => edit.set('Init Pool', { password: '<Replace Me>' })))],
  ])('takes <Replace Me> in %s for empty, and says so', (_, given) => {
    expect(warningsOf(from(given))).toContainEqual(expect.stringMatching(/Init Pool" Its password is empty/));
    expect(Buffer.from(toXudml(master.with(deployedFiles(master, from(given))))).toString()).not.toContain(
      'Replace Me',
    );
  });

  const xudml = Buffer.from(
    toXudml(edited(master, (edit) => [edit.set(POOL, { user: 'zoë' }), valuing('STAGE', "'LIVE'")(edit)])),
  ).toString();
  const only = (tag) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<Repository><DECLARE>${xudml.match(new RegExp(`<${tag} [^>]*/>|<${tag} .*?</${tag}>`, 'gs')).join('\n')}</DECLARE></Repository>`;

  test.each([
    ['ConnectionPool', 'ids', (text) => text, `"Warehouse"."${POOL}"`],
    ['ConnectionPool', 'names', (text) => text.replace(/ uid="[^"]*"/g, ' uid="12"'), `"Warehouse"."${POOL}"`],
    ['Variable', 'ids', (text) => text, '"STAGE"'],
  ])('is set from XUDML that holds only each %s, by %s', (tag, _, change, name) => {
    const given = poolListIn(Buffer.from(`\ufeff${change(only(tag))}`, 'utf16le'), 'pools.xml');
    expect(readPoolList(change(only(tag)), 'The list')).toEqual(given);
    expect(compare(master, master.with(deployedFiles(master, from(given)))).map(({ object }) => object.name)).toEqual([
      name,
    ]);
    expect(warningsOf(from(given)).filter((each) => each.includes('had another'))).toEqual([]);
  });
});

describe('namesakes under other ids', () => {
  const renumbered = (repository, isConcerned) => {
    const ids = new Set(repository.outlines().flatMap(({ id, type }) => (isConcerned(type) ? id.slice(1) : [])));
    const change = (text) =>
      text.replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, (id) => (ids.has(id) ? `${id.slice(0, -4)}beef` : id));
    return Repository.of(
      repository
        .files()
        .map(({ path, bytes }) => [change(path), Buffer.from(change(Buffer.from(bytes).toString('latin1')), 'latin1')]),
    );
  };

  test.each([
    ['everything', [], () => true],
    ["a project's subset", ['Orders'], () => true],
    ['the projects alone', [], (type) => type === 'Project'],
  ])('are refused for %s, even where a mass deletion is allowed', (_, projects, isConcerned) => {
    const checkout = Checkout.of(sample, ...projects);
    checkout.folder = renumbered(checkout.folder, isConcerned);
    expect(() => checkout.publish({ allowMassDelete: true })).toThrow('by namesakes under other ids');
  });

  test('are ordinary work for a few objects', () => {
    const checkout = Checkout.of(sample);
    checkout.folder = renumbered(checkout.folder, (type) => type === 'PhysicalDisplayFolder');
    expect(checkout.publish().files.size).toBeGreaterThan(0);
  });
});
