export type Side = 'ours' | 'theirs';

export const SIDES: readonly Side[] = ['ours', 'theirs'];

export function opposite(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours';
}

/** Decides whose value stands. Every level of the merge uses this one rule. */
export function threeWay<T>(
  original: T,
  ours: T,
  theirs: T,
  same: (one: T, other: T) => boolean,
): Side | 'alike' | 'conflict' {
  if (same(ours, theirs)) return 'alike';
  if (same(original, ours)) return 'theirs';
  return same(original, theirs) ? 'ours' : 'conflict';
}
