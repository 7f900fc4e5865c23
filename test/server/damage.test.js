import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { initDirectory } from '../../server/server.ts';
import { git } from '../support/git.js';
import { adding, has, scratch, Team } from '../support/team.js';

const message = 'A change';

function execute(file, sql) {
  const database = new Sqlite(file);
  database.exec(sql);
  database.close();
}

test.each([
  ['the database', 'state.db', 'UPDATE ON checkouts WHEN new.version > old.version'],
  ['the index', 'main.git/mud/index.db', 'INSERT ON versions'],
])('a publish that only %s failed to take in is confirmed, and its checkout goes on', async (_, file, write) => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  execute(join(team.shared, file), `CREATE TRIGGER failing BEFORE ${write} BEGIN SELECT RAISE(FAIL, 'no'); END`);
  expect((await ana.publish({ message })).version).toBe(2);
  execute(join(team.shared, file), 'DROP TRIGGER failing');
  expect(await ana.refresh()).toMatchObject({ checkoutVersion: 2, changes: [] });
  expect(await team.problems()).toEqual([]);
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
