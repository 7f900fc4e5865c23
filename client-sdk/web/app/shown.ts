import { useState } from 'react';

/**
 * Keeps what a person is looking at from changing under the button that acts on it. `shown` follows `newest` as long as
 * `isAlike` says so. Otherwise it stays, and is outdated, until they ask for the newest with `acknowledge`.
 *
 * Give its query `gcTime: 0`, or an answer from an earlier visit would count as what they are looking at.
 */
export function useShown<T>(newest: T, isAlike: (shown: T, newest: T) => boolean) {
  const [held, hold] = useState(newest);
  const isOutdated = !isAlike(held, newest);
  if (!isOutdated && held !== newest) hold(newest);
  return { shown: isOutdated ? held : newest, isOutdated, acknowledge: () => hold(newest) };
}

/** Whether a condition has held at any time since the component appeared. */
export function useHasHeld(condition: boolean): boolean {
  const [hasHeld, setHasHeld] = useState(condition);
  if (condition && !hasHeld) setHasHeld(true);
  return condition || hasHeld;
}
