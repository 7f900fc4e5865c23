import { MAIN, trace } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { refOf } from './git/refs.ts';
import type { BranchLock, LockHandle, LockRequester } from './lock.ts';
import type { Versions } from './versions.ts';

export interface LockWait {
  seconds: number;
  signal?: AbortSignal | undefined;
}

/** A branch as it is served: its newest version, and its lock. */
export class Branch {
  readonly master: string;
  readonly name: string;
  readonly lock: BranchLock;
  readonly versions: Versions;
  readonly #afterWork: () => void;

  constructor(master: string, name: string, versions: Versions, lock: BranchLock, afterWork: () => void) {
    this.master = master;
    this.name = name;
    this.lock = lock;
    this.versions = versions;
    this.#afterWork = afterWork;
  }

  get head(): number {
    const head = this.versions.refs.get(refOf('branch', this.name));
    if (head === undefined) throw removedBranch(this.name);
    return head;
  }

  /** Runs work under the lock, after catching up with git. The lock is left as it was, unless `work` ends it. */
  async locked<T>(
    requester: LockRequester,
    { seconds, signal }: LockWait,
    work: (handle: LockHandle) => Promise<T>,
  ): Promise<T> {
    const handle = await this.lock.acquire(requester, seconds, signal);
    try {
      trace.publish('server: locked');
      await this.versions.catchUp();
      return await work(handle);
    } finally {
      handle.end('restore');
      this.#afterWork();
    }
  }
}

/** How messages name a branch. Those who use no others know `main` as the master. */
export function branchTitle(master: string, branch: string): string {
  return branch === MAIN ? master : `The branch ${branch} of ${master}`;
}

export function removedBranch(name: string): MudError {
  return new MudError('not-found/branch-removed', `The branch ${name} has been removed.`, 'Choose another branch.', {
    branch: name,
  });
}
