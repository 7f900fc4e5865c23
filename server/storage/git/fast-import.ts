import type { FileChanges } from '../../../merge-engine/index.ts';
import { type GitProcess, gitFailure, startGit } from './commands.ts';
import { type CommitHeader, wordsOf } from './objects.ts';

/** fast-import wants a branch to build on. It is reset before the end, and so never written. */
const SCRATCH = 'refs/mud/scratch';

/** Streams one commit of any size through `git fast-import`, into a new pack. */
export class FastImport {
  readonly #git: GitProcess;

  constructor(folder: string, header: CommitHeader) {
    const { signature, text } = wordsOf(header);
    const commands = [
      `commit ${SCRATCH}\nmark :1\ncommitter ${signature}\n`,
      `data ${Buffer.byteLength(text)}\n${text}`,
      ...header.parents.map((parent, place) => `${place === 0 ? 'from' : 'merge'} ${parent}\n`),
    ];
    // With --done, git refuses a stream that is cut off.
    this.#git = startGit(folder, ['fast-import', '--quiet', '--depth=0', '--done']);
    this.#git.child.stdin.write(commands.join(''));
  }

  /** Resolves when git has taken them in. */
  async write(changes: FileChanges): Promise<void> {
    const { child, ended } = this.#git;
    const parts = [...changes].flatMap(([path, bytes]) =>
      bytes ? [Buffer.from(`M 100644 inline ${path}\ndata ${bytes.length}\n`), bytes] : Buffer.from(`D ${path}\n`),
    );
    const broke = await new Promise((resolve) => child.stdin.write(Buffer.concat(parts), resolve));
    if (broke) throw (await ended) ?? gitFailure('fast-import', 'it ended early.');
  }

  /** Resolves with the commit's id, once its pack is on disk. */
  async finish(): Promise<string> {
    const { child, ended } = this.#git;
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
    this.#git.stop();
    await this.#git.ended;
  }
}
