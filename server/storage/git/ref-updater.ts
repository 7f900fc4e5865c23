import { gitFailure, PersistentGit, startGit } from './commands.ts';

/** A move of a ref between commits. Without `from` the ref is created, and without `to` it is deleted. */
export interface RefUpdate {
  ref: string;
  from?: string | undefined;
  to?: string | undefined;
}

const NONE = '0'.repeat(40);

/** Moves refs through one long-running `git update-ref`, since starting a process takes longer than the move. */
export class RefUpdater extends PersistentGit {
  constructor(folder: string) {
    super(() => startGit(folder, ['update-ref', '--stdin']));
  }

  /** Moves a ref. It fails unless the ref is at `from`, and git then exits. Calls must not overlap. */
  async update({ ref, from = NONE, to = NONE }: RefUpdate): Promise<void> {
    const { child, ended } = this.get();
    child.stdin.write(`start\nupdate ${ref} ${to} ${from}\ncommit\n`);
    let printed = '';
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
      printed += chunk;
      if (printed.endsWith('commit: ok\n')) return;
    }
    throw (await ended) ?? gitFailure('update-ref', 'it ended early.');
  }
}
