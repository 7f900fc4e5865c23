import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { changedPaths, compare } from '../../merge-engine/index.ts';
import { idHash } from '../../server/storage/index/entry.ts';
import { changed } from '../support/changes.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, fileIn, has, precision, Team } from '../support/team.js';

const message = 'A change';

describe('importing', () => {
  test('version 1 is the imported bytes, for mud and for plain git', async () => {
    const team = await Team.start();
    const clone = team.newFolder();
    execFileSync('git', ['-c', 'core.autocrlf=false', 'clone', '--quiet', join(team.shared, 'main.git'), clone]);
    expect(changedPaths(sample.snapshot, (await team.master(1)).snapshot)).toEqual([]);
    expect(changedPaths(sample.snapshot, repositoryIn(clone).snapshot)).toEqual([]);
    expect(JSON.parse(readFileSync(join(clone, 'version.json')))).toMatchObject({ version: 1, author: 'admin' });
  });

  const [path] = sample.snapshot.paths('PhysicalTable');
  const { bytes } = sample.file(path);
  const role = (id, file = id) => [`Group/${file}.xml`, Buffer.from(`<Group mdsid="${id}" name="${file}"/>`)];
  const alikeInTheIndex = ['m_group.599430bd25', 'm_group.f7633dd321'];

  test('two ids that the index cannot tell apart are not taken for one', async () => {
    const team = await Team.start();
    expect(new Set(alikeInTheIndex.map((id) => idHash('declares', id))).size).toBe(1);
    const repository = sample.with(new Map(alikeInTheIndex.map((id) => role(id))));
    expect(await addMaster(team.client('admin'), 'other', repository)).toMatchObject({ files: 133 });
  });

  const twice = '<LogicalColumn mdsid="m_twice" name="A"/><LogicalColumn mdsid="m_twice" name="B"/>';
  test.each([
    [
      'one id twice in a file',
      [['LogicalTable/t.xml', Buffer.from(`<LogicalTable mdsid="m_t" name="T">${twice}</LogicalTable>`)]],
      '"B" has the id m_twice, which is used 2 times: in LogicalTable/t.xml.',
    ],
    [
      'one id twice, beside another with its term',
      [...alikeInTheIndex.map((id) => role(id)), role(alikeInTheIndex[0], 'second')],
      'in Group/m_group.599430bd25.xml and Group/second.xml',
    ],
    ['a file that is cut off', [[path, bytes.subarray(0, 400)]], `${path}, line`],
    ['a copy of a file', [['PhysicalTable/copy.xml', bytes]], 'PhysicalTable/copy.xml'],
    ['two spellings of one path', [[path.replace('.xml', '.XML'), bytes]], 'apart from letter case'],
    ['no files', sample.snapshot.paths().map((each) => [each, null]), 'no files'],
  ])('a repository with %s is refused, and leaves the name free', async (_, changes, complaint) => {
    const team = await Team.start();
    const admin = team.client('admin');
    await expect(addMaster(admin, 'other', sample.with(new Map(changes)))).rejects.toThrow(complaint);
    expect(existsSync(join(team.shared, 'other.git'))).toBe(false);
    expect(await addMaster(admin, 'other', sample)).toMatchObject({ name: 'other', files: 131 });
  });

  test('with several masters, one must be named', async () => {
    const team = await Team.start();
    await expect(addMaster(team.client('admin'), 'MAIN', sample)).rejects.toThrow('already a master');
    await addMaster(team.client('admin'), 'other', sample);
    await expect(team.checkOut('ana')).rejects.toMatchObject({ hint: expect.stringContaining('main, other') });
  });
});

