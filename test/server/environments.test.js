import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, exportMaster, readRepository, setEnvironment, writeRepository } from '../../client-sdk/index.ts';
import { compare, planPatch } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { git } from '../support/git.js';
import { poolList, SECRET } from '../support/pool-list.js';
import { filesUnder, repositoryIn, sample } from '../support/sample.js';
import { adding, Team } from '../support/team.js';

const LIVE = { dataSource: 'live.invalid:1521/dw', user: 'zoë', password: SECRET };
const live = (repository) =>
  edited(repository, (edit) => edit.all('ConnectionPool').map((pool) => edit.set(pool, LIVE)));

const setFrom = (team, list, more) =>
  team.ask('admin', 'setEnvironment', { environment: 'prod', poolList: JSON.stringify(list), ...more });

async function exported(team, options) {
  const folder = team.newFolder();
  await exportMaster(team.client('admin'), folder, { environment: 'prod', ...options });
  return repositoryIn(folder);
}

function addingPool(edit) {
  const databaseRef = edit.find('Database:Warehouse');
  edit.addObject('ConnectionPool', 'Newer Pool', { databaseRef, dataSource: 'dev.invalid' });
}

test('an export for an environment has its connections, and its password reaches nothing else', async () => {
  const team = await Team.prepare();
  const remote = join(team.folder, 'main.git');

  git(team.folder, 'init', '--quiet', '--bare', remote);
  team.configure({ remote: join(team.folder, '{master}.git'), logLevel: 'debug', memoryGuard: { diagnostics: true } });
  await team.serve();
  const source = join(team.folder, 'pools.json');
  writeFileSync(source, `\ufeffService Instance: ssi\r\n${JSON.stringify(poolList(sample), null, 4)}`, 'utf16le');
  const said = [await team.mud('admin', 'environment', 'set', 'prod', '--from', source)];
  const ana = await team.checkOut('ana', adding('SHIPPED'));
  said.push(await ana.publish({ message: 'Ship it' }));
  const folder = team.newFolder();
  said.push(await team.mud('admin', 'export', folder, '--environment', 'PROD'));
  const master = await team.master();
  expect(compare(live(master), repositoryIn(folder))).toEqual([]);
  expect(compare(sample, master)).toHaveLength(1);

  said.push(await team.mud('admin', 'environment', 'mark', 'prod', 2));
  const shown = await team.mud('admin', 'environment', 'show', 'prod');
  expect(shown.stdout).toMatch(/user +zoë\n +password +\*{8}/);
  const listed = await team.mud('vic', 'environment');
  expect(listed.stdout).toMatch(/prod +2 .* admin/);
  const refusal = (list) => setFrom(team, list).then(expect.unreachable, (error) => error.toJSON());
  const twice = ['one', 'other'].map((user) => ({ connPool: 'Init Pool', user }));
  said.push(await refusal({ 'Conn-Pool-Info': twice }));
  expect(said.at(-1).code).toBe('contradictory-connections');
  said.push(await refusal(poolList(sample, { 'Init Pool': { password: `${SECRET}\u0001` } })));
  said.push(await refusal({ 'Conn-Pool-Info': [SECRET] }));
  const { entries } = await team.client('admin').call('listAudit', {});
  expect(entries.map(({ action }) => action)).toEqual(expect.arrayContaining(['set environment', 'mark deployed']));

  await expect.poll(() => git(remote, 'rev-list', '--all', '--count'), { timeout: 60_000 }).toBe('2');
  const inGit = [remote, join(team.shared, 'main.git')].map((each) =>
    git(each, 'cat-file', '--batch-all-objects', '--batch'),
  );
  const checkouts = [ana, await team.checkOut('admin', undefined, null)];
  const inCheckouts = checkouts.flatMap((each) => [...filesUnder(each.folder).values()].map(String));
  const details = await team.ask('admin', 'getEnvironment', { environment: 'prod' });
  for (const place of [said, shown, listed, details, entries, team.log, inGit, inCheckouts])
    expect(JSON.stringify(place).includes(SECRET)).toBe(false);
});

test('a pool without values stops an export, whole or as a patch, until it has some', async () => {
  const team = await Team.start();
  const source = team.newFolder();
  await writeRepository(source, live(sample));
  await setEnvironment(team.client('admin'), 'prod', source);
  await team.ask('admin', 'markDeployed', { environment: 'prod', version: 1 });
  await team.publish('admin', addingPool, { projects: null });
  for (const flags of [[], ['--patch']]) {
    const path = team.newFolder();
    expect(await team.mud('admin', 'export', path, '--environment', 'prod', ...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no values for connection pool "Warehouse"."Newer Pool"'),
    });
    expect(existsSync(path)).toBe(false);
  }
  expect(compare(live(sample), await exported(team, { at: 1 }))).toEqual([]);

  const onlyNewer = { 'Conn-Pool-Info': [{ connPool: 'Newer Pool', ...LIVE }] };
  expect((await setFrom(team, onlyNewer)).gaps).toEqual([]);
  expect(compare(live(await team.master()), await exported(team))).toEqual([]);
  expect((await setFrom(team, onlyNewer, { replace: true })).gaps).toHaveLength(3);
});

