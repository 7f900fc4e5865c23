/** What the main thread and a worker say to each other. */
import type { MessagePort } from 'node:worker_threads';
import { type ErrorJson, MudError } from '../../merge-engine/basics.ts';
import { storageFailureOf } from '../storage/failures.ts';
import type { JOBS } from './table.ts';

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface JobMessage {
  name: JobName;
  input: unknown;
  /** The git folder of the master that the job reads. */
  folder: string | undefined;
  storeId: string | undefined;
}

/**
 * How a worker reads a git blob synchronously, as the engine needs: it asks the main thread over `port`, and sleeps on
 * `signal` until the answer is there.
 */
export interface BlobChannel {
  port: MessagePort;
  signal: Int32Array;
}

/** A result or a failure, in a form that can pass between threads. */
export type ThreadResult<T> = { value: T } | { refusal: ErrorJson } | { error: unknown };

export async function toThreadResult<T>(work: () => T | Promise<T>): Promise<ThreadResult<T>> {
  try {
    return { value: await work() };
  } catch (thrown) {
    // An error loses its class and its code on the way.
    const error = storageFailureOf(thrown);
    return error instanceof MudError ? { refusal: error.toJSON() } : { error };
  }
}

export function unwrap<T>(answer: ThreadResult<T>): T {
  if ('value' in answer) return answer.value;
  throw 'refusal' in answer ? MudError.from(answer.refusal) : answer.error;
}