describe('publishing', () => {
  test('an untouched checkout makes no version', async () => {
    const team = await Team.start();
    expect(await team.publish('ana')).toMatchObject({ version: null, rewritten: 0 });
    expect(await team.versions()).toHaveLength(1);
  });

  test.each([
    ['a project', 'ben', ['Orders']],
    ['everything', 'admin', null],
  ])('two edits to one table merge, and a checkout of %s is brought up to date', async (_, user, projects) => {
    const team = await Team.start();
    const second = await team.checkOut(user, adding('SECOND'), projects);
    await team.publish('ana', adding('FIRST'), { message: 'Größe <b>&</b>\n\n"quoted"' });
    expect(await second.publish({ message })).toMatchObject({ version: 3, conflicts: [], checkoutVersion: 3 });

    const master = await team.master();
    expect(changed(compare(sample, master))).toEqual(['added "FIRST"', 'added "SECOND"']);
    expect(changedPaths(sample.snapshot, master.snapshot)).toHaveLength(1);
    expect(has(repositoryIn(second.folder), 'FIRST')).toBe(true);
    expect((await second.status()).changes).toEqual([]);
    expect(await team.versions()).toMatchObject([
      { version: 3, author: user, projects: projects ?? [], originalVersion: 1, changeCount: 1 },
      { version: 2, author: 'ana', message: 'Größe <b>&</b>\n\n"quoted"' },
      { version: 1, kind: 'import' },
    ]);
  });

  test('a conflict names who published the other side, holds no lock, and its decision is recorded', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', precision(72));
    await team.publish('ana', precision(71), { message: 'Widen it' });
    await team.publish('admin', (editor) => editor.describe('Fact_Orders.DISCOUNT_AMOUNT', 'Later'));
    const { version, conflicts } = await ben.publish({ message });
    expect(version).toBeNull();
    expect(conflicts).toMatchObject([
      { ours: '72', theirs: '71', published: { author: 'ana', version: 2, message: 'Widen it' } },
    ]);
    expect(existsSync(team.lockFile)).toBe(false);

    await team.restart();
    expect((await ben.conflicts()).conflicts).toEqual(conflicts);
    expect((await ben.resolve([{ id: conflicts[0].id.slice(0, 4), choice: { value: '73' } }])).conflicts).toEqual([]);
    expect((await ben.publish({ message })).version).toBe(4);
    expect(await team.ask('vic', 'getVersion', { version: 4 })).toMatchObject({
      changes: [{ properties: [{ before: '71', after: '73' }] }],
      decisions: [{ id: conflicts[0].id, choice: { value: '73' }, by: 'ben' }],
    });
    expect(await ben.conflicts()).toMatchObject({ conflicts: [], decisions: [] });
  });

  test('a decision that cannot be carried out is refused, and changes nothing', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', precision(72));
    await team.publish('ana', precision(71));
    const { conflicts } = await ben.publish({ message });
    const [{ id }] = conflicts;
    await expect(ben.resolve([{ id, choice: { rename: 'Other' } }])).rejects.toMatchObject({ kind: 'input' });
    await expect(ben.resolve([{ id, fingerprint: 'stale', choice: { take: 'ours' } }])).rejects.toThrow('has changed');
    await expect(ben.resolve([{ id: 'nothing', choice: { take: 'ours' } }])).rejects.toThrow('no conflict');
    expect(await ben.conflicts()).toMatchObject({ conflicts, decisions: [] });
  });

  test('a decision lapses when the master changes that value again', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', precision(72));
    await team.publish('ana', precision(71));
    const [{ id }] = (await ben.publish({ message })).conflicts;
    await ben.resolve([{ id, choice: { take: 'ours' } }]);
    await team.publish('ana', precision(73));
    expect((await ben.publish({ message })).conflicts).toMatchObject([{ id, theirs: '73' }]);
  });

  test('it publishes the folder as it is now, and not as it was merged', async () => {
    const team = await Team.start();
    const ana = await team.checkOut('ana', adding('EARLY'));
    expect(changed((await ana.merge()).changes)).toEqual(['added "EARLY"']);
    editFolder(ana.folder, adding('LATE'));
    expect(changed((await ana.publish({ message })).changes)).toEqual(['added "EARLY"', 'added "LATE"']);
  });

  test('a malformed file is refused by name and line, and neither it nor the master is touched', async () => {
    const team = await Team.start();
    const ana = await team.checkOut('ana', adding('WANTED'));
    const [path] = repositoryIn(ana.folder).snapshot.paths('LogicalTable');
    writeFileSync(fileIn(ana.folder, path), '<?xml version="1.0"?>\n<<<<<<< HEAD\n');
    await expect(ana.publish({ message })).rejects.toThrow(`${path}, line 2`);
    expect(readFileSync(fileIn(ana.folder, path), 'utf8')).toContain('HEAD');
    expect(await team.versions()).toHaveLength(1);
    expect(existsSync(team.lockFile)).toBe(false);
  });

  test('a crowd is published one by one, and nothing is lost', async () => {
    const team = await Team.start();
    const columns = ['A', 'B', 'C', 'D', 'E', 'F'].map((letter) => `CROWD_${letter}`);
    const checkouts = await Promise.all(columns.map((column) => team.checkOut('ana', adding(column))));
    const outcomes = await Promise.all(checkouts.map((checkout) => checkout.publish({ message })));
    expect(outcomes.map(({ version }) => version).sort()).toEqual([2, 3, 4, 5, 6, 7]);
    expect(changed(compare(sample, await team.master()))).toEqual(columns.map((column) => `added "${column}"`));
  });
});
