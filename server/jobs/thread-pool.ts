import { remembered } from '../../merge-engine/basics.ts';
import { Thread } from './thread.ts';

interface Slot {
  thread: Thread;
  isBusy: boolean;
  /** When its last job began. */
  since?: number;
  timer?: NodeJS.Timeout;
}

interface Waiter {
  start(slot: Slot): void;
  /** It has waited long enough for the first thread, and takes any. */
  isImpatient: boolean;
}

interface Limits {
  most: number;
  /** All but so many threads end after `idleTime`, which gives their memory back. */
  kept: number;
  idleTime: number;
  /** The first thread has read and compiled the most, so jobs wait for it: until they, or its job, are this old. */
  patience?: number;
}

/** Up to so many threads, and a queue for them. */
export class ThreadPool {
  readonly #limits: Limits;
  /** The queues take turns, so that the page's question does not wait for fifty refreshes. None is empty. */
  readonly #queues = new Map<string, Waiter[]>();
  #slots: Slot[] = [];

  constructor(limits: Limits) {
    this.#limits = limits;
    for (let count = 0; count < limits.kept; count++) this.#slots.push({ thread: new Thread(), isBusy: false });
  }

  get load(): { running: number; waiting: number } {
    return {
      running: this.#slots.filter(({ isBusy }) => isBusy).length,
      waiting: [...this.#queues.values()].flat().length,
    };
  }

  async use<T>(queue: string, work: (thread: Thread) => Promise<T>): Promise<T> {
    const { kept, idleTime } = this.#limits;
    const slot = await this.#waitIn(queue);
    try {
      return await work(slot.thread);
    } finally {
      slot.isBusy = false;
      if (this.#slots.indexOf(slot) >= kept) slot.timer = setTimeout(() => void slot.thread.stop(), idleTime).unref();
      this.#serve();
    }
  }

  async stopIdle(): Promise<void> {
    await Promise.all(this.#slots.filter(({ isBusy }) => !isBusy).map(({ thread }) => thread.stop()));
  }

  async close(): Promise<void> {
    await Promise.all(this.#slots.map(({ thread }) => thread.stop()));
  }

  #waitIn(queue: string): Promise<Slot> {
    const [first] = this.#slots;
    const busyFor = first?.isBusy ? performance.now() - (first.since ?? 0) : 0;
    const patience = (this.#limits.patience ?? 0) - busyFor;
    return new Promise((resolve) => {
      const takeAny = () => {
        waiter.isImpatient = true;
        this.#serve();
      };
      const timer = patience > 0 ? setTimeout(takeAny, patience) : undefined;
      const waiter: Waiter = {
        isImpatient: !timer,
        start(slot) {
          clearTimeout(timer);
          resolve(slot);
        },
      };
      remembered(this.#queues, queue, () => []).push(waiter);
      this.#serve();
    });
  }

  #serve(): void {
    for (const [queue, waiting] of this.#queues) {
      const slot = this.#take(waiting[0]?.isImpatient ? this.#limits.most : 1);
      if (!slot) continue;
      waiting.shift()?.start(slot);
      this.#queues.delete(queue);
      if (waiting.length > 0) this.#queues.set(queue, waiting);
    }
  }

  /** One of the first so many threads. */
  #take(among: number): Slot | undefined {
    this.#slots = this.#slots.filter(({ thread, isBusy }) => thread.isAlive || isBusy);
    if (this.#slots.length < among && this.#slots.every(({ isBusy }) => isBusy))
      this.#slots.push({ thread: new Thread(), isBusy: false });
    const slot = this.#slots.slice(0, among).find(({ isBusy }) => !isBusy);
    clearTimeout(slot?.timer);
    return slot && Object.assign(slot, { isBusy: true, since: performance.now() });
  }
}