test('a patch turns what is deployed into the export, with the values that were set since', async () => {
  const team = await Team.start();
  const patchFor = (at) => team.ask('admin', 'makeDeploymentPatch', { environment: 'prod', at });
  const patched = (repository, xudml) => repository.with(planPatch(repository, Buffer.from(xudml), 'patch').files);
  await setFrom(team, poolList(sample));
  await expect(patchFor()).rejects.toThrow('No version is marked as deployed in prod');
  await team.ask('admin', 'markDeployed', { environment: 'prod', version: 1 });
  await team.publish('ana', (edit) => [adding('SHIPPED')(edit), edit.set('Warehouse Pool', { maxConn: 41 })]);
  const { xudml } = await patchFor();
  expect(xudml).not.toMatch(/fake_reader|Planning Pool/);
  const second = await exported(team);
  expect(compare(second, patched(live(sample), xudml))).toEqual([]);

  await team.ask('admin', 'markDeployed', { environment: 'prod', version: 2 });
  await setFrom(team, poolList(sample, { 'Planning Pool': { password: 'C0DE' } }));
  const file = join(team.folder, 'back.xml');
  const { stdout } = await team.mud('admin', 'export', file, '--environment', 'prod', '--patch', '--at', 1);
  expect(stdout).toContain('from version 2 to 1');
  expect(readFileSync(file, 'utf8')).toContain('C0DE');
  expect(compare(await exported(team, { at: 1 }), patched(second, readFileSync(file)))).toEqual([]);
  const { deployments } = await team.ask('vic', 'listDeployments', { environment: 'prod' });
  expect(deployments).toMatchObject([{ version: 2, by: 'admin' }, { version: 1 }]);

  const whole = join(team.folder, 'whole.xml');
  await exportMaster(team.client('admin'), whole, { environment: 'prod', format: 'xudml' });
  expect(compare(await exported(team), readRepository(whole))).toEqual([]);
  expect((await setEnvironment(team.client('admin'), 'copy', whole)).gaps).toEqual([]);
});

test("environments go with a removed master and come back with it, and are no other master's", async () => {
  const team = await Team.start();
  const admin = team.client('admin');
  const listed = async () => (await team.ask('vic', 'listEnvironments')).environments;
  await setFrom(team, poolList(sample));
  await team.ask('admin', 'markDeployed', { environment: 'prod', version: 1 });
  const { id } = await team.ask('admin', 'removeMaster');
  await addMaster(admin, 'main', sample);
  expect(await listed()).toEqual([]);
  await team.ask('admin', 'removeMaster');
  await admin.call('restoreMaster', { master: id });
  expect(await listed()).toMatchObject([{ name: 'prod', deployed: { version: 1 } }]);
  expect(compare(live(sample), await exported(team))).toEqual([]);

  await expect(setFrom(team, poolList(sample), { environment: 'Prod' })).rejects.toThrow('only in letter case');
  await expect(setFrom(team, poolList(sample), { environment: 'a b' })).rejects.toThrow('must be letters');
  await expect(team.ask('admin', 'markDeployed', { environment: 'prod', version: 9 })).rejects.toThrow('no version 9');
  await expect(exported(team, { environment: 'prud' })).rejects.toMatchObject({ hint: 'Name one of prod.' });
  for (const environment of ['', '.', '..'])
    await expect(team.ask('admin', 'removeEnvironment', { environment })).rejects.toThrow('names no environment');
  await team.ask('admin', 'removeEnvironment', { environment: 'prod' });
  await setFrom(team, { 'Conn-Pool-Info': poolList(sample)['Conn-Pool-Info'][0] });
  expect(await team.ask('admin', 'getEnvironment', { environment: 'prod' })).toMatchObject({
    deployed: null,
    pools: [{}],
  });
});

test('a password that no export of the marked version had is in the next patch, and only in that', async () => {
  const team = await Team.start();
  const ask = (operation, input) => team.ask('admin', operation, { environment: 'prod', ...input });
  const setPassword = (password) => setFrom(team, { 'Conn-Pool-Info': [{ connPool: 'Init Pool', password }] });
  const deploy = async (column, meanwhile) => {
    const { version } = await team.publish('ana', adding(column));
    const { xudml } = await ask('makeDeploymentPatch');
    await meanwhile?.(version);
    const { undeployed } = await ask('markDeployed', { version });
    return [xudml.match(/NEW\d/)?.[0], undeployed.length];
  };
  await setFrom(team, poolList(sample));
  await ask('markDeployed', { version: 1 });
  expect(await deploy('A', () => setPassword('NEW1'))).toEqual([undefined, 1]);
  expect(await deploy('B')).toEqual(['NEW1', 0]);
  // Either of two exports may be the one that was deployed.
  expect(await deploy('C', () => setPassword('NEW2').then(() => exported(team)))).toEqual([undefined, 1]);
  expect((await team.mud('admin', 'environment', 'mark', 'prod', 4)).stdout).toMatch(/next patch.*Init Pool/s);
  expect(await deploy('D')).toEqual(['NEW2', 0]);
  expect(await deploy('E')).toEqual([undefined, 0]);
  const trail = JSON.stringify(await team.client('admin').call('listAudit', {}));
  expect([/password of .*Init Pool/.test(trail), /NEW\d/.test(trail)]).toEqual([true, false]);
});

test('set, show, an export and a patch all name a value that is empty or as in development', async () => {
  const team = await Team.start();
  const source = join(team.folder, 'pools.json');
  writeFileSync(source, JSON.stringify(poolList(sample, { 'Init Pool': { user: '<Replace Me>' } })));
  await team.mud('admin', 'environment', 'set', 'prod', '--from', source);
  await team.mud('admin', 'environment', 'mark', 'prod', 1);
  for (const args of [
    ['environment', 'set', 'prod', '--from', source],
    ['environment', 'show', 'prod'],
    ['export', team.newFolder(), '--environment', 'prod'],
    ['export', team.newFolder(), '--environment', 'prod', '--patch'],
  ])
    expect((await team.mud('admin', ...args)).stdout).toMatch(/Init Pool.*user is empty/);
});
