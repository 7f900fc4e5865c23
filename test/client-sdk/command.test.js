import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MUD } from '../../client-sdk/cli/commands/program.ts';
import { MUD_SERVER } from '../../server/cli/program.ts';
import { SAMPLE_FOLDER } from '../support/sample.js';
import { editFolder, precision, run, scratch, Team } from '../support/team.js';

test("a developer's day reads in the model's words", async () => {
  const team = await Team.start();
  const folder = team.newFolder();
  const ben = (...args) => team.mud('ben', '-C', folder, ...args);
  expect((await team.mud('ben', 'checkout', folder, '--project', 'orders')).stdout).toContain('at version 1 of main');
  editFolder(folder, precision(72));
  await team.publish('ana', precision(71), { message: 'Widen it' });

  const column = 'Physical column "Warehouse".""."DW"."Fact_Orders"."DISCOUNT_AMOUNT"';
  expect((await ben('status')).stdout).toContain(column);
  expect((await ben('diff')).stdout).toMatch(/precision.*72/s);
  const stopped = await ben('publish', '-m', '--wider');
  expect(stopped.code).toBe(1);
  expect(stopped.stdout).toMatch(/yours +72\n +master +71 +ana, version 2: "Widen it"/);
  const [, id] = /Next: mud resolve (\w+) --take mine\|master/.exec(stopped.stdout);
  expect((await ben('resolve', id, '--take', 'mine')).stdout).toContain('No conflict is open');
  expect((await ben('publish', '-m', '--wider')).stdout).toContain('Published version 3');
  expect((await ben('history')).stdout).toMatch(/3 .* ben +Orders +--wider\n2 .* ana/);
  const { stdout: shown } = await ben('show', 3);
  expect(shown).toContain(column);
  expect(shown).not.toMatch(/<\w|m[\da-f]{8}-/);
});

test('a login is kept for its owner alone, and outside the checkout', async () => {
  const team = await Team.start();
  const [env, folder] = [{ XDG_CONFIG_HOME: team.newFolder() }, team.newFolder()];
  expect((await run('mud', ['history'], { env })).code).toBe(4);
  expect((await run('mud', ['login', team.url, '--token', team.tokens.ana], { env })).stdout).toContain('as ana');
  expect((await run('mud', ['checkout', folder, '--project', 'Orders'], { env })).code).toBe(0);
  expect(readFileSync(join(folder, '.mud', 'state.json'), 'utf8')).not.toContain(team.tokens.ana);
  if (process.platform !== 'win32')
    expect(statSync(join(env.XDG_CONFIG_HOME, 'mud', 'credentials.json')).mode & 0o077).toBe(0);
});

test('MUD_TOKEN does not go to a server that only a checkout names', async () => {
  const team = await Team.start();
  const { folder } = await team.checkOut('ana');
  const { code, stderr } = await run('mud', ['-C', folder, 'history'], { env: { MUD_TOKEN: team.tokens.ana } });
  expect([code, stderr]).toEqual([4, expect.stringContaining('set MUD_URL and MUD_TOKEN')]);
});

test("another machine's command keeps a checkout on a share busy", async () => {
  const team = await Team.start();
  const checkout = await team.checkOut('ana');
  writeFileSync(join(checkout.folder, '.mud', 'busy'), '99999999 elsewhere');
  await expect(checkout.refresh()).rejects.toThrow('process 99999999 on elsewhere');
});

test('bad input gets its exit code, its cause and a next step, and changes nothing', async () => {
  const team = await Team.start();
  const [folder, binary] = [team.newFolder(), join(team.folder, 'sales.rpd')];
  writeFileSync(binary, '\0');
  const cases = [
    [2, 'does not exist', 'admin', 'master', 'add', 'other', folder],
    [2, 'biserverxmlgen', 'admin', 'master', 'add', 'other', binary],
    [2, 'letters, digits', 'admin', 'master', 'add', '../other', SAMPLE_FOLDER],
    [2, '"Logistics", "Orders"', 'ana', 'checkout', folder, '--project', 'Nothing'],
    [2, 'no logical table called Nothing', 'admin', 'project', 'add', 'New', '--fact', 'Nothing'],
    [2, 'no version 9', 'vic', 'show', 9],
    [2, 'not in a checkout', 'ana', '-C', team.folder, 'status'],
    [2, "Unknown command 'pubish'", 'ana', 'pubish'],
    [4, 'not granted to ana', 'ana', 'checkout', folder, '--project', 'Logistics'],
    [4, 'needs an administrator', 'ana', 'export', folder],
  ];
  for (const [code, cause, ...args] of cases) {
    const result = await team.mud(...args);
    expect(result, args.join(' ')).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(cause) });
    expect(result.stderr).toMatch(/\nNext: /);
    expect(result.stderr).not.toMatch(/\n +at /);
  }
  expect(existsSync(folder)).toBe(false);
  expect(await team.versions()).toHaveLength(1);
});

test('with the server gone, status still works, and the rest exits 5 with one JSON value', async () => {
  const team = await Team.start();
  const { folder } = await team.checkOut('ana', precision(71));
  await team.stop();
  expect(JSON.parse((await team.mud('ana', '-C', folder, 'status', '--json')).stdout).changes).toHaveLength(1);
  const { code, stdout } = await team.mud('ana', '-C', folder, 'publish', '-m', 'Lost?', '--json');
  expect([code, JSON.parse(stdout).error.kind]).toEqual([5, 'unreachable']);
});

test('init makes a directory once, and serve refuses a folder that is none', async () => {
  const shared = join(scratch(), 'shared');
  expect(await run('mud-server', ['serve', shared])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('init'),
  });
  expect((await run('mud-server', ['init', shared, '--admin', 'a b'])).code).toBe(2);
  expect(JSON.parse((await run('mud-server', ['init', shared, '--admin', 'ana', '--json'])).stdout).token).toMatch(
    /^mud_/,
  );
  expect((await run('mud-server', ['init', shared, '--admin', 'ana'])).stderr).toContain('a shared directory already');
});

test('every command has an example of itself, which its help shows', async () => {
  for (const program of [MUD, MUD_SERVER]) {
    for (const { usage, examples } of Object.values(program.sections).flat())
      expect(examples.join('\n'), usage).toMatch(new RegExp(`${program.name} .*${usage.split(' ')[0]}`));
  }
  expect((await run('mud', ['project', 'add', '--help'])).stdout).toMatch(/Examples:\n +mud project add/);
});
