import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeRepository } from '../../client-sdk/index.ts';
import { compare, Repository } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { all, folderOf, idOf, inWords, precisionIn, renaming, start, taking } from '../support/imports.js';
import { withOtherIds } from '../support/other-ids.js';
import { sample } from '../support/sample.js';
import { adding, has, precision, run } from '../support/team.js';

describe("a vendor's release", () => {
  const release2 = edited(sample, all(precision(71), adding('OF_2'), renaming), 'vendor 2');
  const release3 = edited(release2, adding('OF_3'), 'vendor 3');
  const first = { base: withOtherIds(sample, '1'), equalize: true };

  test('with other ids is refused without matching by name, and with it the master keeps its ids', async () => {
    const { team, bring } = await start();
    const copy = withOtherIds(edited(sample, precision(71)));
    const ben = await team.checkOut('ben', adding('OPEN'));
    await expect(bring(copy, { base: 1 })).rejects.toMatchObject({
      code: 'ids-differ',
      hint: expect.stringContaining('--equalize'),
    });
    expect(inWords(await bring(copy, { base: 1, equalize: true }))).toEqual(['changed "DISCOUNT_AMOUNT"']);
    expect((await ben.publish({ message: 'Still mine' })).version).toBe(3);
    expect(compare(sample, await team.master())).toHaveLength(2);
    expect((await team.ask('vic', 'listProjects')).projects.map(({ grants }) => grants)).toEqual([
      ['ben'],
      ['ana', 'ben'],
    ]);
  });

  test.each([
    ['the same ids as the one before', '2'],
    ['other ids again', '3'],
  ])('that follows another needs no base and asks nothing again, with %s', async (_, build) => {
    const { team, bring } = await start();
    await team.publish('ana', all(precision(72), adding('OURS')));
    const copy = withOtherIds(release2, '2');
    const offered = await bring(copy, first);
    expect(offered).toMatchObject({ version: null, conflicts: [{ kind: 'rename', original: 'STG_RETURNS' }] });
    const met = await bring(copy, { ...first, decisions: taking('ours', offered) });
    expect(met.conflicts).toMatchObject([{ kind: 'property', ours: '71', theirs: '72', published: { author: 'ana' } }]);
    const { version } = await bring(copy, {
      ...first,
      decisions: [...taking('ours', offered), ...taking('theirs', met)],
    });
    expect(await team.ask('vic', 'getVersion', { version })).toMatchObject({
      kind: 'import',
      imported: { name: 'vendor', base: { kind: 'outside' } },
      decisions: [
        { kind: 'rename', by: 'admin' },
        { kind: 'property', choice: { take: 'theirs' } },
      ],
    });
    await team.publish('admin', (editor) => editor.rename('Fact_Orders.OF_2', 'RENAMED_BY_US'), { projects: null });
    await team.restart();

    const second = await bring(withOtherIds(release3, build), { equalize: build === '3' });
    expect(second).toMatchObject({ conflicts: [], decisions: [], base: { kind: 'import', version } });
    expect(inWords(second)).toEqual(['added "OF_3"']);
    const master = await team.master();
    expect([precisionIn(master), has(master, 'OURS'), has(master, 'RENAMED_BY_US')]).toEqual(['72', true, true]);
    expect(idOf(master, 'PhysicalTable:RETURNS')).toBe(idOf(sample, 'PhysicalTable:STG_RETURNS'));
    expect(await team.problems()).toEqual([]);
  });

  test('has a rename that stays open when the master is preferred, and replaces the object if it is turned down', async () => {
    const { team, bring } = await start();
    const copy = withOtherIds(edited(sample, renaming));
    const offered = await bring(copy, { ...first, prefer: 'theirs' });
    expect(offered.conflicts).toMatchObject([{ kind: 'rename' }]);
    await bring(copy, { ...first, decisions: taking('theirs', offered) });
    expect(idOf(await team.master(), 'PhysicalTable:RETURNS')).not.toBe(idOf(sample, 'PhysicalTable:STG_RETURNS'));
  });

  test("reaches an object that the team has renamed, once that is confirmed, and leaves it the team's name", async () => {
    const { team, bring } = await start();
    await team.publish('admin', renaming, { projects: null });
    const copy = withOtherIds(
      edited(sample, (editor) => editor.addPhysicalColumn('STG_RETURNS', 'NOTE')),
      '1',
    );
    expect((await bring(copy, first)).conflicts).toMatchObject([
      { kind: 'rename', summary: expect.stringContaining('the base calls') },
    ]);
    expect((await bring(copy, { ...first, prefer: 'ours' })).changes).toMatchObject([
      { object: { name: expect.stringContaining('"RETURNS"."NOTE"') } },
    ]);
  });

  test("that follows another asks before it replaces a connection, since the earlier one's are not kept", async () => {
    const { team, bring } = await start();
    await team.publish('admin', (editor) => editor.set('ConnectionPool:Init Pool', { user: 'ours' }), {
      projects: null,
      withConnections: true,
    });
    await bring(release2, { base: sample });
    expect((await bring(release3, { withConnections: true })).conflicts).toMatchObject([
      { ours: 'fake_init', theirs: 'ours' },
    ]);
    expect(inWords(await bring(release3, { withConnections: true, prefer: 'theirs' }))).toEqual(['added "OF_3"']);
  });

  test('that was imported on a branch is continued where that is merged, with what both had added alike', async () => {
    const { team, bring } = await start();
    await team.ask('admin', 'addBranch', { name: 'upgrade' });
    await team.publish('ana', adding('OF_2'));
    await bring(withOtherIds(release2), { ...first, into: 'upgrade', prefer: 'ours' });
    await team.ask('admin', 'mergeBranch', { source: 'upgrade', into: 'main' });
    const next = edited(release2, (editor) => editor.set('Fact_Orders.OF_2', { precision: 5 }));
    expect(await bring(withOtherIds(next))).toMatchObject({ conflicts: [], changes: [{ kind: 'changed' }] });
  });

  test('is matched by name if its ids are those that the one before had for other objects', async () => {
    const { team, bring } = await start();
    const copy = withOtherIds(edited(sample, precision(71)));
    await bring(copy, first);
    const [north, south] = ['North', 'South'].map((name) => idOf(copy, `Group:Managers ${name}`).slice(1));
    const swapped = (text) =>
      text.replace(new RegExp(`${north}|${south}`, 'g'), (id) => (id === north ? south : north));
    const next = Repository.of(
      copy.files().map(({ path, bytes }) => [swapped(path), Buffer.from(swapped(String(bytes)))]),
    );
    await expect(bring(next)).rejects.toMatchObject({ code: 'ids-differ' });
    expect(await bring(next, { equalize: true })).toMatchObject({ hasChanges: false, conflicts: [] });
    expect(await team.versions()).toHaveLength(2);
  });

  test('with an empty base is matched with the master by name, and adds what it alone has', async () => {
    const { bring } = await start();
    const outcome = await bring(withOtherIds(edited(sample, adding('NEW'))), {
      base: Repository.of([]),
      equalize: true,
    });
    expect([outcome.conflicts, inWords(outcome)]).toEqual([[], ['added "NEW"']]);
  });

  test("keeps a new object apart from one of the master's that has its id by chance", async () => {
    const { team, bring } = await start();
    await team.publish('ana', adding('OURS'));
    const copy = withOtherIds(edited(sample, adding('THEIRS')));
    const [taken, own] = [idOf(await team.master(), 'OURS'), idOf(copy, 'THEIRS')];
    const clashing = Repository.of(
      copy.files().map(({ path, bytes }) => [path, Buffer.from(String(bytes).replace(own, taken))]),
    );
    expect(inWords(await bring(clashing, first))).toEqual(['added "THEIRS"']);
    expect(idOf(await team.master(), 'OURS')).toBe(taken);
  });
});

