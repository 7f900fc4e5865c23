import type { FileChanges } from '../../../merge-engine/index.ts';
import { type GitProcess, gitFailure, startGit } from './commands.ts';

export interface CommitHeader {
  parents: string[];
  author: string;
  time: string;
  message: string;
}

/** The branch that fast-import builds on. It is reset before the end, and so never written. */
const SCRATCH = 'refs/mud/scratch';

/** Matches paths with a quote or a line end, which `git fast-import` would interpret, or that `git fsck` refuses. */
const INVALID_PATH = /["\n\0]|(^|\/)(|\.|\.\.|\.git)(\/|$)/i;

/** Streams one commit through `git fast-import`, into a new pack. It moves no ref, so nothing is published yet. */
export class CommitWriter {
  readonly #folder: string;
  readonly #header: CommitHeader;
  #git: GitProcess | undefined;

  constructor(folder: string, header: CommitHeader) {
    this.#folder = folder;
    this.#header = header;
  }

  /** Adds, replaces or deletes files. Resolves when git has taken them in. */
  async write(changes: FileChanges): Promise<void> {
    const commands = Buffer.concat([...changes].flatMap(([path, bytes]) => fileCommand(path, bytes)));
    const { child, ended } = this.#process();
    const broke = await new Promise((resolve) => child.stdin.write(commands, resolve));
    if (broke) throw (await ended) ?? gitFailure('fast-import', 'it ended early.');
  }

  /** Resolves with the commit's id, once its pack is on disk. */
  async finish(): Promise<string> {
    const { child, ended } = this.#process();
    let printed = '';
    child.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    child.stdin.end(`\nget-mark :1\nreset ${SCRATCH}\n\ndone\n`);
    const failure = await ended;
    const id = printed.trim();
    if (failure || !/^[\da-f]{40}$/.test(id)) throw failure ?? gitFailure('fast-import', 'it gave no commit.');
    return id;
  }

  async abandon(): Promise<void> {
    this.#git?.stop();
    await this.#git?.ended;
  }

  #process(): GitProcess {
    if (this.#git) return this.#git;
    const command = commitCommand(this.#header);
    // With --done, git refuses a stream that is cut off.
    this.#git = startGit(this.#folder, ['fast-import', '--quiet', '--depth=0', '--done']);
    this.#git.child.stdin.write(command);
    return this.#git;
  }
}

function commitCommand({ parents, author, time, message }: CommitHeader): string {
  const seconds = Math.max(0, Math.floor(Date.parse(time) / 1000));
  if (Number.isNaN(seconds)) throw new Error(`${JSON.stringify(time)} cannot be the time of a commit`);
  const text = `${message.trimEnd()}\n`;
  return [
    `commit ${SCRATCH}\nmark :1\n`,
    `committer ${author.replace(/[<>\p{Cc}]/gu, '')} <> ${seconds} +0000\n`,
    `data ${Buffer.byteLength(text)}\n${text}`,
    ...parents.map((parent, index) => `${index === 0 ? 'from' : 'merge'} ${parent}\n`),
  ].join('');
}

function fileCommand(path: string, bytes: Uint8Array | null): Uint8Array[] {
  if (INVALID_PATH.test(path)) throw new Error(`${JSON.stringify(path)} cannot be a path in a commit`);
  return bytes ? [Buffer.from(`M 100644 inline ${path}\ndata ${bytes.length}\n`), bytes] : [Buffer.from(`D ${path}\n`)];
}
