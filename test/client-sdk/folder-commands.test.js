/** The commands that work on folders, without a server, run as a user runs them. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { changedPaths, compare, extract, Repository } from '../../merge-engine/index.ts';
import { commandFile } from '../support/commands.js';
import { edited } from '../support/edits.js';
import { mergeCase, shop } from '../support/merge-cases.js';
import { repositoryIn, SAMPLE_FOLDER, sample } from '../support/sample.js';

const MUD = commandFile('mud');
const BASE = join('oracle', 'bi', 'server', 'base');

let scratch;
beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), 'mud-folders-'));
});
afterEach(() => rmSync(scratch, { recursive: true }));

function mud(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MUD, ...args], { cwd: scratch, encoding: 'utf8' });
  return { status, stdout, stderr };
}

function write(folders) {
  for (const [folder, repository] of Object.entries(folders)) {
    for (const { path, bytes } of repository.files()) {
      const file = join(scratch, folder, BASE, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes);
    }
  }
}

function writeCase(name) {
  const { base, ours, theirs } = mergeCase(name);
  write({ base, ours, theirs });
  return { base, ours, theirs };
}

const merge3 = (...flags) => mud('merge3', 'base', 'ours', 'theirs', '--output', 'merged', ...flags);
const written = (folder) => repositoryIn(join(scratch, folder));
const isWritten = () => existsSync(join(scratch, 'merged'));
const saying = (status, text) => ({ status, stdout: expect.stringContaining(text) });
const refusing = (text) => ({ status: 2, stdout: '', stderr: expect.stringContaining(text) });

describe('folders of thousands of files', () => {
  const role = (number, name = `Role ${number}`) => [
    `Group/${number}.xml`,
    Buffer.from(`<Group mdsid="m_role.${number}" name="${name}">\n</Group>`),
  ];
  const base = shop.with(new Map(Array.from({ length: 3100 }, (_, number) => role(number))));
  const ofOurs = [role(0, 'Rule 0'), role(1550, 'Middle'), role(5000), ['Group/7.xml', null]];
  const ofTheirs = [role(999, 'Last'), role(1550, 'Middle'), role(5001), ['Group/2999.xml', null]];

  test('are compared and merged byte for byte, and a file that cannot be read is named', () => {
    write({ base, ours: base.with(new Map(ofOurs)), theirs: base.with(new Map(ofTheirs)) });
    expect(JSON.parse(mud('compare', 'base', 'ours', '--json').stdout).changes).toHaveLength(ofOurs.length);
    expect(merge3().status).toBe(0);
    expect(changedPaths(base.with(new Map([...ofOurs, ...ofTheirs])).snapshot, written('merged').snapshot)).toEqual([]);

    rmSync(join(scratch, 'merged'), { recursive: true });
    const unreadable = 'Group/00000000-0000-0000-0000-000000000000.xml';
    for (const side of ['base', 'ours', 'theirs']) mkdirSync(join(scratch, side, BASE, unreadable));
    expect(merge3()).toEqual(refusing('is a folder, where a file should be'));
    expect(isWritten()).toBe(false);
  });
});

describe('mud merge3', () => {
  test('keeps no formula with a pasted dash in a file of decisions', () => {
    writeCase('two-formulas');
    merge3('--decisions', 'decisions.json');
    const stored = () => readFileSync(join(scratch, 'decisions.json'), 'utf8');
    const before = stored();
    const [{ id }] = JSON.parse(before).conflicts;
    expect(mud('resolve', id, '--decisions', 'decisions.json', '--value', 'Revenue \u2013 1')).toMatchObject(
      refusing('en dash'),
    );
    expect(stored()).toBe(before);
  });

  test('refuses a base that shares no id with the sides, and merges them once equalized', () => {
    const respelled = (text) => text.replaceAll('m_', 'm_old.');
    const base = Repository.of(
      shop.files().map(({ path, bytes }) => [path, Buffer.from(respelled(Buffer.from(bytes).toString()))]),
    );
    const ours = edited(shop, (edit) => edit.delete('SPARE'));
    write({ base, ours, theirs: shop });
    expect(merge3()).toMatchObject(refusing('--equalize'));
    expect(merge3('--equalize').status).toBe(0);
    expect(compare(ours, written('merged'))).toEqual([]);
  });

  test('refuses a side that lacks over half of the base, unless that is allowed', () => {
    write({ base: shop, ours: shop, theirs: extract(shop, [], { roles: ['Managers'] }) });
    expect(merge3()).toMatchObject(refusing('--allow-mass-delete'));
    expect(merge3('--allow-mass-delete').status).toBe(0);
  });

  test('writes a clean merge, and never over a repository', () => {
    const { base } = writeCase('both-append');
    expect(merge3()).toMatchObject(saying(0, 'Merged into merged'));
    expect(compare(base, written('merged')).map(({ kind }) => kind)).toEqual(['added', 'added']);
    expect(merge3()).toMatchObject(refusing('merged already holds a repository'));
  });

  test('reports a conflict with its three values, and writes nothing until a side is preferred', () => {
    const { ours } = writeCase('two-formulas');
    const stopped = merge3();
    expect(stopped.stdout).toMatch(/^Conflict 1 of 1 \(\w+\) .*: formula\n {2}original .*\n {2}ours .*\n {2}theirs /);
    expect([stopped.status, isWritten()]).toEqual([1, false]);
    expect(JSON.parse(merge3('--json').stdout)).toMatchObject({ conflicts: [{ kind: 'property' }], output: null });
    expect(merge3('--prefer', 'ours').status).toBe(0);
    expect(compare(ours, written('merged'))).toEqual([]);
  });

  test('says which of two objects with one name each choice deletes', () => {
    writeCase('one-name-twice');
    expect(merge3().stdout).toMatch(/Taking ours +deletes logical column "Shop"."Sales"."Net" \(theirs\)/);
  });

  test('replays the decisions of a file', () => {
    writeCase('one-name-twice');
    const decisions = ['--decisions', 'decisions.json'];
    const [{ id }] = JSON.parse(merge3(...decisions, '--json').stdout).conflicts;
    expect(mud('resolve', ...decisions, id, '--rename', 'Mine').status).toBe(0);
    expect(merge3(...decisions)).toMatchObject(saying(0, 'on the new name "Mine"'));
    expect(written('merged').named('Mine')).not.toEqual([]);
  });

  test.each([
    ['is no JSON', 'broken.json', 'broken.json is not a file of decisions'],
    ['is a folder', 'base', 'base is a folder'],
    ['is in no folder', join('nowhere', 'decisions.json'), 'The folder nowhere does not exist'],
  ])('refuses a file of decisions that %s', (_, path, message) => {
    writeCase('two-values');
    writeFileSync(join(scratch, 'broken.json'), '{');
    expect(merge3('--decisions', path)).toMatchObject(refusing(message));
  });

  test('merges repositories without an ancestor, given an empty base', () => {
    const [ours, theirs] = ['Buyers', 'Sellers'].map((role) => edited(shop, (edit) => edit.addRole(role)));
    write({ ours, theirs });
    mkdirSync(join(scratch, 'base'));
    expect(merge3('--equalize')).toMatchObject(saying(0, 'The base is empty'));
    expect(compare(shop, written('merged')).map(({ object }) => object.name)).toEqual(['"Buyers"', '"Sellers"']);
  });

  test.each(['ours', 'theirs'])('tells of the errors that %s brought along', (side) => {
    write({ base: shop, ours: shop, theirs: shop });
    write({ [side]: edited(shop, (edit) => edit.addLogicalColumn('LogicalTable:Sales', 'Unmapped')) });
    expect(merge3()).toMatchObject(saying(0, 'It has 1 error that the base had not'));
  });

  test.each(['base', 'ours', 'theirs'])('names the folder, the file and the line of a fault in %s', (side) => {
    writeCase('both-append');
    const file = join(side, BASE, 'Group', 'role.analysts.xml');
    writeFileSync(join(scratch, file), readFileSync(join(scratch, file), 'utf8').replace('\n', '\n<<<<<<< HEAD\n'));
    expect(merge3()).toMatchObject(refusing(`${file}, line 2: a conflict marker`));
    expect(isWritten()).toBe(false);
  });
});

describe('mud compare', () => {
  test('shows old and new values as text, JSON and CSV', () => {
    write({ one: shop, other: edited(shop, (edit) => edit.describe('DB.Pool', '=SUM(A1)')) });
    expect(mud('compare', 'one', 'other')).toMatchObject(saying(0, '+ description:  =SUM(A1)'));
    expect(JSON.parse(mud('compare', 'one', 'other', '--json').stdout).changes).toMatchObject([
      { kind: 'changed', properties: [{ before: null, after: '=SUM(A1)' }] },
    ]);
    expect(mud('compare', 'one', 'other', '--format', 'csv').stdout).toContain('"description","","","\'=SUM(A1)"');
  });

  test('shows nothing for a re-save, whichever folder of a repository is named', () => {
    write({ one: shop, other: edited(shop, (edit) => edit.resave()) });
    expect(mud('compare', join('one', 'oracle'), join('other', BASE))).toMatchObject(saying(0, 'No differences.'));
  });

  test('matches by name with --equalize', () => {
    const [one, other] = [1, 2].map(() => edited(shop, (edit) => edit.addRole('Buyers')));
    write({ one, other });
    expect(mud('compare', 'one', 'other').stdout).toMatch(/deleted +Role "Buyers"\n +added +Role "Buyers"/);
    expect(mud('compare', 'one', 'other', '--equalize')).toMatchObject(saying(0, 'No differences.'));
  });
});

describe('mud check', () => {
  test('passes the sample', () => {
    expect(mud('check', SAMPLE_FOLDER)).toMatchObject(saying(0, '0 errors and 0 warnings.'));
  });

  test("fails on an error, with Oracle's code, the object and a way to mend it", () => {
    write({ broken: edited(shop, (edit) => edit.addLogicalColumn('LogicalTable:Sales', 'Unmapped')) });
    const { status, stdout } = mud('check', 'broken');
    expect(stdout).toMatch(/^error 38001 +Logical column "Shop"."Sales"."Unmapped"\n.*Map it/);
    expect(status).toBe(1);
  });

  test.each([
    ['a missing folder', 'nowhere', 'does not exist'],
    ['an empty folder', '.', 'holds no objects'],
    ['a folder without a repository', dirname(MUD), 'holds no MDS XML'],
    ['a binary repository', 'sales.rpd', 'biserverxmlgen'],
  ])('refuses %s', (_, source, message) => {
    expect(mud('check', source)).toMatchObject(refusing(message));
  });
});

describe('mud extract', () => {
  test("writes a project's subset", () => {
    expect(mud('extract', SAMPLE_FOLDER, '--project', 'orders', '--output', 'subset').status).toBe(0);
    expect(compare(written('subset'), extract(sample, ['Orders']))).toEqual([]);
  });

  test('names the projects that there are', () => {
    const outcome = mud('extract', SAMPLE_FOLDER, '--project', 'Returns', '--output', 'subset');
    expect(outcome).toMatchObject(refusing('The projects are "Logistics", "Orders"'));
  });
});

test('folders large enough to be hashed on several threads differ in just the files that were edited', () => {
  const id = (number) => `${String(number).padStart(8, '0')}-0000-1000-8000-000000000000`;
  const edits = [0, 2500, 4999];
  for (const side of ['one', 'other']) {
    mkdirSync(join(scratch, side, BASE, 'Database'), { recursive: true });
    for (let number = 0; number < 5000; number++) {
      const name = side === 'other' && edits.includes(number) ? `Edited ${number}` : `Database ${number}`;
      writeFileSync(
        join(scratch, side, BASE, 'Database', `${id(number)}.xml`),
        `<Database mdsid="m${id(number)}" name="${name}"/>`,
      );
    }
  }
  const { changes } = JSON.parse(mud('compare', 'one', 'other', '--json').stdout);
  expect(changes.map(({ object }) => object.id).sort()).toEqual(edits.map((number) => `m${id(number)}`));
});

test.runIf(existsSync('/dev/full'))('a patch that is sent to a full disk is a failure', () => {
  writeCase('two-formulas');
  const full = openSync('/dev/full', 'w');
  const args = [MUD, 'compare', 'base', 'ours', '--format', 'xudml'];
  const ended = spawnSync(process.execPath, args, { cwd: scratch, encoding: 'utf8', stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The output cannot be written: the disk is full.'),
  });
});

test('merge3 tells of a new entry in a project that went with its object', () => {
  const base = edited(shop, (edit) => edit.addVariable('RATE', '0.2'));
  const ours = edited(base, (edit) => edit.delete('RATE'));
  write({ base, ours, theirs: edited(base, (edit) => edit.enlist('Selling', 'RefVariables', 'RATE')) });
  expect(mud('merge3', 'base', 'ours', 'theirs', '--output', 'merged')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Variable "RATE", from the variables of project "Selling"'),
  });
});

test('a reader that stops listening, as `head` does, is no failure', async () => {
  const child = spawn(process.execPath, [MUD, 'completion', 'bash']);
  child.stdout.destroy();
  const [complaints, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect({ status, complaints }).toEqual({ status: 0, complaints: [] });
});
