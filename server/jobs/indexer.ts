import pLimit from 'p-limit';
import { pMapIterable } from 'p-map';
import type { Files } from '../../client-sdk/index.ts';
import type { Batch } from '../storage/versions.ts';
import type { Jobs } from './jobs.ts';

export interface ParsedBatch extends Batch {
  /** The id hash of each object in the batch. */
  declared: Int32Array;
}

const BATCH_BYTES = 1024 * 1024;
/** How many batches justify one more thread, which is slow until it has compiled the engine. */
const BATCHES_PER_THREAD = 30;

/** Parses a stream of files on several threads at once, in order, and holds only a few batches at a time. */
export function parseInBatches(jobs: Jobs, files: Files): AsyncIterable<ParsedBatch> {
  const threads = pLimit(1);
  const parse = async (batch: Batch['files'], index: number) => {
    threads.concurrency = Math.min(jobs.parallelism, 1 + Math.floor(index / BATCHES_PER_THREAD));
    return { files: batch, ...(await threads(() => jobs.run('parse', batch, { isHeavy: true }))) };
  };
  return pMapIterable(batchesOf(files), parse, { concurrency: 2 * jobs.parallelism });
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
