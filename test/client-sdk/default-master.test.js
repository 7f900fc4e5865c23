import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, Checkout } from '../../client-sdk/index.ts';
import { sample } from '../support/sample.js';
import { adding, editFolder, run, Team } from '../support/team.js';

/** A server with the masters `main` and `Second`, and an administrator's commands with a configuration of their own. */
async function twoMasters(configuration) {
  const team = await Team.start();
  await addMaster(team.client('admin'), 'Second', sample);
  const config = configuration ?? join(team.folder, 'config');
  const own = { ...team.environment('admin'), XDG_CONFIG_HOME: config, MUD_MASTER: '' };
  const mud = (args, env) => run('mud', args, { env: { ...own, ...env } });
  const json = async (args, env) => JSON.parse((await mud([...args, '--json'], env)).stdout);
  /** The master that a command acts on, or the code of its refusal. */
  const meant = async (args = [], env = {}) => {
    const { master, error } = await json([...args, 'notes', 1, 1], env);
    return master ?? error.code;
  };
  return { team, config, mud, json, meant };
}

test('a default master is chosen, shown and forgotten. MUD_MASTER wins over it, and --master over both', async () => {
  const { team, mud, json, meant } = await twoMasters();
  expect(await json(['master', 'default'])).toEqual({ url: team.url, master: null, source: null });
  expect(await meant()).toBe('unknown-master');

  expect((await mud(['master', 'default', 'second'])).stdout).toContain('is now Second.');
  expect(await json(['master', 'default'])).toEqual({ url: team.url, master: 'Second', source: 'configuration' });
  expect(await meant()).toBe('Second');
  expect((await json(['open'])).url).toContain('/?master=Second#code=');
  expect(await meant([], { MUD_MASTER: 'main' })).toBe('main');
  expect(await meant(['--master', 'Second'], { MUD_MASTER: 'main' })).toBe('Second');

  expect((await mud(['master', 'default', '--unset'], { MUD_MASTER: 'main' })).stderr).toContain('MUD_MASTER is main');
  expect(await meant()).toBe('unknown-master');
});

test('each server has its own default', async () => {
  const one = await twoMasters();
  const other = await twoMasters(one.config);
  await one.mud(['master', 'default', 'Second']);
  expect(await other.meant()).toBe('unknown-master');
  await other.mud(['master', 'default', 'main']);
  expect([await one.meant(), await other.meant()]).toEqual(['Second', 'main']);
});

test('no default counts in a checkout', async () => {
  const { team, mud, json, meant } = await twoMasters();
  const { folder } = await Checkout.create(team.client('admin'), team.newFolder(), { master: 'main' });
  await mud(['master', 'default', 'Second']);
  for (const MUD_MASTER of ['', 'Second', 'gone']) expect(await meant(['-C', folder], { MUD_MASTER })).toBe('main');
  editFolder(folder, adding('NEW'));
  await json(['-C', folder, 'publish', '-m', 'Mine'], { MUD_MASTER: 'Second' });
  expect(await team.versions()).toHaveLength(2);
  const spelledOtherwise = { MUD_URL: team.url.replace('127.0.0.1', 'localhost'), MUD_MASTER: 'Second' };
  expect(await meant(['-C', folder], spelledOtherwise)).toBe('unknown-master');
});

test('a default that is gone is named as the cause, and stops only the commands that need a master', async () => {
  const { team, mud, meant } = await twoMasters();
  await mud(['master', 'default', 'Second']);
  await mud(['master', 'remove', 'Second']);
  const gone = `Your default master is Second, but ${team.url} has no such master.`;
  for (const args of [['history'], ['export', team.newFolder()], ['master', 'default']])
    expect(await mud(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(gone) });
  expect((await mud(['history'], { MUD_MASTER: 'mian' })).stderr).toContain('MUD_MASTER is mian, but');
  for (const args of [['whoami'], ['master', 'list'], ['master', 'default', '--unset']])
    expect((await mud(args)).code).toBe(0);
  expect(await meant()).toBe('main');
});

test('a default that cannot be is refused with the next step', async () => {
  const { config, mud } = await twoMasters();
  const refusal = (text) => ({ code: 2, stderr: expect.stringContaining(text) });
  expect(await mud(['master', 'default', 'third'])).toMatchObject(refusal('Choose one of these: '));
  expect(await mud(['master', 'default', 'main', '--unset'])).toMatchObject(refusal('--unset takes no name'));
  expect(await mud(['master', 'default', '--master', 'main'])).toMatchObject(refusal('`mud master default main`'));
  await mud(['master', 'default', 'main']);
  for (const damaged of ['{"', 'null']) {
    writeFileSync(join(config, 'mud', 'default-masters.json'), damaged);
    expect(await mud(['history'])).toMatchObject(refusal('default-masters.json cannot be read.\nNext: Delete it'));
  }
});
