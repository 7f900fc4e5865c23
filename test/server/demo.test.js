import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { commandFile } from '../support/commands.js';
import { run } from '../support/team.js';

test('the demo merges, resolves a conflict, plays a review and a rename, and stays up for the commands that it suggests', async () => {
  const demo = spawn(process.execPath, [commandFile('mud-server'), 'demo']);
  onTestFinished(() => demo.kill());
  let shown = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (chunk) => (shown += chunk));
  await expect.poll(() => shown, { timeout: 60_000 }).toContain('Ctrl+C');
  expect(shown).toMatch(
    /ben publishes version 3.*Conflict 1 of 1.*ben publishes version 5.*0\.97.*ben publishes version 6/s,
  );

  const [, MUD_URL, MUD_TOKEN] = /MUD_URL='?([^\s']+).*MUD_TOKEN='?([\w-]+)/.exec(shown);
  const suggested = [...shown.matchAll(/^ +(?:npx )?mud (?!-C)(.*)$/gm)].map(([, line]) =>
    line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')),
  );
  const results = await Promise.all(suggested.map((words) => run('mud', words, { env: { MUD_URL, MUD_TOKEN } })));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0, 0, 0]);
  expect(results[6].stdout).toContain('Dashboard /shared/Sales/_portal/Sales Overview');
  expect(shown).toMatch(/Dashboards that break:\s+Dashboard \S+Sales Overview.*rewrites 3 items/s);
  expect(results[5].stdout).toContain('1 approval for "Orders", from ana');
  expect(results[1].stdout).toContain('0.98 * Revenue - 1.05 * Cost');

  if (process.platform === 'win32') return;
  demo.kill();
  expect(await once(demo, 'exit')).toEqual([0, null]);
  expect(existsSync(/-C "(.*)" watch/.exec(shown)[1])).toBe(false);
});
