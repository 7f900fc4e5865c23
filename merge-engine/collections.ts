/** The value under `key`, made and stored on first use. */
export function remembered<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

const MOST_NAMES = 2000;

/** Memoizes a function of a type's or a property's name. The cache is bounded, as a file may make up any number. */
export function rememberedByName<V>(make: (name: string) => V): (name: string) => V {
  const cache = new Map<string, V>();
  return (name) => {
    const value = cache.get(name);
    if (value !== undefined) return value;
    if (cache.size >= MOST_NAMES) cache.clear();
    return remembered(cache, name, () => make(name));
  };
}

export type NonEmpty<T> = [T, ...T[]];

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, NonEmpty<T>> {
  const groups = new Map<K, NonEmpty<T>>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...new Map([...items].map((item) => [keyOf(item), item])).values()];
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** Everything that `next` leads to from `start`, `start` included, nearest first. */
export function reachable<T>(start: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(start);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

/** Compares two strings by code unit, so that results are the same in every locale. */
export function compareText(one: string, other: string): number {
  return one < other ? -1 : one > other ? 1 : 0;
}
