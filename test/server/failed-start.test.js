import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { initDirectory } from '../../server/server.ts';
import { inProject } from '../support/commands.js';
import { scratch } from '../support/team.js';

test('a server whose installation lacks the page ends, and holds no port', async () => {
  const folder = scratch();
  const filter = (path) => !/[\\/]dist[\\/](web|types)$/.test(path);
  for (const part of ['dist', 'package.json']) cpSync(inProject(part), join(folder, part), { recursive: true, filter });
  symlinkSync(inProject('node_modules'), join(folder, 'node_modules'), 'junction');
  await initDirectory(join(folder, 'shared'), { admin: 'admin' });
  const options = { cwd: folder, encoding: 'utf8', timeout: 60_000, killSignal: 'SIGKILL' };
  const ended = spawnSync(process.execPath, ['dist/mud-server.js', 'serve', 'shared', '--port', '0'], options);
  expect(ended).toMatchObject({ status: 5, stderr: expect.stringContaining('index.html') });
});

test('an installation whose SQLite was never built says how to mend that, and leaves no directory', () => {
  const [folder, sqlite] = [scratch(), 'node_modules/better-sqlite3'];
  const cwd = join(folder, 'mud');
  for (const part of ['dist', 'package.json', `${sqlite}/lib`, `${sqlite}/package.json`])
    cpSync(inProject(part), join(cwd, part), { recursive: true });
  symlinkSync(inProject('node_modules'), join(folder, 'node_modules'), 'junction');
  const args = ['dist/mud-server.js', 'init', 'shared', '--admin', 'ana'];
  const ended = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining('without --ignore-scripts') });
  expect(existsSync(join(cwd, 'shared'))).toBe(false);
});
