import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { findDrift } from '../../client-sdk/index.ts';
import { element } from '../../merge-engine/xml/element.ts';
import { edited } from '../support/edits.js';
import { all, folderOf, inWords, precisionIn, start } from '../support/imports.js';
import { withOtherIds } from '../support/other-ids.js';
import { poolList, SECRET } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { adding, has, precision } from '../support/team.js';

/** All that a master's git holds, with its newest kept copy unpacked. */
function storedIn(team) {
  const git = (...args) => execFileSync('git', args, { cwd: join(team.shared, 'main.git'), maxBuffer: 1e8 });
  return git('cat-file', '--batch-all-objects', '--batch') + gunzipSync(git('cat-file', 'blob', 'main:import.bundle'));
}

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
    expect(storedIn(team) + JSON.stringify(team.log)).not.toMatch(
      new RegExp(`${SECRET}|C0FFEE|live.invalid|new.invalid`),
    );
    await team.stop();
    expect(readdirSync(join(team.shared, 'imports'))).toEqual([]);
  });

  const withSecretBlock = (pool) => (editor) => {
    const block = editor.addObject('InitBlock', 'Keys', { connectionPoolRef: editor.find('ConnectionPool:Init Pool') });
    editor.setQuery(block, "SELECT 'C0FFEE33' FROM DUAL");
    editor.setVariables(block, [editor.addVariable('DW_KEY', "'none'")]);
    editor.set(pool(editor), { password: 'VALUEOF(DW_KEY)' });
    precision(71)(editor);
  };

  test.each([
    ['an old pool', () => 'ConnectionPool:Warehouse Pool'],
    [
      'a new pool',
      (editor) => editor.addObject('ConnectionPool', 'New', { databaseRef: editor.find('Database:Warehouse') }),
    ],
  ])('leaves out a password in the init block of %s, even with its connections', async (_, pool) => {
    for (const withConnections of [false, true]) {
      const { team, bring } = await deployed();
      const outcome = await bring(edited(live, withSecretBlock(pool)), { environment: 'prod', withConnections });
      expect(outcome.version).toBe(3);
      expect(outcome.withheld.map(({ object }) => object.name)).toContain('"Keys"');
      expect(JSON.stringify(outcome) + storedIn(team)).not.toMatch(new RegExp(`${SECRET}|C0FFEE`));
    }
  });

  test("leaves out a new script's password, and that of a block which only the master's pool still reads", async () => {
    const { team, bring } = await start();
    const own = (editor) => withSecretBlock(() => 'ConnectionPool:Warehouse Pool')(editor);
    await team.publish('admin', own, { projects: null, withConnections: true });
    await team.ask('admin', 'setEnvironment', { environment: 'prod', poolList: JSON.stringify(poolList(sample)) });
    const online = edited(await team.master(), (editor) => {
      editor.set('ConnectionPool:Warehouse Pool', { password: 'DECAF111' });
      editor.setQuery('InitBlock:Keys', "SELECT 'DECAF222' FROM DUAL");
      editor.addVariable('ROLE_KEY', "'DECAF333'");
      const script = element('Item', {}, 'SET ROLE reader IDENTIFIED BY VALUEOF(ROLE_KEY)');
      editor.append(editor.find('ConnectionPool:Init Pool'), element('PostConnectString', {}, [script]));
      precision(72)(editor);
    });
    expect((await bring(online, { environment: 'prod', base: 2, withConnections: true })).version).toBe(3);
    expect(storedIn(team)).not.toMatch('DECAF');
  });

  test('is kept without the password of a pool that the team has deleted', async () => {
    const { team, bring } = await start();
    await team.publish('admin', (editor) => editor.delete('ConnectionPool:Planning Pool'), { projects: null });
    expect((await bring(edited(live, precision(71)), { base: live })).version).toBe(3);
    expect(storedIn(team)).toMatch('Planning Pool');
    expect(storedIn(team)).not.toMatch(SECRET);
  });

  test('goes on from its last import, until a deployment is marked', async () => {
    const { team, bring } = await deployed();
    const online = edited(live, all(precision(71), adding('REGRETTED')));
    await bring(online, { environment: 'prod' });
    await team.publish('ana', (editor) => editor.delete('REGRETTED'));
    const later = edited(online, precision(precisionIn(sample)));
    await expect(bring(later, { environment: 'prod', base: 1 })).rejects.toMatchObject({ code: 'base-already-used' });
    expect(inWords(await bring(later, { environment: 'prod', base: 3, dryRun: true }))).toHaveLength(1);
    const second = await bring(later, { environment: 'prod', base: 'prod' });
    expect([second.base, inWords(second)]).toEqual([{ kind: 'import', version: 3 }, ['changed "DISCOUNT_AMOUNT"']]);
    await team.ask('admin', 'markDeployed', { environment: 'prod', version: 1 });
    expect(await bring(live, { environment: 'prod' })).toMatchObject({ base: { kind: 'version' }, hasChanges: false });
    await expect(bring(online, { base: 'prod' })).rejects.toMatchObject({ code: 'base-is-environment' });
  });

  test("is what its environment's name stands for as a version, unless a branch has that name", async () => {
    const { team } = await deployed();
    expect((await team.ask('vic', 'getVersion', { version: 'PROD' })).version).toBe(1);
    await team.ask('admin', 'addBranch', { name: 'prod' });
    expect((await team.ask('vic', 'getVersion', { version: 'prod' })).version).toBe(2);
  });
});
