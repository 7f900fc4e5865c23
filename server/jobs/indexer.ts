import type { Files } from '../../client-sdk/index.ts';
import { ahead } from '../ahead.ts';
import type { Batch } from '../storage/versions.ts';
import { Turns } from '../turns.ts';
import type { Jobs } from './jobs.ts';

export interface ParsedBatch extends Batch {
  /** The index's term for each object's id. */
  declared: Int32Array;
}

const BATCH_BYTES = 1024 * 1024;
/** A thread is slow until it has compiled the engine, so each further one is worth starting only after so many batches. */
const BATCHES_A_THREAD = 30;

/** Parses a stream of files on several threads at once, in order, and holds only a few batches at a time. */
export function parseInBatches(jobs: Jobs, files: Files): AsyncGenerator<ParsedBatch> {
  const turns = new Turns();
  let count = 0;
  return ahead(batchesOf(files), 2 * jobs.width, (batch) => {
    const threads = Math.min(jobs.width, Math.ceil(++count / BATCHES_A_THREAD));
    const parse = async () => ({ files: batch, ...(await jobs.run('parse', batch, { isHeavy: true })) });
    return turns.take(`${count % threads}`, parse);
  });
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
