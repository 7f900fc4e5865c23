import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { SharedDirectory } from '../../server/storage/directory.ts';
import { backUp } from '../../server/upkeep/backup.ts';
import { edited } from '../support/edits.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, has, Team } from '../support/team.js';

const message = 'A change';

test('a removed master frees its name, shares nothing with the next, and comes back with its grants and checkouts', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  const { id } = JSON.parse((await team.mud('admin', 'master', 'remove', 'MAIN', '--json')).stdout);
  expect((await team.mud('admin', 'master', 'list')).stdout).toContain(id);
  expect(await team.client('vic').call('listMasters', {})).toEqual({ masters: [] });

  await addMaster(team.client('admin'), 'main', edited(sample, adding('IN_THE_NEXT')));
  expect(has(repositoryIn((await team.checkOut('admin')).folder), 'IN_THE_NEXT')).toBe(true);
  await expect(team.checkOut('ana')).rejects.toMatchObject({ kind: 'forbidden' });
  await expect(ana.publish({ message })).rejects.toMatchObject({ hint: expect.stringContaining(`restore ${id}`) });
  await expect(team.ask('admin', 'restoreMaster')).rejects.toThrow('already a master main');

  await team.ask('admin', 'removeMaster');
  expect((await team.mud('admin', 'master', 'restore', id)).stdout).toContain('main is back');
  expect((await ana.publish({ message })).version).toBe(2);
  expect(has(await team.master(), 'IN_THE_NEXT')).toBe(false);
  expect(await team.problems()).toEqual([]);
});

test('no gauge names a removed master', async () => {
  const team = await Team.start();
  const linesOfMain = async () => {
    const reply = await fetch(`${team.url}/metrics`, { headers: { authorization: `Bearer ${team.tokens.vic}` } });
    return (await reply.text()).split('\n').filter((line) => line.includes('master="main"'));
  };
  expect(await linesOfMain()).toContain('mud_version{master="main"} 1');
  await team.ask('admin', 'removeMaster');
  expect(await linesOfMain()).toEqual([]);
});

test('a master is not removed under a merge, and a backup holds one that is', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('FROM_ANA'));
  await ana.merge();
  await expect(team.ask('admin', 'removeMaster', { wait: 0 })).rejects.toMatchObject({ kind: 'busy' });
  await ana.abort();
  await team.ask('admin', 'removeMaster');
  const copy = team.newFolder();
  await backUp(SharedDirectory.open(team.shared), copy);
  team.shared = copy;
  await team.restart();
  await team.ask('admin', 'restoreMaster');
  expect((await ana.publish({ message })).version).toBe(2);
});

test('a removal that was cut short is finished at the next start, and a damaged master can be removed', async () => {
  const team = await Team.start();
  const { id } = await team.ask('admin', 'removeMaster');
  await team.stop();
  renameSync(join(team.shared, `${id}.git`), join(team.shared, 'main.git'));
  await team.serve();
  expect(await team.client('admin').call('listMasters', {})).toMatchObject({ masters: [], removed: [{ id }] });
  await team.ask('admin', 'restoreMaster');
  await team.checkOut('ana');
  await team.stop();
  rmSync(join(team.shared, 'main.git', 'HEAD'));
  await team.serve();
  await team.ask('admin', 'removeMaster');
  expect((await fetch(`${team.url}/health`)).status).toBe(200);
});
