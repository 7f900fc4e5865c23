import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { run } from '../support/team.js';

const CASES = [
  ['pub', ['publish']],
  ['project gr', ['grant']],
  ['-C work resolve --ta', ['--take']],
  ['resolve c41f --take m', ['mine', 'master']],
  ['convert sales --format ', ['mds', 'xudml']],
  ['checkout ', []],
  ['--master h', []],
  ['-C project pub', ['publish']],
];

test.skipIf(spawnSync('bash', ['--version']).error)('bash completes commands, options and their values', async () => {
  const { stdout: script } = await run('mud', ['completion', 'bash']);
  for (const [typed, expected] of CASES) {
    const asking = `${script}\nCOMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _mud; echo "\${COMPREPLY[*]}"`;
    const { stdout } = spawnSync('bash', ['-c', asking, 'bash', 'mud', ...typed.split(' ')], { encoding: 'utf8' });
    expect(stdout.match(/\S+/g) ?? [], typed).toEqual(expected);
  }
});

test('zsh and PowerShell get the same table, and another shell is refused', async () => {
  expect((await run('mud', ['completion', 'zsh'])).stdout).toMatch(
    /bashcompinit.*'convert --format'\) echo 'mds xudml'/s,
  );
  expect((await run('mud', ['completion', 'PowerShell'])).stdout).toMatch(
    /Register-ArgumentCompleter.*'convert --format' = 'mds xudml'/s,
  );
  expect((await run('mud', ['completion', 'fish'])).code).toBe(2);
});
