import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { commandFile } from './commands.js';

/** The environment in which a command is interfered with. See `at-step.js`. */
export function atStep(interference) {
  return { NODE_OPTIONS: `--import=${new URL('at-step.js', import.meta.url)}`, AT_STEP: JSON.stringify(interference) };
}

/** Starts the built server as a process of its own, behind the words of `prefix`. Resolves when it is ready. */
export async function spawnServer(shared, { port = 0, env, prefix = [] } = {}) {
  const [command, ...args] = [
    ...prefix,
    process.execPath,
    commandFile('mud-server'),
    'serve',
    shared,
    '--port',
    String(port),
    '--json',
  ];
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-10_000);
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), ended.then(() => [null])]);
  const { url, error } = JSON.parse(line ?? '{}');
  if (!url) throw new Error(`The server did not start: ${error?.message ?? log}`);
  const close = () => {
    child.kill('SIGKILL');
    return ended;
  };
  return { url, pid: child.pid, ended, close };
}
