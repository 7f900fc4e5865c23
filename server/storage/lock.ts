import { lstatSync, rmSync } from 'node:fs';
import { lockSync } from 'proper-lockfile';
import { hasCode, holderText, type Lock, type LockHolder, momentInUtc } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { HolderRecord } from './state/holders.ts';

export type Applicant = Pick<LockHolder, 'user' | 'purpose' | 'checkout'>;

/** The lock in the hands of one piece of work. */
export interface Hold {
  /** Throws if the lock has been broken since. */
  assertHeld(): void;
  /** `keep` makes it a lease, `release` frees it, and `restore` leaves it as the work found it. The first call counts. */
  end(how: 'keep' | 'release' | 'restore'): void;
}

export interface LockOptions {
  /** What is locked, for messages. */
  title: string;
  branch: string;
  path: string;
  holder: HolderRecord;
  leaseTime: number;
  onChange(lock: Lock): void;
  onTrouble(error: unknown): void;
}

interface Tenure {
  holder: LockHolder;
  /** Whether work is running under it. A lease cannot end meanwhile. */
  isInUse: boolean;
  unlock(): void;
}

interface Waiter {
  holder: LockHolder;
  settle(outcome: Hold | Error): void;
}

/** Only a lease or an administrator ends a lock. Age alone never does, so one that something else made is honoured. */
const NEVER_STALE = Number.MAX_SAFE_INTEGER;
const TOUCH_EVERY = 10_000;
const LOOK_EVERY = 250;

/** A branch's `.lck`, with its holder, lease and queue. It orders people; the data is protected by git's compare-and-swap. */
export class BranchLock {
  readonly #options: LockOptions;
  readonly #queue: Waiter[] = [];
  #tenure: Tenure | undefined;
  #timer: NodeJS.Timeout | undefined;
  #announced = '';
  #refusal: MudError | undefined;

  /** A `.lck` with a recorded holder is the last server's. Of those, a lease goes on; any other died with its work. */
  constructor(options: LockOptions) {
    this.#options = options;
    const last = options.holder.get();
    if (!last) return;
    rmSync(options.path, { recursive: true, force: true });
    if (last.expires) this.#tenure = this.#lock(last);
    else this.#forgetHolder();
    this.#advance();
  }

