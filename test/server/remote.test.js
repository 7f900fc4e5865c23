import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { git } from '../support/git.js';
import { adding, run, Team } from '../support/team.js';

const patiently = { timeout: 60_000 };

/** A team whose remote has version 1. */
async function mirrored() {
  const team = await Team.prepare();
  const remote = join(team.folder, 'main.git');
  const create = () => git(team.folder, 'init', '--quiet', '--bare', remote);
  create();
  team.configure({ remote: join(team.folder, '{master}.git') });
  await team.serve();
  const behind = async () => {
    const reply = await fetch(`${team.url}/metrics`, { headers: { authorization: `Bearer ${team.tokens.vic}` } });
    return Number(/^mud_remote_behind\S* (\S+)/m.exec(await reply.text())[1]);
  };
  const refsIn = (repository) => git(repository, 'for-each-ref', 'refs/heads', 'refs/tags');
  const catchesUp = async () => {
    await expect.poll(() => refsIn(remote), patiently).toBe(refsIn(join(team.shared, 'main.git')));
    await expect.poll(behind, patiently).toBe(0);
  };
  await catchesUp();
  return { team, remote, create, behind, catchesUp };
}

test('a remote that is lost counts as behind, and one that is made anew gets every branch and tag', async () => {
  const { team, remote, create, behind, catchesUp } = await mirrored();
  await team.ask('admin', 'addTag', { name: 'release' });
  await team.ask('admin', 'addBranch', { name: 'hotfix' });
  await catchesUp();
  rmSync(remote, { recursive: true });
  await team.publish('ana', adding('WANTED'));
  expect(await behind()).toBe(1);
  create();
  await catchesUp();
});

test.skipIf(process.platform === 'win32')(
  'refused refs hold up no other, and the gauge counts just what is missing',
  async () => {
    const { team, remote, behind, catchesUp } = await mirrored();
    const hook = join(remote, 'hooks/pre-receive');
    await team.ask('admin', 'addBranch', { name: 'old' });
    await catchesUp();
    writeFileSync(hook, '#!/bin/sh\n! grep -Eq "/(closed.*|old)$"\n', { mode: 0o755 });
    await team.ask('admin', 'removeBranch', { name: 'old' });
    await team.ask('admin', 'addBranch', { name: 'closed' });
    for (const name of ['closed-tag', 'open-tag']) await team.ask('admin', 'addTag', { name });
    for (const branch of ['closed', 'closed', 'main'])
      await team.publish('ana', adding(`C${(await team.versions({ branches: 'all' })).length}`), { branch });
    await expect
      .poll(() => [git(remote, 'rev-list', '--count', 'main'), git(remote, 'tag')], patiently)
      .toEqual(['2', 'open-tag']);
    // The two versions of the refused branch, and the refused tag. A branch too many is nothing that is missing.
    await expect.poll(behind, patiently).toBe(3);
    rmSync(hook);
    await team.restart();
    await catchesUp();
  },
);

const hasReftable = spawnSync('git', ['init', '-h'], { encoding: 'utf8' }).stdout.includes('ref-format');

test.runIf(hasReftable || process.env.MUD_NEEDS_REFTABLE)(
  'a master in the reftable format takes publishes, and is backed up',
  async () => {
    const { team, remote, catchesUp } = await mirrored();
    await team.ask('admin', 'addBranch', { name: 'hotfix/totals' });
    await catchesUp();
    await team.stop();
    rmSync(join(team.shared, 'main.git'), { recursive: true });
    git(team.shared, 'clone', '--bare', '--ref-format=reftable', '--branch', 'main', remote);
    writeFileSync(join(team.shared, 'main.git/reftable/tables.list.lock'), '');
    await team.serve();
    expect((await team.publish('ana', adding('WANTED'), { branch: 'hotfix/totals' })).version).toBe(2);
    await team.ask('admin', 'addTag', { name: 'releases/1' });
    await team.ask('admin', 'removeTag', { name: 'releases/1' });
    await catchesUp();
    expect((await run('mud-server', ['backup', team.shared, team.newFolder()])).stdout).toContain('main: 2 versions');
    expect(await team.problems()).toEqual([]);
  },
);
