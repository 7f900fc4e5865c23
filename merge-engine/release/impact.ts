import { restrictionsRemovedBetween } from '../access/comparison.ts';
import { type Gain, gainsFrom } from '../access/gain.ts';
import { compareText } from '../collections.ts';
import { deltasBetween } from '../diff/deltas.ts';
import type { VersionPair } from '../history/version-pair.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { recalculations } from './recalculations.ts';

/** What a change does to the people who use the model, beyond what a merge reports. */
export interface Impact {
  /** The access that the change takes away, which is what undoing it would give. */
  losses: Gain[];
  /** The presentation columns that may give other results, by what changes beneath them. */
  affected: { cause: ObjectRef; properties: string[]; columns: ObjectRef[] }[];
}

export function impactOf({ from, to, paths }: VersionPair): Impact {
  const deltas = deltasBetween(from, to, paths);
  const undoing = deltas.map(({ id, before, after }) => ({ id, before: after, after: before }));
  return {
    losses: gainsFrom(restrictionsRemovedBetween(to, from, undoing), from, to),
    affected: recalculations(deltas, from, to).map(({ columns, ...cause }) => ({
      ...cause,
      columns: columns.map((id) => refTo(id, to)).sort((one, other) => compareText(one.name, other.name)),
    })),
  };
}
