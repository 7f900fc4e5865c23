import { diffArrays } from 'diff';
import type { ReactNode } from 'react';

/** The most word edits that are marked. Texts that differ by more are shown without marks. */
const MOST_EDITS = 400;

/** The words of a text. A quoted name is one word, and so is a number. */
const WORDS = /"[^"\n]*"|\d+\.\d+|[\p{L}\p{N}_]+|\s+|./gu;

/** One of two values, with the words marked that the other lacks. */
export function WordDiff({ before, after, show }: { before: string; after: string; show: 'before' | 'after' }) {
  const parts = diffArrays<string>(before.match(WORDS) ?? [], after.match(WORDS) ?? [], { maxEditLength: MOST_EDITS });
  if (!parts) return show === 'before' ? before : after;
  const shown: ReactNode[] = [];
  for (const { value: words, added, removed } of parts) {
    const value = words.join('');
    if (!added && !removed) shown.push(value);
    else if (added && show === 'after') shown.push(<ins key={shown.length}>{value}</ins>);
    else if (removed && show === 'before') shown.push(<del key={shown.length}>{value}</del>);
  }
  return shown;
}
