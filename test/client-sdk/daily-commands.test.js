import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commandFile } from '../support/commands.js';
import { adding, has, precision, run, Team } from '../support/team.js';

test('help shows what must be given, and a missing command points to its group', async () => {
  const { stdout } = await run('mud', ['--help']);
  expect(stdout).not.toContain('[options]');
  for (const term of ['diff [from] [to]', 'include <object...>', 'project <command>', 'lock [command]'])
    expect(stdout).toContain(`\n  ${term} `);
  expect((await run('mud', ['publish', '--help'])).stdout).toMatch(/^Usage: mud publish -m <text>\n/);
  expect(await run('mud', ['project'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Next: See `mud project --help`.'),
  });
});

test("an administrator decides a deletion that reaches outside, without the developer's folder", async () => {
  const team = await Team.start();
  const checkout = await team.checkOut('ana', (edit) => edit.delete('Dim - Date.Month'));
  const [{ id }] = (await checkout.publish({ message: 'Drop the month' })).conflicts;
  const remote = ['--checkout', checkout.info.id];

  const { stdout } = await team.mud('admin', 'conflicts', ...remote);
  expect(stdout).toMatch(/ana's +deleted/);
  expect(stdout).toContain(`Next: mud resolve ${remote.join(' ')} ${id} --take`);
  expect((await team.mud('ben', 'resolve', ...remote, id, '--take', 'master')).code).toBe(4);
  expect((await team.mud('admin', 'resolve', ...remote, id, '--take', 'mine')).stdout).toContain('Ask ana to repeat');
  expect((await team.mud('ana', '-C', checkout.folder, 'conflicts')).stdout).toContain(`${id}  Logical column`);
  expect((await checkout.publish({ message: 'Drop the month' })).version).toBe(2);
  expect((await team.mud('admin', 'conflicts', '--checkout', 'none')).stderr).toContain('from `mud checkouts`');
});

test("history reads a day or a minute in the zone that it prints them in, far from the server's", async () => {
  const team = await Team.start();
  // At any hour, one of these two has another date than UTC.
  for (const TZ of ['Pacific/Kiritimati', 'Etc/GMT+12']) {
    const history = (...args) => run('mud', ['history', ...args], { env: { ...team.environment('vic'), TZ } });
    const [minute, day] = /(\d{4}-\d\d-\d\d) \d\d:\d\d/.exec((await history()).stdout);
    for (const time of [day, minute])
      expect((await history('--since', time, '--until', time)).stdout, `${TZ} ${time}`).toContain('Import main');
  }
  expect(await team.mud('vic', 'history', '--since', '2026-02-31')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"2026-02-31" is not a date.'),
  });
});

test('a checkout refuses to publish to another master than its own, and discard says to reopen it', async () => {
  const team = await Team.start();
  const { folder } = await team.checkOut('ana', adding('EXTRA'));
  expect(await team.mud('ana', '-C', folder, '--master', 'test', 'publish', '-m', 'Try it')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is a checkout of main, not of test'),
  });
  expect(has(await team.master(), 'EXTRA')).toBe(false);
  expect((await team.mud('ana', '-C', folder, '--master', 'main', 'discard')).stdout).toContain('open it again');
});

test('watch tells once that the master is locked, however often the lease is renewed', async () => {
  const team = await Team.start();
  const [mine, other] = [await team.checkOut('ana', precision(71)), await team.checkOut('ben', precision(72))];
  const watcher = spawn(process.execPath, [commandFile('mud'), '-C', mine.folder, 'watch'], {
    env: { ...process.env, ...team.environment('ana') },
  });
  onTestFinished(() => watcher.kill());
  let told = '';
  watcher.stdout.setEncoding('utf8').on('data', (text) => {
    told += text;
  });
  const until = async (text) => {
    while (!told.includes(text)) await once(watcher.stdout, 'data');
  };

  await until('The master is free.');
  await other.merge();
  await other.merge();
  await other.publish({ message: 'Widen it' });
  await until('Warning: ben changed physical column');
  expect(told.match(/locked by ben/g)).toHaveLength(1);
  expect(told).toContain('ben published version 2: "Widen it"');
});

test('the check of a subset does not miss the fact tables that other projects have', async () => {
  const team = await Team.start();
  const { folder } = await team.checkOut('ana');
  const xudml = join(folder, 'subset.xml');
  await run('mud', ['convert', folder, '--format', 'xudml', '--output', xudml]);
  for (const words of [
    ['-C', folder, 'check'],
    ['check', folder],
    ['check', xudml],
  ])
    expect(JSON.parse((await team.mud('ana', ...words, '--json')).stdout)).toEqual({ findings: [] });
});
