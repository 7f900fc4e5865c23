import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compare } from '../../merge-engine/index.ts';
import { cutOff, packsIn } from '../support/damage.js';
import { git } from '../support/git.js';
import { sample } from '../support/sample.js';
import { adding, editFolder, has, run, Team } from '../support/team.js';

const message = 'A change';
const patiently = { timeout: 60_000 };

const indexOf = (team) => join(team.shared, 'main.git', 'mud', 'index.db');
const packsOf = (team) => packsIn(join(team.shared, 'main.git'));

describe('verify', () => {
  const running = (sql) => (file) => new Sqlite(file).exec(sql).close();
  test.each([
    ['lost its references', running('DELETE FROM terms WHERE term % 5 = 0')],
    ['has a wrong outline', running(`UPDATE outlines SET json = '[]' WHERE file = 7`)],
    ['lost what a version touched', running('DELETE FROM touches')],
    ['is no database', (file) => writeFileSync(file, 'not a database, and long enough to be read as one'.repeat(99))],
    ['is gone', (file) => rmSync(file)],
  ])('finds an index that %s, and --repair rebuilds it', async (_, damage) => {
    const team = await Team.start();
    const ana = await team.checkOut('ana', adding('FIRST'));
    await ana.publish({ message });
    await ana.refresh({ include: ['STG_RETURNS'] });
    await team.stop();
    damage(indexOf(team));
    expect(await team.problems()).toEqual([expect.stringContaining('index')]);
    expect(await run('mud-server', ['verify', team.shared, '--repair'])).toMatchObject({ code: 0 });
    await team.serve();
    editFolder(ana.folder, (editor) => editor.describe('STG_RETURNS', 'Still included'));
    expect((await ana.publish({ message })).version).toBe(3);
  });

  test('finds damage in git, and does not repair beside a running server', async () => {
    const team = await Team.start();
    expect((await run('mud-server', ['verify', team.shared, '--repair'])).code).toBe(3);
    await team.stop();
    cutOff(packsOf(team)[0]);
    expect(await run('mud-server', ['verify', team.shared])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('backup'),
    });
  });
});

test('a backup that is made during publishes serves, with its users and checkouts', async () => {
  const team = await Team.start();
  const [ana, ben] = [await team.checkOut('ana'), await team.checkOut('ben', adding('AFTERWARDS'))];
  const copy = team.newFolder();
  let backup;
  const backingUp = run('mud-server', ['backup', team.shared, copy]).then((result) => (backup = result));
  for (let number = 0; !backup; number++) {
    editFolder(ana.folder, adding(`DURING_${number}`));
    await ana.publish({ message });
  }
  expect((await backingUp).code).toBe(0);
  editFolder(ana.folder, adding('TOO_LATE'));
  await ana.publish({ message });

  team.shared = copy;
  await team.restart();
  const { version } = await ben.publish({ message });
  expect(compare(sample, await team.master())).toHaveLength(version - 1);
  await expect(ana.refresh()).rejects.toThrow('restored from a backup');
  expect(await team.problems()).toEqual([]);
});

test('a remote gets each version, catches up after an outage, and can bring the master back', async () => {
  const team = await Team.prepare();
  const remote = join(team.folder, 'main.git');
  team.configure({ remote: join(team.folder, '{master}.git') });
  await team.serve();
  expect((await team.publish('ana', adding('DURING_OUTAGE'))).version).toBe(2);
  await expect.poll(() => team.log.map(({ msg }) => msg), patiently).toContain('the remote is behind');
  git(team.folder, 'init', '--bare', remote);
  const pushed = () => git(remote, 'rev-list', '--count', '--all');
  await expect.poll(pushed, patiently).toBe('2');
  await team.publish('ana', adding('AFTERWARDS'));
  await expect.poll(pushed, patiently).toBe('3');

  await team.stop();
  rmSync(join(team.shared, 'main.git'), { recursive: true });
  git(team.shared, 'clone', '--bare', '--branch', 'main', remote);
  await team.serve();
  expect((await team.publish('ben', adding('RESTORED'))).version).toBe(4);
  expect(has(await team.master(), 'DURING_OUTAGE')).toBe(true);
});

const pathsIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const contentsOf = (folder) =>
  pathsIn(folder).map((path) => [path, statSync(path).isFile() && readFileSync(path, 'base64')]);

function setEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** A team whose remote is an HTTP server on loopback. */
async function teamWithRemote(answer, credentials = '') {
  const remote = createServer(answer).listen(0, '127.0.0.1');
  await once(remote, 'listening');
  onTestFinished(() => remote.close().closeAllConnections());
  const team = await Team.prepare({ remote: `http://${credentials}127.0.0.1:${remote.address().port}/{master}.git` });
  setEnvironment({ HOME: team.folder, no_proxy: '*' });
  return { team, remote };
}

