import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Repository } from '../../merge-engine/index.ts';
import { FileOnDisk, hashesOf } from '../folder/file-on-disk.ts';

/** A thread takes as long to start as a few thousand files take to read. */
const FILES_A_THREAD = 5000;
const MOST_THREADS = 4;

/** Comparing folders is mostly opening their files, so large ones are hashed on several threads beforehand. */
export async function hashAhead(...repositories: Repository[]): Promise<void> {
  const files = repositories
    .flatMap(({ snapshot }) => snapshot.paths().map((path) => snapshot.file(path)?.source))
    .filter((source) => source instanceof FileOnDisk);
  const threads = Math.min(availableParallelism(), MOST_THREADS, Math.floor(files.length / FILES_A_THREAD));
  if (threads < 2) return;
  const size = Math.ceil(files.length / threads);
  const [own = [], ...others] = Array.from({ length: threads }, (_, place) =>
    files.slice(place * size, (place + 1) * size).map(({ origin }) => origin),
  );
  const replies = others.map((workerData) =>
    once(new Worker(join(import.meta.dirname, 'hash-worker.cjs'), { workerData }), 'message'),
  );
  const hashes = [hashesOf(own), ...(await Promise.all(replies)).map(([reply]) => reply)].flat();
  for (const [place, file] of files.entries()) file.knownHash = hashes[place];
}
