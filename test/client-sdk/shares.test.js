import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { markBusy } from '../../client-sdk/checkout/busy.ts';
import { adding, editFolder, run, scratch, Team } from '../support/team.js';

/** Makes a Node process meet what an SMB share refuses. */
const SHARE = `
  const fs = require('node:fs');
  const { fsyncSync, renameSync } = fs;
  const fail = (code) => { throw Object.assign(new Error(code), { code }); };
  let renames = 0;
  fs.fsyncSync = (file) => (fs.fstatSync(file).isDirectory() ? fail('EINVAL') : fsyncSync(file));
  fs.renameSync = (from, to) => (renames++ % 2 ? renameSync(from, to) : fail('EBUSY'));
  fs.utimesSync = fs.chmodSync = fs.linkSync = fs.symlinkSync = () => fail('EPERM');
`;

test('a checkout works on a share that syncs no folder, sets no time and holds new files open', async () => {
  const team = await Team.start();
  const [folder, share] = [team.newFolder(), join(team.folder, 'share.cjs')];
  writeFileSync(share, SHARE);
  const env = { ...team.environment('ana'), NODE_OPTIONS: `--require ${JSON.stringify(share)}` };
  expect(await run('mud', ['checkout', folder, '--project', 'Orders'], { env })).toMatchObject({ code: 0 });
  await team.publish('ben', adding('THEIRS'));
  editFolder(folder, adding('OURS'));
  expect(await run('mud', ['-C', folder, 'publish', '-m', 'From a share'], { env })).toMatchObject({ code: 0 });
  expect(await team.versions()).toHaveLength(3);
});

describe('a busy checkout', () => {
  /** A folder that `holder` has marked. The ages of the mark and of its lock are in minutes. */
  function markedBy(holder, markAge, lockAge) {
    const folder = scratch();
    const age = (name, minutes) => {
      const time = new Date(Date.now() - minutes * 60_000);
      utimesSync(join(folder, '.mud', name), time, time);
    };
    mkdirSync(join(folder, '.mud', lockAge === undefined ? '' : 'busy.lock'), { recursive: true });
    writeFileSync(join(folder, '.mud', 'busy'), holder);
    age('busy', markAge);
    if (lockAge !== undefined) age('busy.lock', lockAge);
    return folder;
  }
  const ended = spawnSync('git', ['--version']).pid;

  test.each([
    ['a command that was killed on this machine', `${ended} ${hostname()}`, 0, 0],
    ['a command from before this machine was started', `${process.pid} ${hostname()}`, 10_000_000, 10_000_000],
    ["another machine's dead command", '7 elsewhere', 60, 6],
    ["another machine's dead command of an older release", '7 elsewhere', 6, undefined],
  ])('is taken over from %s', (_, ...state) => {
    const folder = markedBy(...state);
    markBusy(folder).release();
    expect(readdirSync(join(folder, '.mud'))).toEqual([]);
  });

  test.each([
    ['a command of this machine that has been suspended', `${process.pid} ${hostname()}`, 4, 60],
    ["another machine's long command", '7 elsewhere', 60, 0],
  ])('is left to %s', (_, ...state) => {
    expect(() => markBusy(markedBy(...state))).toThrow('Another mud command');
  });

  test("stays a long command's, in the eyes of other machines, for as long as that runs", () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const folder = markedBy('', 60, 60);
    const lock = join(folder, '.mud', 'busy.lock');
    const busy = markBusy(folder);
    vi.advanceTimersToNextTimer();
    expect(Date.now() - statSync(lock).mtimeMs).toBeLessThan(30 * 60_000);
    busy.release();
    expect([existsSync(lock), vi.getTimerCount()]).toEqual([false, 0]);
  });

  test('is not written to by a command that it was taken from', () => {
    const folder = markedBy('', 0);
    const busy = markBusy(folder);
    writeFileSync(join(folder, '.mud', 'busy'), '7 elsewhere');
    expect(busy.confirm).toThrow('taken this checkout over');
    busy.release();
    expect(() => markBusy(folder)).toThrow('process 7 on elsewhere');
  });
});
