/** The two ways to run git: simple-git for commands, and a child process for streams, which simple-git would buffer. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { simpleGit } from 'simple-git';
import { MudError } from '../../../merge-engine/basics.ts';
import { diskFull } from '../failures.ts';
import { storageEnvironment } from './environment.ts';

/** Git's settings. They are given on each command line, where nobody's own configuration can overrule them. */
const CONFIGURATION = [
  'core.fsync=all',
  'core.fsyncMethod=fsync',
  'core.autocrlf=false',
  'core.ignoreCase=false',
  'core.hooksPath=/dev/null',
  'core.fsmonitor=false',
  'core.compression=1',
  'core.packedGitLimit=128m',
  'core.packedGitWindowSize=32m',
  'fastimport.unpackLimit=0',
  'gc.auto=0',
  'maintenance.auto=false',
];

/** The oldest git that will do: the first with `core.fsync`. */
const OLDEST_GIT = { major: 2, minor: 36 };

/** The error for a failed git command. `detail` is what git printed, or how it ended. */
export function gitFailure(command: string, detail: string): MudError {
  // Git exits with the same code for any failure, so its words must tell. `storageEnvironment` sets the C locale.
  if (/No space left|Out of diskspace|quota exceeded|File too large|died of signal 25/i.test(detail)) return diskFull();
  return new MudError(
    'failed/git-failed',
    `git ${command} failed on the server: ${detail.trim().split('\n')[0]}`,
    'Ask an administrator to run `mud-server verify`.',
    { command },
  );
}

/** Runs a git command, and resolves with its output. Any exit code but 0 is a failure, whatever it printed. */
export async function git(folder: string, args: string[]): Promise<string> {
  const env = storageEnvironment(folder);
  try {
    return await simpleGit({
      baseDir: folder,
      config: CONFIGURATION,
      allowConfig: CONFIGURATION.map((setting) => setting.replace(/=.*/, '')),
      completion: { onClose: true, onExit: false },
      errors: (error, { exitCode, stdErr }) =>
        error ?? (exitCode === 0 ? undefined : Buffer.concat([...stdErr, Buffer.from(`exit code ${exitCode}`)])),
      allowEnvironment: Object.keys(env),
    })
      .env(env)
      .raw(args);
  } catch (error) {
    throw gitFailure(args[0] ?? '', error instanceof Error ? error.message : String(error));
  }
}

export interface GitProcess {
  child: ChildProcessWithoutNullStreams;
  /** Resolves when the process has ended: with the failure, if it failed. */
  ended: Promise<MudError | undefined>;
  /** Kills the process. */
  stop(): void;
}

interface StartOptions {
  env?: NodeJS.ProcessEnv;
  /** A signal that ends git and the programs that it has started. For work in the background. */
  stopping?: AbortSignal | undefined;
}

export function startGit(
  folder: string,
  args: string[],
  { env = storageEnvironment(folder), stopping }: StartOptions = {},
): GitProcess {
  const leadsGroup = stopping !== undefined && process.platform !== 'win32';
  const child = spawn('git', [...CONFIGURATION.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: folder,
    env,
    detached: leadsGroup,
    windowsHide: true,
  });
  if (!child.stderr) {
    // Node then gives no streams, and an error event that would end the server if nobody listened.
    child.on('error', () => {});
    throw gitFailure(args[0] ?? '', 'too many files are open.');
  }
  const stop = () => {
    try {
      if (leadsGroup && child.pid) process.kill(-child.pid);
      else child.kill();
    } catch {
      // It has ended by itself.
    }
    // A program that outlives git, such as ssh, would hold these open, and `ended` with them.
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
  stopping?.addEventListener('abort', stop);
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text) => {
    stderr += text;
  });
  // A write to a git that has ended fails, and `ended` tells why.
  child.stdin.on('error', () => {});
  const ended = new Promise<MudError | undefined>((resolve) => {
    child.on('error', ({ message }) => resolve(gitFailure(args[0] ?? '', message)));
    child.on('close', (code, signal) => {
      const silent = signal === 'SIGXFSZ' ? 'File too large' : `it ended with ${signal ?? code}`;
      resolve(code === 0 ? undefined : gitFailure(args[0] ?? '', stderr || silent));
    });
  });
  void ended.then(() => stopping?.removeEventListener('abort', stop));
  return { child, ended, stop };
}

/** Runs a git command for its exit code alone. `input` is its standard input. */
export async function runGit(
  folder: string,
  args: string[],
  { input = [], ...options }: StartOptions & { input?: Iterable<string> | Readable } = {},
): Promise<void> {
  const { child, ended } = startGit(folder, args, options);
  child.stdout.resume();
  // If the input cannot be read or written, git fails for its lack.
  await pipeline(input, child.stdin).catch(() => {});
  const failure = await ended;
  if (failure) throw failure;
}

/** A git process that is started when it is first needed, and again if it has ended. */
export class PersistentGit<Process extends GitProcess = GitProcess> {
  readonly #start: () => Process;
  #running: Process | undefined;

  constructor(start: () => Process) {
    this.#start = start;
  }

  get(): Process {
    if (this.#running) return this.#running;
    const running = this.#start();
    this.#running = running;
    void running.ended.then(() => {
      if (this.#running === running) this.#running = undefined;
    });
    return running;
  }

  /** Ends the process once it has answered what it was sent. */
  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    running?.child.stdin.end();
    await running?.ended;
  }
}

export async function requireGit(): Promise<void> {
  const { installed, major, minor } = await simpleGit().version();
  if (major > OLDEST_GIT.major || (major === OLDEST_GIT.major && minor >= OLDEST_GIT.minor)) return;
  throw new MudError(
    'input/git-too-old',
    installed ? `git ${major}.${minor} cannot sync a publish to disk.` : 'git is not installed, or not on the PATH.',
    `Install git ${OLDEST_GIT.major}.${OLDEST_GIT.minor} or newer.`,
  );
}
