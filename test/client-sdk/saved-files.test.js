import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, Checkout, readRepository } from '../../client-sdk/index.ts';
import { changedPaths, compare, findObject } from '../../merge-engine/index.ts';
import { filesIn, sample } from '../support/sample.js';
import { adding, editFolder, fileIn, Team } from '../support/team.js';

const message = 'A change';
const declaring = (encoding, text) => text.replace('encoding="UTF-8"', `encoding="${encoding}"`);
const escaped = (text) => text.replace(/[&<>]/g, (char) => `&#${char.codePointAt(0)};`);
const outsideText = (text, change) =>
  text.replace(/<!\[CDATA\[.*?\]\]>|<[^>]*>/gs, (part) => (part.startsWith('<!') ? part : change(part)));

const WAYS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${declaring('UTF-16', text)}`, 'utf16le'),
  'UTF-16, big end first': (text) => Buffer.from(`\ufeff${declaring('UTF-16', text)}`, 'utf16le').swap16(),
  'ISO-8859-1': (text) => Buffer.from(declaring('ISO-8859-1', text), 'latin1'),
  'Windows-1252': (text) => Buffer.from(declaring('windows-1252', text), 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'an attribute a line': (text) => outsideText(text, (tag) => tag.replace(/" (?=[\w:]+=")/g, '"\n\t')),
  comments: (text) => text.replace(/\n<(?=\w)/g, '\n<!-- <a> note -->\n<'),
  'single quotes': (text) => outsideText(text, (tag) => tag.replaceAll("'", '&apos;').replaceAll('"', "'")),
  'entities for CDATA': (text) => text.replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, inner) => escaped(inner)),
};

function resave(folder, way) {
  for (const [path, bytes] of filesIn(fileIn(folder, ''))) writeFileSync(fileIn(folder, path), way(bytes.toString()));
}

test.each(Object.entries(WAYS))('a checkout saved with %s publishes its one edit, to one file', async (_, way) => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  resave(ana.folder, way);
  await team.publish('ben', adding('THEIRS'));
  expect((await ana.status()).changes).toHaveLength(1);
  expect((await ana.publish({ message })).changes).toHaveLength(1);
  const master = await team.master();
  expect(compare(sample, master)).toHaveLength(2);
  expect(changedPaths(sample.snapshot, master.snapshot)).toHaveLength(1);
});

test('stray files are left alone, and a file renamed to .XML is the same object', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  const { path, bytes } = sample.fileOf(findObject(sample, 'PhysicalTable:Fact_Orders').id);
  const strays = [
    `${path}.bak`,
    `Backup/${path.split('/')[1]}`,
    'PhysicalTable/notes.xml',
    'PhysicalTable/Thumbs.db',
    'a b é.txt',
  ];
  for (const stray of strays) {
    mkdirSync(dirname(fileIn(ana.folder, stray)), { recursive: true });
    writeFileSync(fileIn(ana.folder, stray), stray.includes('notes') ? '<notes/>' : bytes);
  }
  renameSync(fileIn(ana.folder, path), fileIn(ana.folder, path.replace('.xml', '.XML')));
  expect((await ana.publish({ message })).changes).toHaveLength(1);
  expect(compare(sample, await team.master())).toHaveLength(1);
  expect((await ana.status()).changes).toEqual([]);
  expect([...filesIn(fileIn(ana.folder, '')).keys()]).toEqual(expect.arrayContaining(strays.slice(0, -1)));
});

test("a character that the master's encoding cannot hold is not mangled", async () => {
  const team = await Team.start();
  const { folder: source } = await team.checkOut('admin', undefined, null);
  resave(source, WAYS['ISO-8859-1']);
  await addMaster(team.client('admin'), 'latin', readRepository(source));
  const open = () => Checkout.create(team.client('admin'), team.newFolder(), { master: 'latin', projects: ['Orders'] });
  const [mine, theirs] = [await open(), await open()];
  editFolder(theirs.folder, (editor) => editor.set('Fact - Orders', { x: 1 }));
  await theirs.publish({ message });
  editFolder(mine.folder, (editor) => editor.describe('Fact - Orders', 'Umsatz in € und 円 😀'));
  await mine.publish({ message });
  const { properties } = await team
    .client('vic')
    .call('getObject', { master: 'latin', object: 'LogicalTable:Fact - Orders' });
  expect(properties.map(({ value }) => value)).toContain('Umsatz in € und 円 😀');
});
