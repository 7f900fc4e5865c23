import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { initDirectory } from '../../server/server.ts';
import { execute } from '../support/damage.js';
import { git } from '../support/git.js';
import { adding, has, scratch, Team } from '../support/team.js';

const message = 'A change';

test.each([
  ['the database', 'state.db', 'UPDATE ON checkouts WHEN new.version > old.version'],
  ['the index', 'main.git/mud/index.db', 'INSERT ON versions'],
])('a publish that only %s failed to take in is confirmed, and no answer leaves it out', async (_, file, write) => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  execute(join(team.shared, file), `CREATE TRIGGER failing BEFORE ${write} BEGIN SELECT RAISE(FAIL, 'no'); END`);
  expect((await ana.publish({ message })).version).toBe(2);
  await expect(team.master()).rejects.toMatchObject({
    code: 'disk-full',
    message: expect.stringContaining('Version 2'),
  });
  expect((await fetch(`${team.url}/health`)).status).toBe(503);
  execute(join(team.shared, file), 'DROP TRIGGER failing');
  expect(has(await team.master(), 'MINE')).toBe(true);
  expect(await ana.refresh()).toMatchObject({ checkoutVersion: 2, changes: [] });
  expect(await team.problems()).toEqual([]);
});

test.skipIf(process.platform === 'win32')(
  'a repack that runs out of room gives it back, and is not tried after each publish',
  async () => {
    const team = await Team.prepare();
    const [bin, tries] = [join(team.folder, 'bin'), join(team.folder, 'tries')];
    const real = execFileSync('which', ['git'], { encoding: 'utf8' }).trim();
    mkdirSync(bin);
    const script = `#!/bin/sh\ncase " $* " in *" repack "*) ulimit -f 8; "${real}" "$@"; echo >> "${tries}"; exit 1;; esac\nexec "${real}" "$@"\n`;
    writeFileSync(join(bin, 'git'), script, { mode: 0o755 });
    await team.spawn({ env: { PATH: bin + delimiter + process.env.PATH } });
    const publish = (number) => team.ask('admin', 'editProject', { project: 'Orders', description: `Edit ${number}` });
    for (let number = 0; number < 50; number++) await publish(number);
    await expect.poll(() => existsSync(tries), { timeout: 60_000 }).toBe(true);
    for (let number = 50; number < 54; number++) await publish(number);
    expect(readdirSync(join(team.shared, 'main.git/objects/pack')).filter((name) => name.includes('tmp'))).toEqual([]);
    expect(readFileSync(tries, 'utf8')).toBe('\n');
  },
);

test('a lease that was taken while the clock was ahead is no longer than its setting', async () => {
  const team = await Team.start({ leaseMinutes: 0.02 });
  await (await team.checkOut('ana', adding('PENDING'))).merge();
  await team.stop();
  execute(
    join(team.shared, 'state.db'),
    `UPDATE holders SET holder = json_set(holder, '$.expires', '2999-01-01T00:00:00.000Z')`,
  );
  await team.serve();
  expect((await team.ask('ben', 'getLock')).holder?.expires ?? '').not.toContain('2999');
  expect((await team.publish('ben', adding('WANTED'))).version).toBe(2);
});

test('a lease ends in its time though the clock is set back meanwhile', async () => {
  const team = await Team.start({ leaseMinutes: 0.02 });
  const ben = await team.checkOut('ben', adding('WANTED'));
  await (await team.checkOut('ana', adding('PENDING'))).merge();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 40 * 24 * 3600_000 });
  onTestFinished(() => vi.useRealTimers());
  expect((await ben.publish({ message })).version).toBe(2);
});

test('a checkout of a version that a restored master lacks is refused, also once that number is used again', async () => {
  const team = await Team.start();
  const admin = await team.checkOut('admin', adding('LOST'), null);
  await admin.publish({ message });
  await team.stop();
  git(join(team.shared, 'main.git'), 'update-ref', 'refs/heads/main', 'main~');
  await team.serve();
  await expect(admin.refresh()).rejects.toThrow('restored from a backup');
  expect((await team.publish('ben', adding('LATER'))).version).toBe(2);
  await expect(admin.refresh()).rejects.toThrow('restored from a backup');
  expect(has(await team.master(), 'LATER')).toBe(true);
});

test.skipIf(process.platform === 'win32')('init closes a folder that was there already to other people', async () => {
  const folder = scratch();
  chmodSync(folder, 0o755);
  await initDirectory(folder, { admin: 'admin' });
  expect(statSync(folder).mode & 0o777).toBe(0o700);
});
