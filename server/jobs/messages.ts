/** What the main thread and a worker say to each other. */
import type { MessagePort } from 'node:worker_threads';
import type { JOBS } from './table.ts';
import type { VersionCache } from './version-cache.ts';

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;
export type Job = (input: never, cache: VersionCache) => unknown;

export interface JobMessage {
  name: JobName;
  input: unknown;
  /** The git folder of the master that it is about. */
  folder: string | undefined;
  storeId: string | undefined;
}

/**
 * The engine reads files in the middle of plain function calls. So a worker asks the main thread for a file over
 * `port`, and sleeps on `signal` until the answer is there.
 */
export interface BlobChannel {
  port: MessagePort;
  signal: Int32Array;
}
