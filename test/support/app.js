import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { commandFile } from './commands.js';

/** The folder of an unzipped package for Windows. With it, the app is started by its launcher, under Wine. */
const { WINDOWS_PACKAGE } = process.env;

/** A path of this machine, as the app's user types it. */
export const asTyped = (path) => (WINDOWS_PACKAGE ? `Z:${path.replaceAll('/', '\\')}` : path);

let starts = 0;

/** Starts `mud app` for a user whose home is `home`. Its output goes to a file, since under Wine no pipe would do. */
export async function startApp(home, more = {}) {
  mkdirSync(home, { recursive: true });
  const [program, ...words] = WINDOWS_PACKAGE
    ? ['wine', 'cmd', '/c', '.\\Start mud.cmd']
    : [process.execPath, commandFile('mud'), 'app'];
  const own = WINDOWS_PACKAGE ? {} : { HOME: home, USERPROFILE: home };
  const env = {
    ...process.env,
    ...own,
    ...more,
    MUD_URL: '',
    MUD_TOKEN: '',
    XDG_CONFIG_HOME: asTyped(join(home, 'config')),
  };
  const log = join(home, `start ${++starts}.log`);
  const output = openSync(log, 'w');
  const child = spawn(program, [...words, '--no-open', '--port', '0', '--json'], {
    cwd: WINDOWS_PACKAGE,
    env,
    stdio: ['ignore', output, output],
  });
  closeSync(output);
  const ended = once(child, 'exit');
  onTestFinished(() => child.kill() && ended);
  await expect.poll(() => readFileSync(log, 'utf8'), { timeout: 60_000 }).toContain('\n');
  const { url: link, wasRunning } = JSON.parse(readFileSync(log, 'utf8'));
  return { link, wasRunning, url: link.replace(/\/folders#.*/, ''), child, ended };
}