  get state(): Lock {
    return { holder: this.#tenure?.holder ?? this.#stranger() ?? null, queue: this.#queue.map(({ holder }) => holder) };
  }

  /** Queues for up to `seconds`. The holder of a lease passes the queue. Waiting for maintenance is never refused. */
  acquire(applicant: Applicant, seconds: number, signal?: AbortSignal): Promise<Hold> {
    return new Promise((resolve, reject) => {
      if (this.#refusal) throw this.#refusal;
      signal?.throwIfAborted();
      const giveUp = () => {
        if (this.#tenure?.holder.purpose === 'maintenance') timer = setTimeout(giveUp, LOOK_EVERY);
        else leave(this.#busy());
      };
      const leave = (reason: Error) => {
        waiter.settle(reason);
        this.#advance();
      };
      const abort = () => leave(signal?.reason);
      const waiter: Waiter = {
        holder: { ...applicant, since: new Date().toISOString() },
        settle: (outcome) => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', abort);
          this.#queue.splice(this.#queue.indexOf(waiter), 1);
          outcome instanceof Error ? reject(outcome) : resolve(outcome);
        },
      };
      let timer = setTimeout(giveUp, seconds * 1000);
      signal?.addEventListener('abort', abort);
      this.#queue.push(waiter);
      this.#advance();
    });
  }

  /** Activity in a checkout starts its lease anew. */
  renew(checkout: string): void {
    const tenure = this.#leaseOf(checkout);
    if (!tenure) return;
    this.#lease(tenure);
    this.#advance();
  }

  /** Returns whether the checkout held a lease. */
  endLease(checkout: string): boolean {
    if (!this.#leaseOf(checkout)) return false;
    this.#unlock();
    this.#advance();
    return true;
  }

  /** Returns the lock as it was. */
  break(): Lock {
    const { state } = this;
    this.#unlock();
    rmSync(this.#options.path, { recursive: true, force: true });
    this.#advance();
    return state;
  }

  /** Sends away all who wait or come. Work under way goes on. */
  turnAway(refusal: MudError): void {
    this.#refusal = refusal;
    for (const waiter of [...this.#queue]) waiter.settle(refusal);
  }

  /** Removes the `.lck`, and leaves the record of a lease for the next server. */
  close(): void {
    clearTimeout(this.#timer);
    this.#tenure?.unlock();
    this.#tenure = undefined;
  }

  /** Every change ends here: it ends a lease that is over, serves the queue, and tells of the result. */
  #advance(): void {
    const left = this.#leaseLeft();
    if (left !== undefined && left <= 0) this.#unlock();
    for (let next = this.#next(); next; next = this.#next()) next.settle(this.#grant(next.holder));
    clearTimeout(this.#timer);
    const pause = this.#leaseLeft() ?? (!this.#tenure && this.#queue.length > 0 ? LOOK_EVERY : undefined);
    if (pause !== undefined) this.#timer = setTimeout(() => this.#advance(), pause).unref();
    const { state } = this;
    if (JSON.stringify(state) !== this.#announced) this.#options.onChange(state);
    this.#announced = JSON.stringify(state);
  }

  /** In milliseconds. A lease does not run out while a request is using the lock. */
  #leaseLeft(): number | undefined {
    return this.#tenure?.isInUse === false ? Date.parse(this.#tenure.holder.expires ?? '') - Date.now() : undefined;
  }

  #next(): Waiter | undefined {
    if (this.#tenure) return this.#queue.find(({ holder }) => this.#leaseOf(holder.checkout));
    return this.#queue.length > 0 && !this.#stranger() ? this.#queue[0] : undefined;
  }

  #grant(applicant: LockHolder): Hold | Error {
    const wasLease = this.#tenure !== undefined;
    try {
      this.#tenure ??= this.#lock({ ...applicant, since: new Date().toISOString() });
    } catch (error) {
      return hasCode(error, 'ELOCKED') ? this.#busy() : (error as Error);
    }
    const tenure = this.#tenure;
    tenure.isInUse = true;
    let hasEnded = false;
    return {
      assertHeld: () => {
        if (this.#tenure === tenure) return;
        throw new MudError(
          'busy/lock-broken',
          'The lock was broken while this was under way.',
          'Try again. Your work is safe.',
        );
      },
      end: (how) => {
        if (hasEnded || this.#tenure !== tenure) return;
        hasEnded = true;
        tenure.isInUse = false;
        if (how === 'keep' || (how === 'restore' && wasLease)) this.#lease(tenure);
        else this.#unlock();
        this.#advance();
      },
    };
  }

  /** The holder is recorded first, so that no crash leaves a `.lck` of ours that looks like a stranger's. */
  #lock(holder: LockHolder): Tenure {
    const { path } = this.#options;
    this.#options.holder.set(holder);
    const onCompromised = (error: Error) => {
      this.#options.onTrouble(error);
      if (this.#tenure !== tenure) return;
      // Deleting the file by hand breaks the lock. If it was only touched, the holder keeps it.
      tenure.unlock = () => rmSync(path, { recursive: true, force: true });
      if (lstatSync(path, { throwIfNoEntry: false })) return;
      this.#unlock();
      this.#advance();
    };
    const tenure: Tenure = { holder, isInUse: false, unlock: () => {} };
    try {
      const options = { lockfilePath: path, realpath: false, stale: NEVER_STALE, update: TOUCH_EVERY, onCompromised };
      tenure.unlock = lockSync(path, options);
      return tenure;
    } catch (error) {
      this.#forgetHolder();
      throw error;
    }
  }

  #unlock(): void {
    const tenure = this.#tenure;
    if (!tenure) return;
    this.#tenure = undefined;
    this.#regardless(() => tenure.unlock());
    this.#forgetHolder();
  }

  #lease(tenure: Tenure): void {
    const { holder, leaseTime } = this.#options;
    tenure.holder = { ...tenure.holder, purpose: 'merge', expires: new Date(Date.now() + leaseTime).toISOString() };
    this.#regardless(() => holder.set(tenure.holder));
  }

  #forgetHolder(): void {
    this.#regardless(() => this.#options.holder.clear());
  }

  /** A full disk must not keep the master locked, nor turn a publish that has happened into an error. */
  #regardless(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.#options.onTrouble(error);
    }
  }

  #leaseOf(checkout: string | undefined): Tenure | undefined {
    const tenure = this.#tenure;
    return tenure?.isInUse === false && checkout !== undefined && tenure.holder.checkout === checkout
      ? tenure
      : undefined;
  }

  #stranger(): LockHolder | undefined {
    const stats = lstatSync(this.#options.path, { throwIfNoEntry: false });
    return stats && { user: null, purpose: 'unknown', since: stats.mtime.toISOString() };
  }

  #busy(): MudError {
    const { holder } = this.state;
    return new MudError(
      'busy/locked',
      `${this.#options.title} is locked${holder ? ` by ${holderText(holder, momentInUtc)}` : ''}.`,
      'Try again later. An administrator can break the lock.',
      { branch: this.#options.branch, holder },
    );
  }
}