describe("the server's git", () => {
  test('works for an account that trusts no bare repository and no local transport', async () => {
    const team = await Team.prepare();
    writeFileSync(join(team.folder, '.gitconfig'), '[safe]\nbareRepository = explicit\n[protocol]\nallow = never\n');
    setEnvironment({ HOME: team.folder, GIT_OBJECT_DIRECTORY: team.folder, EDITOR: 'vi' });
    await team.serve();
    expect((await team.publish('ana', adding('WANTED'))).version).toBe(2);
    expect(await run('mud-server', ['backup', team.shared, team.newFolder()])).toMatchObject({ code: 0 });
    expect(await team.problems()).toEqual([]);
  });

  test.runIf(process.geteuid?.() === 0)(
    "lets root verify and back up another's directory, but not repair it",
    async () => {
      const team = await Team.prepare();
      for (const path of [team.shared, ...pathsIn(team.shared)]) chownSync(path, 54321, 54321);
      expect(await team.problems()).toEqual([]);
      expect(await run('mud-server', ['backup', team.shared, team.newFolder()])).toMatchObject({ code: 0 });
      expect((await run('mud-server', ['verify', team.shared, '--repair'])).stderr).toContain('another account');
    },
  );

  test('changes no byte to verify or back up what a killed server has left', async () => {
    const team = await Team.prepare();
    await team.spawn();
    await team.publish('ana', adding('WANTED'));
    await team.stop();
    const [before, copy] = [contentsOf(team.shared), team.newFolder()];
    expect(await team.problems()).toEqual([]);
    await run('mud-server', ['backup', team.shared, copy]);
    expect(contentsOf(team.shared)).toEqual(before);
    team.shared = copy;
    const copied = contentsOf(copy);
    expect(await team.problems()).toEqual([]);
    expect(contentsOf(copy)).toEqual(copied);
  });

  test("signs in with the account's askpass program, and logs the remote's reason without a password", async () => {
    const signIn = `Basic ${btoa('ana:invented')}`;
    const { team } = await teamWithRemote(({ headers }, response) => {
      const status = headers.authorization === signIn ? 403 : 401;
      response.writeHead(status, { 'WWW-Authenticate': 'Basic realm="git"', 'Content-Type': 'text/plain' });
      response.end(status === 403 ? 'Frozen for the audit' : '');
    }, 'ana@');
    writeFileSync(
      join(team.folder, 'askpass'),
      '#!/bin/sh\ncase $1 in Username*) echo ana;; *) echo invented;; esac\n',
      { mode: 0o755 },
    );
    setEnvironment({ GIT_ASKPASS: join(team.folder, 'askpass') });
    await team.serve();
    await expect.poll(() => JSON.stringify(team.log), patiently).toContain('Frozen for the audit');
    expect(JSON.stringify(team.log)).not.toContain('invented');
  });

  test('ends a push that hangs when the server stops, and leaves no program behind', async () => {
    const { team, remote } = await teamWithRemote(() => {});
    const asked = once(remote, 'request');
    await team.serve();
    const [{ socket }] = await asked;
    await Promise.all([new Promise((resolve) => socket.on('close', resolve)), team.stop()]);
  });
});

test('git is repacked as versions pile up, and no publisher is refused for it', async () => {
  const team = await Team.start();
  for (let number = 0; number < 55; number++)
    await team.ask('admin', 'editProject', { project: 'Orders', description: `Edit ${number}`, wait: 0 });
  await expect.poll(() => packsOf(team).length, patiently).toBeLessThan(20);
  expect(await team.problems()).toEqual([]);
});

test('publishes go on after plain git has packed the master anew', async () => {
  const team = await Team.start();
  for (const description of ['First', 'Second', 'Third']) {
    await team.ask('admin', 'editProject', { project: 'Orders', description, wait: 0 });
    git(join(team.shared, 'main.git'), 'gc', '--quiet', '--prune=now');
  }
  expect(await team.versions()).toHaveLength(4);
  expect(await team.problems()).toEqual([]);
});

test('a master that someone else has committed to is not served, and the cause is given', async () => {
  const team = await Team.prepare();
  const folder = join(team.shared, 'main.git');
  const commit = git(
    folder,
    '-c',
    'user.name=x',
    '-c',
    'user.email=x@example.com',
    'commit-tree',
    'main^{tree}',
    '-p',
    'main',
    '-m',
    'x',
  );
  git(folder, 'update-ref', 'refs/heads/main', commit);
  await team.serve();
  await expect(team.versions()).rejects.toThrow('is not a version that mud made');
  expect((await fetch(`${team.url}/health`)).status).toBe(503);
});

test('a directory of a newer format is refused untouched', async () => {
  const team = await Team.prepare();
  writeFileSync(join(team.shared, 'mud.json'), '{"format": 99}');
  rmSync(join(team.shared, 'server.lock'));
  const before = readFileSync(join(team.shared, 'state.db'));
  await expect(team.serve()).rejects.toThrow('from a newer release');
  expect(readFileSync(join(team.shared, 'state.db')).equals(before)).toBe(true);
  expect(existsSync(join(team.shared, 'server.lock'))).toBe(false);
});
