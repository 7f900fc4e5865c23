import { type ErrorJson, MudError } from '../../merge-engine/basics.ts';

/** A result or a failure, in a form that can pass between threads. */
export type Answer<T> = { value: T } | { refusal: ErrorJson } | { error: unknown };

export async function answerOf<T>(work: () => T | Promise<T>): Promise<Answer<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof MudError ? { refusal: error.toJSON() } : { error };
  }
}

export function unwrap<T>(answer: Answer<T>): T {
  if ('value' in answer) return answer.value;
  throw 'refusal' in answer ? MudError.from(answer.refusal) : answer.error;
}
