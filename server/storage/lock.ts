import { lstatSync } from 'node:fs';
import { lockSync } from 'proper-lockfile';
import { hasCode, holderText, type Lock, type LockHolder, remove, utcTime } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Holders } from './state/holders.ts';

export type LockRequester = Pick<LockHolder, 'user' | 'purpose' | 'checkout'>;

/** One operation's access to the lock. */
export interface LockHandle {
  /** Throws if the lock has been broken since. */
  assertHeld(): void;
  /** Leaves the lock: `keep` as a lease, `release` free, `restore` as the work found it. Only the first call counts. */
  end(how: 'keep' | 'release' | 'restore'): void;
}

interface LockOptions {
  /** What is locked, for messages. */
  title: string;
  master: string;
  branch: string;
  path: string;
  holders: Holders;
  leaseTime: number;
  onChange(lock: Lock): void;
  onError(error: unknown): void;
}

interface HeldLock {
  holder: LockHolder;
  /** Whether work is running under the lock. A lease cannot end meanwhile. */
  isInUse: boolean;
  /** When a lease ends by `performance.now()`, which goes on as it is when the clock is set. */
  deadline: number;
  unlock(): void;
}

interface Waiter {
  holder: LockHolder;
  settle(outcome: LockHandle | Error): void;
}

/** Turns off proper-lockfile's staleness, so that a lock that another program made is honoured however old it is. */
const NEVER_STALE = Number.MAX_SAFE_INTEGER;
const TOUCH_EVERY = 10_000;
const POLL_INTERVAL = 250;

/** What tells one holding of a lock from the next. Another program's has only a time, which that may keep touching. */
function fingerprintOf({ user, purpose, since }: LockHolder): string {
  return purpose === 'unknown' ? purpose : `${user ?? ''} ${since}`;
}

/** A branch's `.lck`, with its holder, lease and queue. It orders people; git's compare-and-swap protects the data. */
export class BranchLock {
  readonly #options: LockOptions;
  readonly #queue: Waiter[] = [];
  #heldLock: HeldLock | undefined;
  #timer: NodeJS.Timeout | undefined;
  #announced = '';
  #refusal: MudError | undefined;

  /** Takes over a `.lck` with a recorded holder from the last server. A lease goes on, and any other lock is freed. */
  constructor(options: LockOptions) {
    this.#options = options;
    const last = options.holders.of(options.master, options.branch);
    if (!last) return;
    remove(options.path);
    if (last.expires) {
      this.#heldLock = this.#lock(last);
      this.#lease(this.#heldLock, Date.parse(last.expires));
    } else this.#forgetHolder();
    this.#advance();
  }

  get state(): Lock {
    const holder = this.#heldLock?.holder ?? this.#foreignHolder() ?? null;
    const queue = this.#queue.map((waiter) => waiter.holder);
    return holder ? { holder, queue, fingerprint: fingerprintOf(holder) } : { holder, queue };
  }

