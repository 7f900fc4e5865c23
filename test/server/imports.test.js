import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findDrift, importCopy, writeRepository } from '../../client-sdk/index.ts';
import { compare, findObject, Repository } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { withOtherIds } from '../support/other-ids.js';
import { poolList, SECRET } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { adding, has, precision, run, Team } from '../support/team.js';

const all =
  (...changes) =>
  (editor) =>
    changes.map((change) => change(editor));
const renaming = (editor) => editor.rename('PhysicalTable:STG_RETURNS', 'RETURNS');
const idOf = (repository, name) => findObject(repository, name).id;
const inWords = ({ changes }) => changes.map(({ kind, object }) => `${kind} ${object.name.split('.').at(-1)}`).sort();
const taking = (take, { conflicts }) => conflicts.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take } }));
const precisionIn = (repository) =>
  repository.object(idOf(repository, 'Fact_Orders.DISCOUNT_AMOUNT')).facts.get('@precision').value;

async function start() {
  const team = await Team.start();
  return { team, bring: (copy, options) => importCopy(team.client('admin'), copy, options) };
}

async function folderOf(team, repository) {
  const folder = team.newFolder();
  await writeRepository(folder, repository);
  return folder;
}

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

  test("whose base is an import's number starts from that import's copy, and an export of that version from the version", async () => {
    const { team, bring } = await start();
    await team.publish('ana', adding('OURS'));
    const { version } = await bring(release2, { base: 1 });
    const exported = edited(await team.master(), (editor) => editor.delete('OF_2'));
    const [vendors, own] = await Promise.all(
      [release3, exported].map((copy) => bring(copy, { base: version, dryRun: true })),
    );
    expect([vendors.base.kind, inWords(vendors)]).toEqual(['import', ['added "OF_3"']]);
    expect([own.base.kind, inWords(own)]).toEqual(['version', ['deleted "OF_2"']]);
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

  test('does not start from an import that was reverted, or that has another name', async () => {
    const { team, bring } = await start();
    const { version } = await bring(release2, { base: sample });
    await expect(bring(release3, { name: 'other' })).rejects.toMatchObject({
      code: 'no-base',
      data: { names: ['vendor'] },
    });
    const { version: revert } = await team.ask('admin', 'revertVersion', { version });
    await expect(bring(release3)).rejects.toMatchObject({ code: 'no-base' });
    await team.ask('admin', 'revertVersion', { version: revert });
    expect(inWords(await bring(release3))).toEqual(['added "OF_3"']);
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

describe('a copy of production', () => {
  const live = edited(sample, (editor) =>
    editor
      .all('ConnectionPool')
      .map((pool) => editor.set(pool, { dataSource: 'live.invalid:1521/dw', user: 'zoë', password: SECRET })),
  );

  async function deployed() {
    const { team, bring } = await start();
    await team.ask('admin', 'setEnvironment', { environment: 'prod', poolList: JSON.stringify(poolList(sample)) });
    const drift = (copy, options) => findDrift(team.client('admin'), copy, { environment: 'prod', ...options });
    await expect(drift(live)).rejects.toMatchObject({ code: 'nothing-deployed' });
    await team.ask('admin', 'markDeployed', { environment: 'prod', version: 1 });
    await team.publish('ana', adding('LATER'));
    return { team, bring, drift };
  }

  test('has drifted only by what was changed there, however it was saved, and no password is told', async () => {
    const { team, drift } = await deployed();
    expect(await drift(edited(live, (editor) => editor.resave()))).toMatchObject({ version: 1, changes: [] });
    await expect(drift(withOtherIds(live))).rejects.toMatchObject({ code: 'ids-differ' });
    expect((await drift(withOtherIds(live), { equalize: true })).changes).toEqual([]);
    const changed = edited(
      live,
      all(precision(71), (editor) => editor.set('ConnectionPool:Init Pool', { password: 'C0FFEE00C0FFEE00' })),
    );
    const { code, text } = await team.mud('admin', 'drift', await folderOf(team, changed), '--environment', 'prod');
    expect([code, text]).toEqual([1, expect.stringMatching(/differs from version 1.*in 2 objects.*password/s)]);
    expect(text + JSON.stringify(await drift(changed))).not.toMatch(new RegExp(`${SECRET}|C0FFEE00`));
  });

  test("comes back without production's values, which reach no object of git and no file of the server", async () => {
    const { team, bring } = await deployed();
    const changed = edited(live, (editor) => {
      precision(71)(editor);
      editor.addVariable('NEW_KEY', "'C0FFEE11'");
      const databaseRef = editor.find('Database:Warehouse');
      editor.addObject('ConnectionPool', 'New Pool', {
        databaseRef,
        dataSource: 'new.invalid',
        password: 'VALUEOF(NEW_KEY)',
      });
      editor.set('ConnectionPool:Init Pool', { password: 'C0FFEE22' });
    });
    const outcome = await bring(changed, { environment: 'prod' });
    expect(outcome).toMatchObject({ version: 3, name: 'prod', base: { kind: 'version', version: 1 } });
    expect(
      outcome.withheld.map(({ object, property }) => `${object.name.split('.').at(-1)} ${property}`).sort(),
    ).toEqual(['"Init Pool" password', '"NEW_KEY" Expr', '"New Pool" dataSource', '"New Pool" password']);
    const master = await team.master();
    expect([precisionIn(master), has(master, 'LATER'), has(master, 'New Pool')]).toEqual(['71', true, true]);
    const objects = execFileSync('git', ['cat-file', '--batch-all-objects', '--batch'], {
      cwd: join(team.shared, 'main.git'),
      maxBuffer: 1e8,
    });
    expect(String(objects) + JSON.stringify(team.log)).not.toMatch(
      new RegExp(`${SECRET}|C0FFEE|live.invalid|new.invalid`),
    );
    await team.stop();
    expect(readdirSync(join(team.shared, 'imports'))).toEqual([]);
  });

  test("is what its environment's name stands for as a version, unless a branch has that name", async () => {
    const { team } = await deployed();
    expect((await team.ask('vic', 'getVersion', { version: 'PROD' })).version).toBe(1);
    await team.ask('admin', 'addBranch', { name: 'prod' });
    expect((await team.ask('vic', 'getVersion', { version: 'prod' })).version).toBe(2);
  });
});
