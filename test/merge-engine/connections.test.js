import { describe, expect, test } from 'vitest';
import { withoutPasswords } from '../../merge-engine/connections/password-patterns.ts';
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
  ['@dataSource', 'host:1521/dw'],
  ['@dataSource', 'jdbc:oracle:thin:@//host:1521/dw'],
  ['@dataSource', 'scott/VALUEOF(PW)@dw'],
  ['@dataSource', 'https://host/path/file@2'],
  ['Description', 'Ask sales/finance@example.com'],
  ['DBMapItem', 'SELECT a/b FROM t@link'],
  ['DBMapItem', 'SELECT 100/sum(x)/count(y) FROM t@link WHERE a/b=@{c}'],
])('in %s, %s is masked only as far as it is a password', (property, text, masked = text) => {
  expect(withoutPasswords(text, property, '#')).toBe(masked);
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

  test('stays with a new variable that only it reads', () => {
    const checkout = Checkout.of(sample, 'Orders').edit((edit) => {
      edit.addVariable('MINE', "'Planted'");
      edit.set(POOL, { password: 'VALUEOF(MINE)' });
    });
    for (const plan of [checkout.publish(), checkout.refresh()]) {
      expect([withheldBy(plan), plan.changes]).toEqual([[`"Warehouse"."${POOL}"`, '"MINE"'], []]);
      expect(compare(plan.checkout.folder, checkout.folder)).toEqual([]);
    }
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