  /** Queues for up to `seconds`. A lease's holder skips the queue. A wait for maintenance never times out. */
  acquire(requester: LockRequester, seconds: number, signal?: AbortSignal): Promise<LockHandle> {
    return new Promise((resolve, reject) => {
      if (this.#refusal) throw this.#refusal;
      signal?.throwIfAborted();
      const giveUp = () => {
        if (this.#heldLock?.holder.purpose === 'maintenance') timer = setTimeout(giveUp, POLL_INTERVAL);
        else leave(this.#lockedError());
      };
      const leave = (reason: Error) => {
        waiter.settle(reason);
        this.#advance();
      };
      const abort = () => leave(signal?.reason);
      const waiter: Waiter = {
        holder: { ...requester, since: new Date().toISOString() },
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

  /** Restarts a checkout's lease, if it has one. */
  renew(checkout: string): void {
    const heldLock = this.#leaseOf(checkout);
    if (!heldLock) return;
    this.#lease(heldLock);
    this.#advance();
  }

  /** Ends a checkout's lease, and returns whether it had one. */
  endLease(checkout: string): boolean {
    if (!this.#leaseOf(checkout)) return false;
    this.#unlock();
    this.#advance();
    return true;
  }

  /** Frees the lock whoever holds it, and returns its state from before. */
  break(): Lock {
    const { state } = this;
    this.#unlock();
    remove(this.#options.path);
    this.#advance();
    return state;
  }

  /** Refuses all waiting and future requests for the lock. Work under way goes on. */
  refuseAll(refusal: MudError): void {
    this.#refusal = refusal;
    for (const waiter of [...this.#queue]) waiter.settle(refusal);
  }

  /** Removes the `.lck`, and leaves the record of a lease for the next server. */
  close(): void {
    clearTimeout(this.#timer);
    this.#heldLock?.unlock();
    this.#heldLock = undefined;
  }

  /** Ends an expired lease, serves the queue, and announces the new state. Every change to the lock calls it. */
  #advance(): void {
    const left = this.#leaseLeft();
    if (left !== undefined && left <= 0) this.#unlock();
    for (let next = this.#next(); next; next = this.#next()) next.settle(this.#grant(next.holder));
    clearTimeout(this.#timer);
    const pause = this.#leaseLeft() ?? (!this.#heldLock && this.#queue.length > 0 ? POLL_INTERVAL : undefined);
    if (pause !== undefined) this.#timer = setTimeout(() => this.#advance(), pause).unref();
    const { state } = this;
    if (JSON.stringify(state) !== this.#announced) this.#options.onChange(state);
    this.#announced = JSON.stringify(state);
  }

  /** The milliseconds left of the lease. Undefined while a request uses the lock, since a lease cannot end then. */
  #leaseLeft(): number | undefined {
    if (this.#heldLock?.isInUse !== false) return undefined;
    // Only the clock counts the time for which the machine was suspended.
    const { deadline, holder } = this.#heldLock;
    return Math.min(deadline - performance.now(), Date.parse(holder.expires ?? '') - Date.now());
  }

  #next(): Waiter | undefined {
    if (this.#heldLock) return this.#queue.find(({ holder }) => this.#leaseOf(holder.checkout));
    return this.#queue.length > 0 && !this.#foreignHolder() ? this.#queue[0] : undefined;
  }

  #grant(requester: LockHolder): LockHandle | Error {
    const wasLease = this.#heldLock !== undefined;
    try {
      this.#heldLock ??= this.#lock({ ...requester, since: new Date().toISOString() });
    } catch (error) {
      return hasCode(error, 'ELOCKED') ? this.#lockedError() : (error as Error);
    }
    const heldLock = this.#heldLock;
    heldLock.isInUse = true;
    let hasEnded = false;
    return {
      assertHeld: () => {
        if (this.#heldLock === heldLock) return;
        throw new MudError(
          'busy/lock-broken',
          'The lock was broken while this was under way.',
          'Try again. Your work is safe.',
        );
      },
      end: (how) => {
        if (hasEnded || this.#heldLock !== heldLock) return;
        hasEnded = true;
        heldLock.isInUse = false;
        if (how === 'keep' || (how === 'restore' && wasLease)) this.#lease(heldLock);
        else this.#unlock();
        this.#advance();
      },
    };
  }

  /** Makes the `.lck`. The holder is recorded first, so that no crash leaves one that looks like another program's. */
  #lock(holder: LockHolder): HeldLock {
    const { path, holders, master, branch } = this.#options;
    holders.set(master, branch, holder);
    const onCompromised = (error: Error) => {
      this.#options.onError(error);
      if (this.#heldLock !== heldLock) return;
      // Deleting the file by hand breaks the lock. If it was only touched, the holder keeps it.
      heldLock.unlock = () => remove(path);
      if (lstatSync(path, { throwIfNoEntry: false })) return;
      this.#unlock();
      this.#advance();
    };
    const heldLock: HeldLock = { holder, isInUse: false, deadline: 0, unlock: () => {} };
    try {
      const options = { lockfilePath: path, realpath: false, stale: NEVER_STALE, update: TOUCH_EVERY, onCompromised };
      heldLock.unlock = lockSync(path, options);
      return heldLock;
    } catch (error) {
      this.#forgetHolder();
      throw error;
    }
  }

  #unlock(): void {
    const heldLock = this.#heldLock;
    if (!heldLock) return;
    this.#heldLock = undefined;
    this.#logOnFailure(() => heldLock.unlock());
    this.#forgetHolder();
  }

  /** Starts a lease, which ends by `latest` if that is sooner. The clock may have been set back since, or the setting shortened. */
  #lease(heldLock: HeldLock, latest = Number.POSITIVE_INFINITY): void {
    const [{ holders, master, branch, leaseTime }, now] = [this.#options, Date.now()];
    const time = Math.min(latest - now, leaseTime);
    heldLock.deadline = performance.now() + time;
    heldLock.holder = { ...heldLock.holder, purpose: 'merge', expires: new Date(now + time).toISOString() };
    this.#logOnFailure(() => holders.set(master, branch, heldLock.holder));
  }

  #forgetHolder(): void {
    this.#logOnFailure(() => this.#options.holders.remove(this.#options.master, this.#options.branch));
  }

  /** Runs a step and only logs its failure: a full disk must not keep the lock, nor fail a completed publish. */
  #logOnFailure(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.#options.onError(error);
    }
  }

  #leaseOf(checkout: string | undefined): HeldLock | undefined {
    const heldLock = this.#heldLock;
    return heldLock?.isInUse === false && checkout !== undefined && heldLock.holder.checkout === checkout
      ? heldLock
      : undefined;
  }

  /** The unknown holder of a `.lck` that another program made, if there is one. */
  #foreignHolder(): LockHolder | undefined {
    const stats = lstatSync(this.#options.path, { throwIfNoEntry: false });
    return stats && { user: null, purpose: 'unknown', since: stats.mtime.toISOString() };
  }

  #lockedError(): MudError {
    const { holder } = this.state;
    return new MudError(
      'busy/locked',
      `${this.#options.title} is locked${holder ? ` by ${holderText(holder, utcTime)}` : ''}.`,
      'Try again later. An administrator can break the lock.',
      { branch: this.#options.branch, user: holder?.user, purpose: holder?.purpose, since: holder?.since },
    );
  }
}
