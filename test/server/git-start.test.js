import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const PROGRAM = `
  import { openSync, writeSync } from 'node:fs';
  import { startGit } from '../../server/storage/git/commands.ts';
  try {
    for (;;) openSync('/dev/null', 'r');
  } catch {}
  try {
    startGit('.', ['version']);
  } catch (error) {
    writeSync(1, error.message);
  }
`;

test.skipIf(process.platform === 'win32')('a git that finds too many files open does not end the server', () => {
  const stdin = { contents: PROGRAM, resolveDir: import.meta.dirname };
  const [{ text: input }] = buildSync({ stdin, bundle: true, platform: 'node', write: false }).outputFiles;
  const ended = spawnSync('sh', ['-c', 'ulimit -n 100 && exec "$0"', process.execPath], { input, encoding: 'utf8' });
  expect(ended).toMatchObject({ status: 0, stdout: 'git version failed on the server: too many files are open.' });
});
