import { gitFailure, PersistentGit, startGit } from './commands.ts';

/** Without `from` the ref is new, and without `to` it goes. */
export interface RefUpdate {
  ref: string;
  from?: string | undefined;
  to?: string | undefined;
}

const NONE = '0'.repeat(40);

/** Moves refs through one lasting `git update-ref`, since starting a process takes longer than the move. */
export class RefUpdater extends PersistentGit {
  constructor(folder: string) {
    super(() => startGit(folder, ['update-ref', '--stdin']));
  }

  /** One at a time. It fails unless the ref is at `from`, and git then ends. */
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
