import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, Checkout, exportMaster, readRepository } from '../../client-sdk/index.ts';
import { changedPaths, compare, findObject } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { textAround } from '../support/retyped.js';
import { filesUnder, repositoryIn, SAMPLE_FOLDER, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, fileIn, has, run, Team } from '../support/team.js';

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
  'single quotes': (text) => outsideText(text, (tag) => tag.replaceAll("'", '&apos;').replaceAll('"', "'")),
  'entities for CDATA': (text) => text.replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, inner) => escaped(inner)),
};

function resave(folder, way) {
  for (const [path, bytes] of filesUnder(folder)) writeFileSync(fileIn(folder, path), way(bytes.toString()));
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

test('a checkout with a comment at every element publishes its one edit, and the comments', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  resave(ana.folder, (text) => text.replace(/\n<(?=\w)/g, '\n<!-- <a> note -->\n<'));
  await team.publish('ben', adding('THEIRS'));
  expect((await ana.publish({ message })).changes).toHaveLength(1);
  const master = await team.master();
  expect(compare(sample, master)).toHaveLength(2);
  expect(textAround(master, 'PhysicalTable:Fact_Orders')).toContain('<!-- <a> note -->');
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
  expect([...filesUnder(ana.folder).keys()]).toEqual(expect.arrayContaining(strays.slice(0, -1)));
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

/** Names each file `<name>_<id>.xml` after what its object is called now, and makes every reference follow. */
function nameAfterObjects(folder) {
  const files = filesUnder(folder);
  const renamed = new Map(
    [...files].map(([path, bytes]) => {
      const [id, name] = ['mdsid', 'name'].map((key) => new RegExp(` ${key}="([^"]*)"`).exec(bytes)[1]);
      const spelled = name.replace(/\W/g, (char) => `_u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
      return [path, `${dirname(path)}/${spelled}_${id.slice(1)}.xml`];
    }),
  );
  for (const [path, bytes] of files) {
    rmSync(fileIn(folder, path));
    const text = bytes.toString().replace(/(?<=\/base\/)[^#"]+/g, (target) => renamed.get(target) ?? target);
    writeFileSync(fileIn(folder, renamed.get(path)), text);
  }
}

function loseIds(folder) {
  resave(folder, (text) => text.replace(/(<(?:MeasureDefn|AggrRule) [^>]*?mdsid=")[^"]*/g, '$1mError'));
}

/** The sample, saved in some way, as a master of its own. */
async function masterSaved(team, name, save) {
  const [admin, source] = [team.client('admin'), team.newFolder()];
  cpSync(SAMPLE_FOLDER, source, { recursive: true });
  save(source);
  await addMaster(admin, name, readRepository(source));
  return {
    imported: repositoryIn(source),
    async checkOut(change, projects = ['Orders']) {
      const checkout = await Checkout.create(admin, team.newFolder(), {
        master: name,
        projects: projects ?? undefined,
      });
      editFolder(checkout.folder, change);
      save(checkout.folder);
      return checkout;
    },
    async exported() {
      const folder = team.newFolder();
      await exportMaster(admin, folder, { master: name });
      return repositoryIn(folder);
    },
  };
}

const renaming = (editor) => editor.rename('PhysicalTable:Fact_Orders', 'Fact_Sales');
const danglingPaths = (repository) =>
  repository
    .files()
    .flatMap(({ bytes }) => String(Buffer.from(bytes)).match(/(?<=\/base\/)[^#"]+/g) ?? [])
    .filter((path) => !repository.file(path));

test.each([
  ['files named after their objects', ['Orders'], nameAfterObjects],
  ['files named after their objects', null, nameAfterObjects],
  ['mError ids', ['Orders'], loseIds],
  ['mError ids', null, loseIds],
])('%s, in checkouts of %j, merge as clean files do', async (_, projects, way) => {
  const team = await Team.start();
  const story = async (name, save) => {
    const master = await masterSaved(team, name, save);
    const checkouts = [
      await master.checkOut((editor) => [renaming(editor), editor.aggregate('Fact - Orders.Revenue', 'MAX')], projects),
      await master.checkOut(
        (editor) => [adding('SECOND')(editor), editor.aggregate('Fact - Orders.Cost', 'MIN')],
        projects,
      ),
      await master.checkOut(adding('THIRD'), projects),
    ];
    expect((await checkouts[0].publish({ message })).version).toBe(2);
    expect((await checkouts[1].publish({ message })).version).toBe(3);
    await checkouts[2].refresh();
    expect((await checkouts[2].publish({ message })).changes).toHaveLength(1);
    const result = await master.exported();
    for (const repository of [result, ...checkouts.map(({ folder }) => repositoryIn(folder))])
      expect(danglingPaths(repository)).toEqual([]);
    const changes = compare(master.imported, result).map(({ kind, object, properties }) => [
      kind,
      object.name,
      properties?.length,
    ]);
    return { imported: master.imported, changes: changes.sort(), files: result.files().length };
  };
  const [clean, saved] = [await story('clean', () => {}), await story('saved', way)];
  expect(changedPaths(clean.imported.snapshot, saved.imported.snapshot)).not.toEqual([]);
  expect([saved.changes, saved.files]).toEqual([clean.changes, clean.files]);
  expect(await team.problems()).toEqual([]);
});

test('a file that is saved while a refresh gives it another name is merged next time', async () => {
  const team = await Team.start();
  const master = await masterSaved(team, 'named', nameAfterObjects);
  const mine = await master.checkOut(adding('MINE'));
  await (await master.checkOut((editor) => [adding('THEIRS')(editor), renaming(editor)])).publish({ message });
  const { path } = master.imported.fileOf(findObject(sample, 'PhysicalTable:Fact_Orders').id);
  const file = fileIn(mine.folder, path);
  const text = String(Buffer.from(edited(repositoryIn(mine.folder), adding('MEANWHILE')).file(path).bytes));
  const env = { ...team.environment('admin'), ...atStep({ step: 'checkout: reply received', file, text }) };
  expect((await run('mud', ['-C', mine.folder, 'refresh'], { env })).stdout).toContain('saved meanwhile');
  expect(readFileSync(file, 'utf8')).toBe(text);
  expect((await mine.publish({ message })).version).toBe(3);
  for (const repository of [await master.exported(), repositoryIn(mine.folder)])
    expect(['MINE', 'THEIRS', 'MEANWHILE', 'Fact_Sales'].filter((name) => !has(repository, name))).toEqual([]);
});
