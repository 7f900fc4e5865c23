import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type GitProcess, gitFailure, startGit } from './commands.ts';

export interface CommitHeader {
  parents: string[];
  author: string;
  time: string;
  message: string;
}

/** fast-import wants a branch to build on. It is reset before the end, and so never written. */
const SCRATCH = 'refs/mud/scratch';

/** By then the last publisher has their answer, and the next is seldom here. */
const PAUSE = 25;

/**
 * Streams commits, one at a time and each into a new pack. No ref changes, so until one does, nothing has happened.
 * To start a process takes the longer the more memory the server has, so the next commit's is started ahead.
 */
export class CommitWriter {
  readonly #folder: string;
  #git: GitProcess | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  async begin({ parents, author, time, message }: CommitHeader): Promise<void> {
    clearTimeout(this.#timer);
    if (!this.#isReady()) await this.close();
    const seconds = Math.max(0, Math.floor(Date.parse(time) / 1000));
    const text = `${message.trimEnd()}\n`;
    const header = [
      // From here on, git refuses a stream that is cut off.
      'feature done\n',
      `commit ${SCRATCH}\nmark :1\ncommitter ${author.replace(/[<>\p{Cc}]/gu, '')} <> ${seconds} +0000\n`,
      `data ${Buffer.byteLength(text)}\n${text}`,
      ...parents.map((parent, place) => `${place === 0 ? 'from' : 'merge'} ${parent}\n`),
    ];
    this.#started().child.stdin.write(header.join(''));
  }

  /** Adds, replaces or, for null, deletes files. Resolves when git has taken them in. */
  async write(files: Iterable<readonly [path: string, bytes: Uint8Array | null]>): Promise<void> {
    const { child, ended } = this.#started();
    const parts = [...files].flatMap(([path, bytes]) => {
      if (/["\n]/.test(path)) throw new Error(`${JSON.stringify(path)} would be read as more than a path`);
      return bytes
        ? [Buffer.from(`M 100644 inline ${path}\ndata ${bytes.length}\n`), bytes]
        : Buffer.from(`D ${path}\n`);
    });
    const broke = await new Promise((resolve) => child.stdin.write(Buffer.concat(parts), resolve));
    if (broke) throw (await ended) ?? gitFailure('fast-import', 'it ended early.');
  }

  /** Resolves with the commit's id, once its pack is on disk. */
  async finish(): Promise<string> {
    const { child, ended } = this.#started();
    let printed = '';
    child.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    child.stdin.end(`\nget-mark :1\nreset ${SCRATCH}\n\ndone\n`);
    const failure = await ended;
    this.#git = undefined;
    const id = printed.trim();
    if (failure || !/^[\da-f]{40}$/.test(id)) throw failure ?? gitFailure('fast-import', 'it gave no commit.');
    this.#timer = setTimeout(() => this.#startAhead(), PAUSE).unref();
    return id;
  }

  /** Gives up the commit that has begun. */
  abandon(): Promise<void> {
    return this.#end((git) => git.stop());
  }

  /** Between two commits. Git leaves nothing behind, and a later commit starts another. */
  close(): Promise<void> {
    return this.#end(({ child }) => child.stdin.end());
  }

  async #end(how: (git: GitProcess) => void): Promise<void> {
    clearTimeout(this.#timer);
    const git = this.#git;
    this.#git = undefined;
    if (git) how(git);
    await git?.ended;
  }

  /** A git that waits may have been killed, and someone's `git gc` may have deleted the pack that it has begun. */
  #isReady(): boolean {
    if (this.#git?.child.exitCode !== null || this.#git.child.signalCode !== null) return false;
    return readdirSync(join(this.#folder, 'objects', 'pack')).some((name) => name.startsWith('tmp_pack_'));
  }

  #startAhead(): void {
    try {
      this.#started();
    } catch {
      // The next commit meets the same fault, and has someone to tell.
    }
  }

  #started(): GitProcess {
    this.#git ??= startGit(this.#folder, ['fast-import', '--quiet', '--depth=0']);
    return this.#git;
  }
}
