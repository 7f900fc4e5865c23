import type { Files } from '../../client-sdk/index.ts';
import type { Batch } from '../storage/versions.ts';
import type { Jobs } from './jobs.ts';

export interface ParsedBatch extends Batch {
  /** The index's term for each object's id. */
  declared: Int32Array;
}

const BATCH_BYTES = 1024 * 1024;
/** A thread is slow until it has compiled the engine, so each further one is worth starting only after so many batches. */
const BATCHES_A_THREAD = 30;

/** Parses a stream of files on several threads at once, in order, and holds only a few batches at a time. */
export async function* parseInBatches(jobs: Jobs, files: Files): AsyncGenerator<ParsedBatch> {
  const running: Promise<ParsedBatch>[] = [];
  let count = 0;
  for await (const batch of batchesOf(files)) {
    const threads = Math.min(jobs.width, Math.ceil(++count / BATCHES_A_THREAD));
    const parse = async () => ({ files: batch, ...(await jobs.run('parse', batch, { isHeavy: true })) });
    const parsed = running.at(-threads)?.then(parse) ?? parse();
    // It is awaited in its turn, and may fail before that.
    parsed.catch(() => {});
    running.push(parsed);
    if (running.length > 2 * threads) yield* running.splice(0, 1);
  }
  yield* running;
}

async function* batchesOf(files: Files): AsyncGenerator<Map<string, Uint8Array | null>> {
  let batch = new Map<string, Uint8Array | null>();
  let size = 0;
  for await (const { path, bytes } of files) {
    batch.set(path, bytes);
    size += (bytes?.length ?? 0) + path.length;
    if (size < BATCH_BYTES) continue;
    yield batch;
    [batch, size] = [new Map(), 0];
  }
  if (batch.size > 0) yield batch;
}
