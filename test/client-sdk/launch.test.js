import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inProject } from '../support/commands.js';
import { scratch } from '../support/team.js';

test.each([
  ['missing', (file) => rmSync(file)],
  ['empty', (file) => truncateSync(file, 0)],
  ['cut off', (file) => truncateSync(file, 100_000)],
])('mud runs from its sources if its bytecode is %s', (_, damage) => {
  const folder = scratch();
  for (const name of ['mud', 'mud.cjs']) cpSync(inProject(`dist/${name}`), join(folder, name), { recursive: true });
  damage(join(folder, 'mud', `${process.version}-${process.platform}-${process.arch}`));
  expect(`${execFileSync(process.execPath, [join(folder, 'mud.cjs'), 'completion', 'bash'])}`).toContain('complete');
});
