import { describe, expect, test } from 'vitest';
import {
  adoptConnections,
  compare,
  connectionsIn,
  deployedFiles,
  deploymentWarnings,
  findObject,
  maskedConnections,
  missingValuesIn,
  poolListIn,
} from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { poolList, SECRET } from '../support/pool-list.js';
import { sample } from '../support/sample.js';

const WAREHOUSE = 'Warehouse Pool';
const read = (list) => poolListIn(Buffer.from(JSON.stringify(list)), 'pools.json');
const adopted = (list, repository = sample, held = []) => adoptConnections(read(list), repository, held);
const deployed = (repository, connections) => repository.with(deployedFiles(repository, connections));
const poolOf = (repository, name) => connectionsIn(repository).pools.find((pool) => pool.name.endsWith(`"${name}"`));
const gapsOf = (...args) => missingValuesIn(...args).map(({ object, lacks }) => `${object.name} lacks ${lacks}`);

const withHost = edited(sample, (edit) => {
  edit.addVariable('HOST', "'dev.invalid'");
  edit.set(WAREHOUSE, { dataSource: 'VALUEOF(HOST):1521/dw' });
});
const readingHost = { [WAREHOUSE]: { dataSource: 'VALUEOF(HOST):1521/dw' } };

describe("Oracle's list", () => {
  const text = JSON.stringify(poolList(sample), null, 4);
  const utf16 = (content) => Buffer.from(`\ufeff${content}`, 'utf16le');
  const log = '<Mar 31, 2026> <Info> {ssi} "connected\nPS C:\\bi> datamodel listconnectionpool\n';

  test.each([
    ['with a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['by PowerShell', utf16(text.replaceAll('\n', '\r\n'))],
    ['in big-endian UTF-16', utf16(text).swap16()],
    ['in Windows-1252', Buffer.from(text, 'latin1')],
    ["between a tool's own lines", utf16(`${log}{"Status": "OK"}\n${text}\nCommand successful {0}\n`)],
    ['with other letter case in its names', Buffer.from(text.replaceAll('dataSource', 'DataSource'))],
  ])('reads the same when it is saved %s', (_, bytes) => {
    expect(poolListIn(bytes, 'pools.out')).toEqual(read(poolList(sample)));
    expect(poolListIn(bytes, 'pools.out').pools[0]).toMatchObject({ user: 'zoë', password: SECRET, appServerName: '' });
  });

  test.each([
    ['is cut off', text.slice(0, text.indexOf(SECRET) + 20), /is not JSON. Line 9/],
    ['has a password without quotes', log + text.replace(`"${SECRET}"`, SECRET), /Line 11: Unexpected token/],
    ['has a comma too many', text.replace('}\n    ]', '},\n    ]'), /Line \d+: .*No comma may follow/],
    ['was appended to', `${text}\n${text}`, /more than one list/],
    ["is the tool's failure", 'Operation failed.\n{"Status": "Denied"}', /has no "Conn-Pool-Info"/],
    ['is empty', '', /has no "Conn-Pool-Info"/],
    ['has a value of another kind', text.replace('"zoë"', '["zoë"]'), /entry 1 of "Conn-Pool-Info" has a "user" that/],
  ])('one that %s is refused with the cause, and without a password', (_, content, cause) => {
    const reading = () => poolListIn(Buffer.from(content), 'pools.json');
    expect(reading).toThrow(cause);
    expect(reading).not.toThrow(SECRET.slice(0, 4));
  });

  test.each([
    ["'live'", "'live'"],
    ['1521', '1521'],
    [1521, '1521'],
    ['live', "'live'"],
    ["o'hare.invalid:1521/dw", "'o''hare.invalid:1521/dw'"],
    ['10.0.0.7', "'10.0.0.7'"],
    ['007', "'007'"],
    ['10-2', "'10-2'"],
  ])('the value %s of a variable is the formula %s', (value, formula) =>
    expect(read(poolList(sample, {}, [{ variable: 'HOST', value }])).variables[0].value).toBe(formula),
  );
});

describe('setting an environment', () => {
  test('a pool is found by its id whatever its name, and else by its name, with a warning', () => {
    const fields = { [WAREHOUSE]: { connPool: 'Renamed there' }, 'Init Pool': { uid: 'abc', connPool: 'INIT POOL' } };
    const { connections, warnings } = adopted(poolList(sample, fields));
    expect(missingValuesIn(sample, connections)).toEqual([]);
    expect(warnings).toMatchObject([
      { object: { name: '"Warehouse"."Init Pool"' }, message: expect.stringContaining('name') },
    ]);
  });

  test("a setting that is not given stays as it was, and is never the master's", () => {
    const rotated = poolList(sample, { [WAREHOUSE]: { password: 'NEW', user: undefined } });
    expect(() => adopted(rotated)).toThrow('gives no user for the connection pool "Warehouse"."Warehouse Pool"');
    const { connections } = adopted(rotated, sample, adopted(poolList(sample)).connections);
    expect(poolOf(deployed(sample, connections), WAREHOUSE)).toMatchObject({ user: 'zoë', password: 'NEW' });
  });

  test.each([
    ["is another master's", { 'Conn-Pool-Info': { uid: 'abc', connPool: 'Other' } }, "none of the master's"],
    [
      'misspells a pool that has no uid',
      poolList(sample, { [WAREHOUSE]: { uid: '', connPool: 'Whorse' } }),
      'no connection pool',
    ],
    [
      'has one pool twice',
      poolList(sample, { 'Init Pool': { uid: findObject(sample, WAREHOUSE).id.slice(1), user: 'other' } }),
      'twice, with different values',
    ],
  ])('a list that %s is refused', (_, list, cause) => expect(() => adopted(list)).toThrow(cause));

  test('an empty data source, and an application server that it cannot hold, are warned of', () => {
    const { connections } = adopted(
      poolList(sample, { [WAREHOUSE]: { dataSource: '<Replace Me>', appServerName: 'live' } }),
    );
    expect(deploymentWarnings(sample, connections).map(({ message }) => message)).toEqual(
      [/empty/, /app server name/].map((each) => expect.stringMatching(each)),
    );
  });
});

describe('a deployment', () => {
  test('is the repository that the values were taken from', () => {
    const live = edited(withHost, (edit) => {
      edit.set(WAREHOUSE, { user: 'a & <b> "c"', password: SECRET });
      edit.set('Init Pool', { user: undefined });
      edit.replace(edit.find('HOST'), edit.formula('Expr', "'live]]>.invalid'"));
    });
    const { connections } = adoptConnections(connectionsIn(live), withHost, []);
    expect(deployedFiles(withHost, connections).size).toBe(3);
    expect(compare(live, deployed(withHost, connections))).toEqual([]);
    expect(deployedFiles(live, connections).size).toBe(0);
  });

  test('follows a renamed pool and a renamed variable', () => {
    const { connections } = adopted(poolList(withHost, readingHost, [{ variable: 'host', value: "'live'" }]), withHost);
    const renamed = edited(withHost, (edit) => [
      edit.renameVariable('HOST', 'DB_HOST'),
      edit.rename(WAREHOUSE, 'Main'),
    ]);
    expect(missingValuesIn(renamed, connections)).toEqual([]);
    const result = deployed(renamed, connections);
    expect(poolOf(result, 'Main')).toMatchObject({ dataSource: 'VALUEOF(DB_HOST):1521/dw', password: SECRET });
    expect(connectionsIn(result).variables).toMatchObject([{ name: 'DB_HOST', value: "'live'" }]);
  });

  test("lacks a pool that only has an old one's name", () => {
    const { connections } = adopted(poolList(sample));
    const rebuilt = edited(sample, (edit) => {
      const database = edit.parentOf(edit.find('Planning Pool'));
      edit.rename('Planning Pool', 'Old');
      edit.addObject('ConnectionPool', 'Planning Pool', { databaseRef: database });
    });
    expect(gapsOf(rebuilt, connections)).toEqual([expect.stringContaining('"Planning Pool" lacks values')]);
  });

  test.each([
    ['VALUEOF(HOST)', ['"HOST" lacks values']],
    ['VALUEOF(NOWHERE)', ['"NOWHERE" lacks object']],
    ['VALUEOF(CURRENT_MONTH)', []],
    ['VALUEOF(NQ_SESSION.ROW_WISE)', []],
    ['VALUEOF(NQ_SESSION.SERVICEINSTANCEROOT)/data', []],
  ])('with the data source %s and no variables has the gaps %j', (dataSource, gaps) =>
    expect(
      gapsOf(withHost, adopted(poolList(withHost, { [WAREHOUSE]: { dataSource } }), withHost).connections),
    ).toEqual(gaps),
  );
});

test.each([
  ['a password', {}, "'live'"],
  ['a connection string', { dataSource: `DSN=live;PWD=${SECRET}` }, "'live'"],
  ['a sign-in', { dataSource: `zoe/${SECRET}@live` }, "'live'"],
  ["a variable's value", { dataSource: 'VALUEOF(HOST)' }, `'DSN=live;PWD=${SECRET}'`],
  ['a variable that is the password', { dataSource: 'VALUEOF(HOST)', password: 'VALUEOF(HOST)' }, `'${SECRET}'`],
  ['a variable in the place of a password', { dataSource: 'DSN=live;PWD=VALUEOF(HOST)' }, `'${SECRET}'`],
  ['a variable that nothing reads', {}, `'${SECRET}'`],
])('a secret in %s is masked', (_, fields, value) => {
  const { connections } = adopted(poolList(withHost, { [WAREHOUSE]: fields }, [{ variable: 'HOST', value }]), withHost);
  const shown = JSON.stringify(maskedConnections(withHost, connections));
  expect(shown).not.toContain(SECRET);
  expect(shown).toContain('zoë');
});

test('a variable that is no secret is shown', () => {
  const { connections } = adopted(poolList(withHost, readingHost, [{ variable: 'HOST', value: "'live'" }]), withHost);
  expect(maskedConnections(withHost, connections).variables).toMatchObject([{ value: "'live'" }]);
});
