/** The entry point of a worker thread. All parsing and merging happens here, so the main thread is free to answer. */
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type BlobChannel, type JobMessage, toThreadResult, unwrap } from './messages.ts';
import { JOBS } from './table.ts';
import { VersionCache } from './version-cache.ts';

const { port, signal }: BlobChannel = workerData;

const cache = new VersionCache((hash) => {
  Atomics.store(signal, 0, 0);
  port.postMessage(hash);
  for (;;) {
    Atomics.wait(signal, 0, 0);
    const answer = receiveMessageOnPort(port);
    if (answer) return unwrap<Uint8Array>(answer.message);
  }
});

parentPort?.on('message', async ({ name, input, folder, storeId }: JobMessage) => {
  const job: (input: never, cache: VersionCache) => unknown = JOBS[name];
  cache.selectMaster(folder, storeId);
  parentPort?.postMessage(await toThreadResult(() => job(input as never, cache)));
  cache.releaseAfterJob();
});
