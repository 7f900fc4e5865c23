import { createRequire } from 'node:module';
import { MessageChannel, Worker } from 'node:worker_threads';
import { hasCode } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { GitReader } from '../storage/git/reader.ts';
import { type BlobChannel, type JobMessage, type ThreadResult, toThreadResult, unwrap } from './messages.ts';

const WORKER_FILE = createRequire(import.meta.url).resolve('#worker');

/** One worker thread, which runs one job at a time. */
export class Thread {
  isAlive = true;
  readonly #worker: Worker;
  #job: { reader: GitReader | undefined; settle(answer: ThreadResult<unknown>): void } | undefined;

  constructor() {
    const { port1: ours, port2: port } = new MessageChannel();
    const channel: BlobChannel = { port, signal: new Int32Array(new SharedArrayBuffer(4)) };
    this.#worker = new Worker(WORKER_FILE, {
      workerData: channel,
      transferList: [port],
      // A parsed file is short-lived, so half of V8's usual young generation is enough.
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    });
    this.#worker.on('message', (answer) => this.#job?.settle(answer));
    this.#worker.on(
      'error',
      (error) => void this.stop(hasCode(error, 'ERR_WORKER_OUT_OF_MEMORY') ? outOfMemory() : error),
    );
    this.#worker.on('exit', () => void this.stop());
    ours.on('message', async (hash: string) => {
      ours.postMessage(await toThreadResult(() => this.#read(hash)));
      Atomics.store(channel.signal, 0, 1);
      Atomics.notify(channel.signal, 0);
    });
  }

  async run(message: JobMessage, reader: GitReader | undefined): Promise<unknown> {
    const answer = await new Promise<ThreadResult<unknown>>((settle) => {
      this.#job = { reader, settle };
      this.#worker.postMessage(message);
    });
    this.#job = undefined;
    return unwrap(answer);
  }

  /** Ends the thread, and fails its running job if there is one. */
  async stop(error: Error = new Error('A worker thread ended')): Promise<void> {
    this.isAlive = false;
    this.#job?.settle({ error });
    await this.#worker.terminate();
  }

  async #read(hash: string): Promise<Uint8Array> {
    if (!this.#job?.reader) throw new Error(`A job asked for the object ${hash}, but was given no git reader`);
    // A copy is sent, since posting a view would clone its whole underlying buffer.
    return new Uint8Array(await this.#job.reader.read(hash));
  }
}

function outOfMemory(): MudError {
  return new MudError(
    'input/out-of-memory',
    'This needs more memory than the server has.',
    'Do it in smaller steps, or ask an administrator to raise --max-old-space-size.',
  );
}
