import { useSyncExternalStore } from 'react';

/** A value that outlives the components which show it. `use` is the hook that renders one again when it changes. */
export function createStore<T>(initial: T) {
  let value = initial;
  const listeners = new Set<() => void>();
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    use: (): T => useSyncExternalStore(subscribe, () => value),
    update(change: (old: T) => T): void {
      value = change(value);
      for (const listener of listeners) listener();
    },
  };
}
