import { describe, expect, test } from 'vitest';
import { compare, equalize, merge, Repository } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { shop } from '../support/merge-cases.js';
import { sample } from '../support/sample.js';
import { element } from '../support/workbench.js';

const changesOf = (change) => compare(shop, edited(shop, change));

test('a re-save shows no differences', () => {
  expect(
    compare(
      sample,
      edited(sample, (edit) => edit.resave()),
    ),
  ).toEqual([]);
});

test('a property shows its old and its new value, and a default stands for one that is left out', () => {
  const [{ kind, properties }] = changesOf((edit) => edit.set('DB.Pool', { timeout: 60 }));
  expect([kind, properties]).toMatchObject(['changed', [{ label: 'timeout', before: '0', after: '60' }]]);
});

test('a rename is one change, however many formulas spell the name', () => {
  expect(changesOf((edit) => edit.rename('LogicalTable:Sales', 'Orders'))).toMatchObject([
    { kind: 'renamed', formerName: '"Shop"."Sales"', object: { name: '"Shop"."Orders"' } },
  ]);
});

test('a move is one change, and no deletion', () => {
  expect(changesOf((edit) => edit.move('Figures.Tax', 'Reports.Items'))).toMatchObject([
    { kind: 'moved', formerName: '"Reports"."Figures"."Tax"' },
  ]);
});

test('the columns of a new table are marked as coming with it', () => {
  const changes = changesOf((edit) => edit.addPhysicalTable('DW', 'STORES', ['ID']));
  expect(changes.map(({ kind, withParent }) => [kind, withParent])).toEqual([
    ['added', false],
    ['added', true],
  ]);
});

test('a copied file is refused, since its objects would be merged into the original', () => {
  const [{ bytes }] = shop.snapshot.paths('Group').map((path) => shop.file(path));
  expect(() => compare(shop, shop.with(new Map([['Group/copy.xml', bytes]])))).toThrow('is used 2 times');
});

test('a repository that was rebuilt with other ids is the same once equalized', () => {
  const anew = (text) => text.replaceAll('c0ff0', 'dead0');
  const rebuilt = Repository.of(
    sample.files().map(({ path, bytes }) => [anew(path), Buffer.from(anew(bytes.toString()))]),
  );
  expect(compare(sample, rebuilt).length).toBeGreaterThan(sample.files().length);
  expect(compare(sample, equalize(rebuilt, sample))).toEqual([]);
});

describe('a password shows in no change and no conflict', () => {
  const valued = (tag, attributes, text) => element(tag, attributes, [element('Value', {}, text)]);
  const property = (text) => element('Property', {}, [element('Name', {}, 'Password'), element('Value', {}, text)]);
  test.each([
    ['as an attribute', (edit, word) => edit.set('DB.Pool', { password: word })],
    ['in a connection string', (edit, word) => edit.set('DB.Pool', { dataSource: `DSN=shop;PWD=${word};` })],
    [
      'in a JDBC address',
      (edit, word) => edit.set('DB.Pool', { dataSource: `jdbc:oracle:thin:shop/${word}@db.invalid` }),
    ],
    ['in a URL', (edit, word) => edit.set('DB.Pool', { dataSource: `https://shop:${word}@db.invalid` })],
    ['in a parameter', (edit, word) => edit.append('DB.Pool', valued('ConfigParameter', { name: 'Password' }, word))],
    [
      'in a script',
      (edit, word) => edit.append('DB.Pool', valued('PostConnectString', {}, `SET ROLE R IDENTIFIED BY ${word}`)),
    ],
    [
      'in a script, after an ampersand',
      (edit, word) => edit.append('DB.Pool', valued('PostConnectString', {}, `SET ROLE R IDENTIFIED BY a&${word}`)),
    ],
    [
      "in a database's properties",
      (edit, word) =>
        edit.append(
          'DB',
          element('Properties', {}, [element('PropertyGroup', { category: 'Login' }, [property(word)])]),
        ),
    ],
    ['in two new objects of one name', (edit, word) => edit.addObject('LDAPServer', 'Directory', { password: word })],
  ])('%s', (_, change) => {
    const [ours, theirs] = ['hush1', 'hush2'].map((word) => edited(shop, (edit) => change(edit, word)));
    const { conflicts } = merge(shop, ours, theirs);
    expect(conflicts).toHaveLength(1);
    expect(JSON.stringify([conflicts, compare(shop, ours), compare(ours, shop)])).not.toContain('hush');
  });
});

test('plain English in a description is not taken for a password', () => {
  const text = 'Each row is identified by number, where secret = 1';
  const [{ properties }] = compare(
    shop,
    edited(shop, (edit) => edit.describe('DB.Pool', text)),
  );
  expect(properties).toMatchObject([{ after: text }]);
});
