import { startGit } from './commands.ts';
import { pushEnvironment } from './environment.ts';

const LONGEST_SILENCE = 120_000;
const LONGEST_CAUSE = 2000;

/** A line that only tells how far a push has come. */
const PROGRESS = /^(remote: )?([\w ]+: +\d+(% \(|, done|$)|Delta compression using|Total \d+ \(delta)/;

/** Runs a git command against a remote, and resolves with its output. A failure quotes git and the remote. */
export async function runRemoteGit(folder: string, args: string[], stopping: AbortSignal): Promise<string> {
  const { child, ended, stop } = startGit(folder, args, { env: pushEnvironment(folder), stopping });
  child.stdin.end();
  let printed = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    printed += text;
  });
  let stderr = '';
  const silence = setTimeout(() => {
    stderr += `\nThe remote has been silent for ${LONGEST_SILENCE / 1000} s.`;
    stop();
  }, LONGEST_SILENCE);
  child.stderr.on('data', (text) => {
    stderr += text;
    silence.refresh();
  });
  const failure = await ended;
  clearTimeout(silence);
  if (failure) throw new Error(causeIn(stderr) || failure.message);
  return printed;
}

/** The commit of each branch and tag of a remote. */
export async function listRemote(folder: string, url: string, stopping: AbortSignal): Promise<Map<string, string>> {
  const listing = await runRemoteGit(folder, ['ls-remote', '--heads', '--tags', '--', url], stopping);
  // An annotated tag is listed twice: as itself, and then as its commit.
  return new Map([...listing.matchAll(/^(\w+)\t([^\s^]+)/gm)].map(([, commit = '', ref = '']) => [ref, commit]));
}

function causeIn(stderr: string): string {
  const lines = stderr.split(/[\r\n]+/).map((line) => line.trim());
  const cause = lines.filter((line) => line && !PROGRESS.test(line)).join('\n');
  return cause.replace(/\/\/[^/\s]*@/g, '//***@').slice(-LONGEST_CAUSE);
}
