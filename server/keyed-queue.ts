import pLimit, { type LimitFunction } from 'p-limit';
import { remembered } from '../merge-engine/basics.ts';

/** A queue for each key, which runs one task at a time. */
export class KeyedQueue {
  readonly #queues = new Map<string, LimitFunction>();

  run<T>(key: string, task: () => Promise<T>): Promise<T> {
    const queue = remembered(this.#queues, key, () => pLimit(1));
    return queue(() => task().finally(() => queue.pendingCount === 0 && this.#queues.delete(key)));
  }
}
