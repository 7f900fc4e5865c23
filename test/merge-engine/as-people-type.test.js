import { describe, expect, test } from 'vitest';
import { savedJson, savedText } from '../../merge-engine/basics.ts';
import { findObject, planPatch, searchObjects } from '../../merge-engine/index.ts';
import { readXml } from '../../merge-engine/xml/read.ts';
import { edited } from '../support/edits.js';
import { retyped, textAround } from '../support/retyped.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';

const SAVES = Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
});

describe('a file that a person saved', () => {
  test.each(SAVES)('is read in %s, also where a patch says ISO-8859-1', (saved, save) => {
    expect(savedJson(save('{"a": "Zürich €"}\r\n'), 'a.json')).toEqual({ a: 'Zürich €' });
    for (const declared of [saved === 'Windows-1252' ? saved : 'UTF-8', 'iso-8859-1']) {
      const patch = `<?xml version="1.0" encoding="${declared}"?><Repository><DECLARE><Group name="Zürich €"/></DECLARE></Repository>`;
      expect(planPatch(sample, save(patch), 'patch.xml').changes).toMatchObject([{ object: { name: '"Zürich €"' } }]);
    }
  });

  const patchIn = (declared, name) =>
    Buffer.from(
      `<?xml version="1.0" encoding="${declared}"?>\n<Repository><DECLARE>\n<Group name="${name}"/></DECLARE></Repository>`,
      'latin1',
    );

  test('is read in the code page that a patch declares', () => {
    const { changes } = planPatch(sample, patchIn('windows-1250', 'Z\xb3oty'), 'patch.xml');
    expect(changes).toMatchObject([{ object: { name: '"Złoty"' } }]);
  });

  test.each([
    ['UTF-8', 'Z\xb3oty', 'line 3: the file says UTF-8, but these bytes are not'],
    ['UTF-8', 'Z\xfcrich', 'line 3: the file says UTF-8, but these bytes are not'],
    ['ISO-8859-1', 'Z\xb3oty \x9d', 'line 3: the file says ISO-8859-1, but these bytes are not'],
    ['UCS-2', 'Euro', 'line 1: the encoding "UCS-2" is not supported'],
    ['windows-1250', 'Z\xc5\x82oty', 'line 1: the file says windows-1250, but its bytes are UTF-8'],
  ])('is refused where a patch says %s and has the bytes %j', (declared, name, cause) => {
    expect(() => planPatch(sample, patchIn(declared, name), 'patch.xml')).toThrow(
      expect.objectContaining({
        message: `patch.xml, ${cause}.`,
        hint: expect.stringContaining('Save the file as UTF-8'),
      }),
    );
  });

  test.each([
    ['two encodings at once', Buffer.concat([Buffer.from('Zürich '), Buffer.from('Genève', 'latin1')])],
    ["a console's code page", Buffer.from('Z\x81rich', 'latin1')],
    ['UTF-16 that is cut off', Buffer.from('\ufeffZürich', 'utf16le').subarray(0, -1)],
  ])('is refused in %s', (_, bytes) => {
    expect(() => savedText(bytes, 'a.json')).toThrow('a.json is not all in one of');
  });

  test.each([
    ['{\n"a": 1,\n}', /Line 3.*No comma/],
    ['{\n"key": "C:\\keys\\a.pem"}', /Line 2.*twice/],
    ['{\n"a": 1\n"b": 2}', /^Line 3: Comma expected\.$/],
    ['{\n"a": 1 // why\n}', /^Line 2/],
    ['{\n// why\n"a": 1}', /Line 2.*no comments/],
    ['{\n"a": [1,\n2', /^Line 3/],
    ['{\n\n"a": secret}', /^Line 3: Unexpected token\.$/],
    [' \n', /empty/],
    ['{“a”: 1}', /typographic quotes/],
  ])('is told what is wrong with %j', (text, cause) => {
    expect(() => savedJson(Buffer.from(text), 'a.json')).toThrow(cause);
  });

  test('is told when JSON is nested too deeply to find its fault', () => {
    expect(() => savedJson(Buffer.from('['.repeat(100_000)), 'a.json')).toThrow('It is nested too deeply.');
  });

  test.each(['ISO-8859-1', 'windows-1252'])('in UTF-8, under a first line that says %s, is warned of', (declared) => {
    const checkout = Checkout.of(sample, 'Orders').edit((edit) => edit.describe('Fact - Orders.Margin', 'In €'));
    checkout.folder = retyped(checkout.folder, 'Fact - Orders.Margin', 'UTF-8', declared);
    expect(checkout.publish().findings).toMatchObject([
      { rule: 'garbled-text', message: expect.stringContaining('"â‚¬", which is how "€" reads') },
    ]);
    const next = checkout.publish().checkout.edit((edit) => edit.rename('Fact - Orders.Margin', 'Größe “à” – €'));
    expect(next.publish().findings).toEqual([]);
  });

  test('may underline a heading in text, but not leave a marker among elements', () => {
    const read = (text) => readXml(Buffer.from(text), 'a.xml').root;
    expect(read('<A>Returns\n=======\nGoods</A>').text).toContain('=======');
    expect(() => read('<A>\n<B/>\n=======\n<B/>\n</A>')).toThrow('line 3: a conflict marker');
  });
});

describe('a name', () => {
  const named = (name, base = sample, column = 'Margin') =>
    edited(base, (edit) => edit.rename(`Fact - Orders.${column}`, name));

  test.each([
    ['22  Discount', 'Fact - Orders.22 Discount'],
    ['22\u00a0Discount', 'Sales . Fact  - Orders . 22 discount'],
    ['Zu\u0308rich ', '“Fact - Orders”.“Zürich”'],
    ["Year's End", 'Sales.„Fact – Orders“.Year’s End'],
  ])('%j is found as %j', (name, typed) => {
    const repository = named(name);
    const { id } = findObject(sample, 'Fact - Orders.Margin');
    expect(findObject(repository, typed).id).toBe(id);
    expect(searchObjects(repository, typed).map((found) => found.id)).toContain(id);
  });

  test('that is spaced as typed beats one that only reads so', () => {
    const repository = named('A B', named('A  B'), 'Cost');
    for (const name of ['A B', 'A  B']) expect(findObject(repository, `Fact - Orders.${name}`).name).toBe(name);
  });

  test('that a script changes is followed by the readable formulas of the same file', () => {
    const checkout = Checkout.of(sample, 'Orders');
    checkout.folder = retyped(checkout.folder, 'Fact - Orders.Margin', ' name="Margin"', ' name="Gross Margin"');
    expect(textAround(checkout.publish().master, 'Fact - Orders.Cost')).toContain('"Fact - Orders"."Gross Margin" /');
  });

  test('that a script changes in a logical column alone stays on its presentation columns', () => {
    const checkout = Checkout.of(sample, 'Orders');
    checkout.folder = retyped(checkout.folder, 'Fact - Orders.Margin', ' name="Margin"', ' name="Gross Margin"');
    expect(textAround(checkout.publish().master, 'Order Measures.Margin')).toMatch(
      /name="Margin"[^>]*overrideLogicalName="true"/,
    );
  });
});