describe('an import', () => {
  test('that is sent again makes no second version, also after the team has taken a change of it back', async () => {
    const { team, bring } = await start();
    const copy = edited(sample, precision(71));
    expect((await bring(copy, { base: 1 })).version).toBe(2);
    await team.publish('ana', precision(precisionIn(sample)));
    expect(await bring(copy, { base: 1 })).toMatchObject({ version: null, importedIn: 2, changes: [] });
    expect(await bring(sample, { base: 1, name: 'same' })).toMatchObject({ version: null, hasChanges: false });
  });

  test('is refused if the branch or the copy is not what the preview showed', async () => {
    const { team, bring } = await start();
    const copy = edited(sample, precision(71));
    const { head, fingerprint } = await bring(copy, { base: 1, dryRun: true });
    const options = { base: 1, shown: { head, fingerprint } };
    await expect(bring(edited(copy, adding('UNSEEN')), options)).rejects.toMatchObject({
      code: 'other-input-than-shown',
    });
    await team.publish('ana', adding('MEANWHILE'));
    await expect(bring(copy, options)).rejects.toMatchObject({ code: 'moved-since-shown' });
  });

  test('asks before it deletes a project', async () => {
    const { bring } = await start();
    const { conflicts } = await bring(
      edited(sample, (editor) => editor.delete('Project:Logistics')),
      { base: 1 },
    );
    expect(conflicts).toMatchObject([{ kind: 'deletion', summary: expect.stringContaining('grants') }]);
  });

  test('stops at the errors of its copy, unless they are accepted', async () => {
    const { bring } = await start();
    const copy = edited(sample, (editor) => editor.addLogicalColumn('Fact - Orders', 'Unmapped'));
    expect(await bring(copy, { base: 1 })).toMatchObject({
      version: null,
      ownErrorCount: 1,
      findings: [{ severity: 'error' }],
    });
    expect(await bring(copy, { base: 1, acceptErrors: true })).toMatchObject({
      version: 2,
      findings: [{ severity: 'warning' }],
    });
  });

  test("leaves the master's connections as they are, unless it is told to take the copy's", async () => {
    const { bring } = await start();
    const copy = edited(sample, (editor) => [
      precision(71)(editor),
      editor.set('ConnectionPool:Init Pool', { user: 'theirs' }),
    ]);
    const [without, taken] = await Promise.all(
      [false, true].map((withConnections) => bring(copy, { base: 1, dryRun: true, withConnections })),
    );
    expect([without.changes.length, without.withheld.length, taken.changes.length]).toEqual([1, 1, 2]);
  });

  test.each([
    [
      'is mostly missing',
      () =>
        Repository.of(
          sample
            .files()
            .slice(0, 40)
            .map(({ path, bytes }) => [path, bytes]),
        ),
      'mass-delete',
    ],
    [
      'has one table under another id',
      () =>
        edited(sample, (editor) => [
          editor.delete('STG_RETURNS'),
          editor.addPhysicalTable('DW', 'STG_RETURNS', ['ID']),
        ]),
      'ids-differ',
    ],
    [
      'has a file twice',
      () => sample.with(new Map([['Variable/copy.xml', sample.fileOf(idOf(sample, 'VAT_RATE')).bytes]])),
      'duplicate-id',
    ],
  ])('of a copy that %s is refused', async (_, copy, code) => {
    const { team, bring } = await start();
    await expect(bring(copy(), { base: 1 })).rejects.toMatchObject({ kind: 'input', code });
    expect(await team.versions()).toHaveLength(1);
  });

  test('into a protected branch is in the audit trail, and a revert undoes it', async () => {
    const { team, bring } = await start();
    await team.ask('admin', 'protectBranch', { name: 'main' });
    await bring(edited(sample, precision(71)), { base: 1, name: 'hotfix' });
    expect((await team.client('admin').call('listAudit', {})).entries[0].detail).toContain('an import of hotfix');
    await team.ask('admin', 'revertVersion', { version: 2 });
    expect(compare(sample, await team.master())).toEqual([]);
  });

  test('on the command line calls the sides by their names, and refuses a base that is a version and a folder', async () => {
    const { team } = await start();
    await team.publish('ana', precision(72));
    const copy = await folderOf(team, edited(sample, precision(71)));
    const mud = (...args) =>
      run('mud', ['import', copy, '--as', 'hotfix', ...args], { env: team.environment('admin'), cwd: team.folder });
    expect(await mud('--base', 1)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/hotfix +71\n +main +72.*--take hotfix\|main/s),
    });
    expect(await mud('--base', 1, '--take', 'vendor')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Take hotfix or main'),
    });
    await writeRepository(join(team.folder, 'main'), sample);
    expect(await mud('--base', 'main')).toMatchObject({ code: 2, stderr: expect.stringContaining('./main') });
    expect((await mud('--base', './main', '--take', 'Hotfix')).stdout).toContain(
      'Version 3 brings the changes of hotfix into main',
    );
    const { folder } = await team.checkOut('ana');
    expect((await team.mud('admin', 'import', folder, '--base', 1)).stderr).toContain('checkout of a project');
  });
});
