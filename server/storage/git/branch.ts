import { BRANCH, type GitProcess, gitFailure, startGit } from './commands.ts';

/** Moves the branch through one lasting `git update-ref`, since starting a process takes longer than the move. */
export class Branch {
  readonly #folder: string;
  #running: GitProcess | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** One move at a time. It fails unless the branch is at `from`, and git then ends. */
  async move(from: string | undefined, to: string): Promise<void> {
    this.#running ??= this.#start();
    const { child, ended } = this.#running;
    child.stdin.write(`start\nupdate ${BRANCH} ${to} ${from ?? '0'.repeat(40)}\ncommit\n`);
    let printed = '';
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
      printed += chunk;
      if (printed.endsWith('commit: ok\n')) return;
    }
    throw (await ended) ?? gitFailure('update-ref', 'it ended early.');
  }

  /** Ends the process. A later move starts another. */
  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    running?.child.stdin.end();
    await running?.ended;
  }

  #start(): GitProcess {
    const running = startGit(this.#folder, ['update-ref', '--stdin']);
    void running.ended.then(() => {
      if (this.#running === running) this.#running = undefined;
    });
    return running;
  }
}
