import { LRUCache } from 'lru-cache';
import pMap from 'p-map';
import { gzipFiles } from '../../../client-sdk/index.ts';
import type { CheckoutDelivery } from '../../jobs/delivery.ts';
import type { GitReader } from '../../storage/git/reader.ts';

type Run = [path: string, hash: string][];

const MOST_KEPT_BYTES = 16 * 1024 * 1024;
const LONGEST_RUN = 64;
const RUNS_AT_ONCE = 4;

/**
 * Subsets as they are sent, in runs of files that are kept compressed. A team checks out nearly the same files again
 * and again, and only the runs that have changed are read and compressed anew.
 */
export class SubsetCache {
  readonly #kept = new LRUCache<string, Buffer>({
    maxSize: MOST_KEPT_BYTES,
    sizeCalculation: ({ length }, key) => length + key.length,
  });

  /** A subset's files, as one gzip member for each run. */
  of({ hashes, written }: Pick<CheckoutDelivery, 'hashes' | 'written'>, reader: GitReader): Promise<Buffer[]> {
    const cuts = new Map(written.map(({ path, bytes }) => [path, bytes]));
    const read = async ([path, hash]: Run[number]) => ({
      path,
      part: 'original',
      bytes: cuts.get(path) ?? (await reader.read(hash)),
    });
    const memberFor = async (run: Run) => {
      const key = JSON.stringify(run);
      // A copy is kept, since zlib gives a view into a larger buffer.
      const member = this.#kept.get(key) ?? Buffer.from(await gzipFiles(await Promise.all(run.map(read))));
      this.#kept.set(key, member);
      return member;
    };
    return pMap(runsOf(hashes), memberFor, { concurrency: RUNS_AT_ONCE });
  }
}

/** Splits files into runs. One hash in sixteen ends a run, so a file that is added or deleted shifts no other run. */
function* runsOf(hashes: CheckoutDelivery['hashes']): Generator<Run> {
  let run: Run = [];
  for (const path of Object.keys(hashes).sort()) {
    const hash = hashes[path];
    if (!hash) continue;
    if (run.push([path, hash]) < LONGEST_RUN && !hash.startsWith('0')) continue;
    yield run;
    run = [];
  }
  if (run.length > 0) yield run;
}
