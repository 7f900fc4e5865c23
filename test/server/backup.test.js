import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { cutOff, damageTable, packsIn } from '../support/damage.js';
import { git } from '../support/git.js';
import { sample } from '../support/sample.js';
import { adding, run, Team } from '../support/team.js';

async function backUp(team) {
  const folder = team.newFolder();
  const { code, stdout } = await run('mud-server', ['backup', team.shared, folder, '--json']);
  return { code, ...JSON.parse(stdout) };
}

async function healthOf(team) {
  const reply = await fetch(`${team.url}/health`);
  return [reply.status, await reply.json()];
}

const patiently = { timeout: 60_000 };
const saying = (text) => [{ message: expect.stringContaining(text) }];

test('a damaged index is left out of a backup, which builds its own, and verify and /health see it too', async () => {
  const team = await Team.start();
  await team.publish('ana', adding('WANTED'));
  await team.stop();
  damageTable(join(team.shared, 'main.git/mud/index.db'), 'terms');
  const backup = await backUp(team);
  expect(backup).toMatchObject({ code: 0, problems: [], warnings: saying('index is damaged') });
  expect(await team.problems()).toEqual([expect.stringContaining('index is damaged')]);
  await team.serve();
  await expect.poll(() => healthOf(team), patiently).toEqual([503, { status: 'an index is damaged' }]);
  await expect(team.publish('ana', adding('MORE'))).rejects.toMatchObject({ code: 'damaged-file' });
  team.shared = backup.folder;
  await team.restart();
  expect(await team.versions()).toHaveLength(2);
  expect(await team.problems()).toEqual([]);
});

test('an index that cannot be read at the start is built anew', async () => {
  const team = await Team.prepare();
  damageTable(join(team.shared, 'main.git/mud/index.db'), 'versions');
  await team.serve();
  expect((await team.publish('ana', adding('WANTED'))).version).toBe(2);
  expect(await healthOf(team)).toEqual([200, { status: 'ok' }]);
});

test('a damaged master is named, served or removed, and keeps no other out of a backup', async () => {
  const team = await Team.start();
  await addMaster(team.client('admin'), 'old', sample);
  cutOff(packsIn(join(team.shared, 'old.git'))[0]);
  await expect.poll(() => healthOf(team), patiently).toEqual([503, { status: 'a master is damaged' }]);
  const expected = { code: 1, masters: [{ name: 'main', versions: 1 }], problems: saying('old') };
  expect(await backUp(team)).toMatchObject(expected);
  await team.ask('admin', 'removeMaster', { master: 'old' });
  await expect
    .poll(() => healthOf(team), patiently)
    .toEqual([200, { status: 'ok', warning: 'a removed master is damaged' }]);
  expect(await team.problems()).toEqual([expect.stringContaining('old.removed-')]);
  const backup = await backUp(team);
  expect(backup).toMatchObject(expected);
  team.shared = backup.folder;
  expect(await team.problems()).toEqual([]);
});

test.each([
  ['its version', (repository) => cutOff(packsIn(repository).at(-1))],
  ['its ref', (repository) => writeFileSync(join(repository, 'refs/heads/next'), Buffer.alloc(41))],
])('a branch is named if %s is damaged, and main is backed up', async (_, damage) => {
  const team = await Team.start();
  await team.publish('ana', adding('WANTED'));
  await team.ask('admin', 'addBranch', { name: 'next' });
  await team.publish('ana', adding('LOST'), { branch: 'next' });
  await team.stop();
  damage(join(team.shared, 'main.git'));
  expect(await backUp(team)).toMatchObject({ code: 1, masters: [{ versions: 2 }], problems: saying('next') });
  expect(await team.problems()).not.toEqual([]);
});

test('a damaged database is not served, and a backup still takes the masters', async () => {
  const team = await Team.prepare();
  damageTable(join(team.shared, 'state.db'), 'proposals');
  writeFileSync(join(team.shared, 'mud.json'), Buffer.alloc(13));
  const backup = await backUp(team);
  expect(backup).toMatchObject({
    code: 1,
    masters: [{ name: 'main' }],
    problems: saying('state.db'),
    warnings: saying('mud.json'),
  });
  expect(existsSync(join(backup.folder, 'state.db'))).toBe(false);
  const restoring = await run('mud-server', ['restore', backup.folder, team.shared]);
  expect(restoring).toMatchObject({ code: 2, stderr: expect.stringContaining('earlier backup') });
  writeFileSync(join(team.shared, 'mud.json'), '{"format": 1}');
  await expect(team.serve()).rejects.toMatchObject({ code: 'damaged-database' });
});

test("a missing master, and a stranger's commit, are seen by /health, verify, backup and restore alike", async () => {
  const team = await Team.start();
  const repository = join(team.shared, 'main.git');
  const commit = git(repository, 'commit-tree', '-p', 'main', '-m', 'By hand', 'main^{tree}');
  git(repository, 'update-ref', 'refs/heads/main', commit);
  const isSeen = async (status, cause) => {
    await expect.poll(() => healthOf(team), patiently).toEqual([503, { status }]);
    expect(await team.problems()).toEqual([expect.stringContaining(cause)]);
    const backup = await backUp(team);
    expect(backup).toMatchObject({ code: 1, problems: saying(cause) });
    const restoring = await run('mud-server', ['restore', backup.folder, team.newFolder()]);
    expect(restoring).toMatchObject({ code: 1, stdout: expect.stringContaining(cause) });
  };
  await isSeen('a master is damaged', 'not a version that mud made');
  await team.stop();
  rmSync(repository, { recursive: true });
  await team.serve();
  await isSeen('a master is missing', 'main.git is missing');
  await addMaster(team.client('admin'), 'main', sample);
  await team.ask('admin', 'removeMaster');
  expect(await team.problems()).toEqual([]);
});

test('a backup says so if the settings are damaged', async () => {
  const team = await Team.prepare();
  writeFileSync(join(team.shared, 'settings.json'), Buffer.alloc(20));
  expect(await backUp(team)).toMatchObject({ code: 1, problems: saying('settings.json') });
});
