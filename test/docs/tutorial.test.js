import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inProject } from '../support/commands.js';
import { spawnServer } from '../support/server-process.js';
import { run, scratch } from '../support/team.js';

const ORACLE_TOOLS = ['validaterpd', 'datamodel'];

const pageOf = (name) => readFileSync(inProject(`docs/${name}.md`), 'utf8');
const sectionOf = (name, heading) =>
  pageOf(name)
    .split(/^## /m)
    .find((text) => text.startsWith(heading));

/** Runs the commands of a text, and looks for what it says they print. Gives what the last one printed. */
async function follow(manual) {
  const cwd = scratch();
  for (const folder of ['fixtures/sample', 'fixtures/tutorial'])
    cpSync(inProject(folder), join(cwd, folder), { recursive: true });
  const blocks = [...manual.matchAll(/^```(\w+)\n(.*?)\n```$/gms)];
  let [printed, token, server] = [''];
  for (const [, kind, body] of blocks) {
    for (const line of body.split('\n')) {
      if (kind === 'text') {
        expect(printed).toContain(line);
        continue;
      }
      const [command, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
      if (ORACLE_TOOLS.includes(command)) continue;
      if (args[0] === 'serve') {
        server = await spawnServer(join(cwd, args[1]));
        onTestFinished(server.close);
        continue;
      }
      // The reader types the last token that was printed, and has the usual port.
      const typed = args[0] === 'login' ? ['login', server.url, '--token', token] : args;
      const { code, text } = await run(command, typed, { cwd, env: { XDG_CONFIG_HOME: join(cwd, 'config') } });
      expect(code, `${line}\n${text}`).toBe(text.includes('Nothing was published') ? 1 : 0);
      expect(text, line).not.toMatch(/^\s*warning\b/im);
      token = /mud_\S+/.exec(text)?.[0] ?? token;
      printed = text;
    }
  }
  return printed;
}

test("the tutorial's commands work, and print what it says", async () => {
  expect(await follow(pageOf('tutorial'))).toContain('Signed out');
});

test('the guide to production and back works, and prints what it says', async () => {
  const guide = sectionOf('tutorial', 'Serve a master') + sectionOf('releases', 'From a publish to production');
  expect(await follow(guide)).toContain('Removed hotfix');
});
