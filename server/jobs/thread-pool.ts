import { remembered } from '../../merge-engine/basics.ts';
import { Thread } from './thread.ts';

interface Slot {
  thread: Thread;
  /** A thread is `held up` once its job has run for longer than `spillOverAfter`. */
  state: 'idle' | 'busy' | 'held up';
  timer?: NodeJS.Timeout | undefined;
}

interface Limits {
  most: number;
  /** How many threads stay alive. The others end after `idleTime`, which gives their memory back. */
  kept: number;
  idleTime: number;
  /** How long the first thread's job must take before others are used. The first has read and compiled the most. */
  spillOverAfter?: number;
}

const isIdle = ({ state }: Slot) => state === 'idle';

/** A limited number of worker threads, with queues for them. */
export class ThreadPool {
  readonly #limits: Limits;
  /** The non-empty queues. They are served in turn, so the page's question does not wait for fifty refreshes. */
  readonly #queues = new Map<string, ((slot: Slot) => void)[]>();
  #slots: Slot[] = [];

  constructor(limits: Limits) {
    this.#limits = limits;
    for (let count = 0; count < limits.kept; count++) this.#slots.push({ thread: new Thread(), state: 'idle' });
  }

  get load(): { running: number; waiting: number } {
    return {
      running: this.#slots.filter((slot) => !isIdle(slot)).length,
      waiting: [...this.#queues.values()].flat().length,
    };
  }

  async use<T>(queue: string, work: (thread: Thread) => Promise<T>): Promise<T> {
    const { kept, idleTime, spillOverAfter } = this.#limits;
    const slot = await new Promise<Slot>((resolve) => {
      remembered(this.#queues, queue, () => []).push(resolve);
      this.#dispatch();
    });
    const become = (state: Slot['state']) => {
      slot.state = state;
      this.#dispatch();
    };
    const slow = spillOverAfter ? setTimeout(become, spillOverAfter, 'held up') : undefined;
    try {
      return await work(slot.thread);
    } finally {
      clearTimeout(slow);
      if (this.#slots.indexOf(slot) >= kept) slot.timer = setTimeout(() => void slot.thread.stop(), idleTime).unref();
      become('idle');
    }
  }

  async stopIdle(): Promise<void> {
    await Promise.all(this.#slots.filter(isIdle).map(({ thread }) => thread.stop()));
  }

  async close(): Promise<void> {
    await Promise.all(this.#slots.map(({ thread }) => thread.stop()));
  }

  #dispatch(): void {
    for (const [name, waiting] of this.#queues) {
      const slot = this.#takeSlot();
      if (!slot) return;
      waiting.shift()?.(slot);
      // The queue goes to the back, where this loop meets it again.
      this.#queues.delete(name);
      if (waiting.length > 0) this.#queues.set(name, waiting);
    }
  }

  #takeSlot(): Slot | undefined {
    const { most, spillOverAfter } = this.#limits;
    this.#slots = this.#slots.filter((slot) => slot.thread.isAlive || !isIdle(slot));
    if (spillOverAfter && this.#slots[0]?.state === 'busy') return undefined;
    if (this.#slots.length < most && !this.#slots.some(isIdle))
      this.#slots.push({ thread: new Thread(), state: 'idle' });
    const slot = this.#slots.find(isIdle);
    clearTimeout(slot?.timer);
    if (slot) slot.state = 'busy';
    return slot;
  }
}
