/** A place in a list: the original's member to stand behind, then who goes first among those behind it. */
type SortKey = [anchor: number, rank: number, index: number];

/**
 * Merges the orders of three lists, and never fails. A member that a side added or moved goes behind the member that it
 * follows there. What a side appended stays last. Where both sides placed a member, theirs wins.
 */
export function mergeOrder(original: readonly string[], ours: readonly string[], theirs: readonly string[]): string[] {
  const indexes = new Map(original.map((member, index) => [member, index]));
  const places = new Map<string, SortKey>(original.map((member, index) => [member, [index, 0, 0]]));
  for (const [list, rank] of [
    [ours, 2],
    [theirs, 1],
  ] as const) {
    const unmoved = longestIncreasing(list.flatMap((member) => indexes.get(member) ?? []));
    const appendedFrom = list.findLastIndex((member) => indexes.has(member)) + 1;
    let anchor = -1;
    list.forEach((member, index) => {
      const was = indexes.get(member);
      if (was !== undefined && unmoved.has(was)) anchor = was;
      else if (index >= appendedFrom) places.set(member, [original.length, rank, index]);
      // At the very front, what we put first comes first, ahead of entries that a subset hid from us.
      else places.set(member, [anchor, anchor === -1 ? -rank : rank, index]);
    });
  }
  return [...places]
    .sort(([, one], [, other]) => one[0] - other[0] || one[1] - other[1] || one[2] - other[2])
    .map(([member]) => member);
}

/** The members of the original that a list has moved. */
export function movedIn(original: readonly string[], list: readonly string[]): string[] {
  const kept = list.filter((member) => original.includes(member));
  const unmoved = longestIncreasing(kept.map((member) => original.indexOf(member)));
  return kept.filter((member) => !unmoved.has(original.indexOf(member)));
}

/** A longest increasing subsequence: the most members that can be said not to have moved. */
function longestIncreasing(values: number[]): Set<number> {
  const tails: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const value of values) {
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((tails[middle] ?? 0) < value) low = middle + 1;
      else high = middle;
    }
    previous.set(value, tails[low - 1]);
    tails[low] = value;
  }
  const increasing = new Set<number>();
  for (let value = tails.at(-1); value !== undefined; value = previous.get(value)) increasing.add(value);
  return increasing;
}
