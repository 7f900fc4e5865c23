import { MudError } from '../../merge-engine/basics.ts';

/** A result or a failure, in a form that can pass between threads. */
export type Outcome<T> = { value: T } | { refusal: ReturnType<MudError['toJSON']> } | { error: unknown };

export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof MudError ? { refusal: error.toJSON() } : { error };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw 'refusal' in outcome ? MudError.from(outcome.refusal) : outcome.error;
}
