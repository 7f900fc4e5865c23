import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inProject } from '../support/commands.js';
import { scratch } from '../support/team.js';
import { follow, pageOf } from './follow.js';

const sectionOf = (name, heading) =>
  pageOf(name)
    .split(/^## /m)
    .find((text) => text.startsWith(heading));

function inFreshClone() {
  const cwd = scratch();
  for (const folder of ['fixtures/sample', 'fixtures/tutorial'])
    cpSync(inProject(folder), join(cwd, folder), { recursive: true });
  return { cwd, env: { XDG_CONFIG_HOME: join(cwd, 'config') } };
}

test("the tutorial's commands work, and print what it says", async () => {
  expect(await follow(pageOf('tutorial'), inFreshClone())).toContain('Signed out');
});

test('the guide to production and back works, and prints what it says', async () => {
  const guide = sectionOf('tutorial', 'Serve a master') + sectionOf('releases', 'From a publish to production');
  expect(await follow(guide, inFreshClone())).toContain('Removed hotfix');
});
