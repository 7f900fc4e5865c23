import { remembered } from '../../merge-engine/basics.ts';
import { Thread } from './thread.ts';

interface Slot {
  thread: Thread;
  isBusy: boolean;
  timer?: NodeJS.Timeout;
}

/** Up to so many threads, and a queue for them. The same thread is used whenever it is free, since it is the warmest. */
export class ThreadPool {
  readonly #most: number;
  readonly #kept: number;
  readonly #idleTime: number;
  /** The queues take turns, so that the page's question does not wait for fifty refreshes. None is empty. */
  readonly #queues = new Map<string, ((slot: Slot) => void)[]>();
  #slots: Slot[] = [];

  /** All but the first `kept` threads end after `idleTime`, which gives their memory back. */
  constructor({ most, kept, idleTime }: { most: number; kept: number; idleTime: number }) {
    this.#most = most;
    this.#kept = kept;
    this.#idleTime = idleTime;
    for (let count = 0; count < kept; count++) this.#slots.push({ thread: new Thread(), isBusy: false });
  }

  get load(): { running: number; waiting: number } {
    return {
      running: this.#slots.filter(({ isBusy }) => isBusy).length,
      waiting: [...this.#queues.values()].flat().length,
    };
  }

  async use<T>(queue: string, work: (thread: Thread) => Promise<T>): Promise<T> {
    const slot =
      this.#take() ?? (await new Promise<Slot>((resolve) => remembered(this.#queues, queue, () => []).push(resolve)));
    try {
      return await work(slot.thread);
    } finally {
      slot.isBusy = false;
      if (this.#slots.indexOf(slot) >= this.#kept)
        slot.timer = setTimeout(() => void slot.thread.stop(), this.#idleTime).unref();
      this.#serveNext();
    }
  }

  async stopIdle(): Promise<void> {
    await Promise.all(this.#slots.filter(({ isBusy }) => !isBusy).map(({ thread }) => thread.stop()));
  }

  async close(): Promise<void> {
    await Promise.all(this.#slots.map(({ thread }) => thread.stop()));
  }

  #serveNext(): void {
    const [first] = this.#queues;
    const slot = first && this.#take();
    if (!slot) return;
    const [queue, waiting] = first;
    waiting.shift()?.(slot);
    this.#queues.delete(queue);
    if (waiting.length > 0) this.#queues.set(queue, waiting);
  }

  #take(): Slot | undefined {
    this.#slots = this.#slots.filter(({ thread, isBusy }) => thread.isAlive || isBusy);
    if (this.#slots.length < this.#most && this.#slots.every(({ isBusy }) => isBusy))
      this.#slots.push({ thread: new Thread(), isBusy: false });
    const slot = this.#slots.find(({ isBusy }) => !isBusy);
    clearTimeout(slot?.timer);
    return slot && Object.assign(slot, { isBusy: true });
  }
}
