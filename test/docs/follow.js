/** Does what a page of the manual says. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { inProject } from '../support/commands.js';
import { spawnServer } from '../support/server-process.js';
import { run } from '../support/team.js';

const ORACLE_TOOLS = ['validaterpd', 'datamodel'];
/** What a command says when it exits with 1. */
const NEEDS_A_PERSON = /Nothing was (published|imported|picked)|The copy differs/;

export const pageOf = (name) => readFileSync(inProject(`docs/${name}.md`), 'utf8');

/**
 * Runs the commands of a text, saves its files, and looks for what it says they print. Gives what the last one printed.
 * `before` is called with each command, for what the reader does by hand, and may give more of its environment.
 */
export async function follow(manual, { cwd, env, before }) {
  const blocks = [...manual.matchAll(/^```(\w+) ?(\S*)\n(.*?)\n```$/gms)];
  let [printed, token, server] = [''];
  for (const [, kind, file, body] of blocks) {
    if (file) {
      writeFileSync(join(cwd, file), body);
      continue;
    }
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
      const { code, text } = await run(command, typed, { cwd, env: { ...env, ...(await before?.(line)) } });
      expect(code, `${line}\n${text}`).toBe(NEEDS_A_PERSON.test(text) ? 1 : 0);
      expect(text, line).not.toMatch(/^\s*warning\b/im);
      token = /mud_\S+/.exec(text)?.[0] ?? token;
      printed = text;
    }
  }
  return printed;
}
