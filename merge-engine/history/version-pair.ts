import { deltasBetween } from '../diff/deltas.ts';
import { type Plan, type PlanInput, planMerge } from '../merge/plan.ts';
import type { Draft } from '../model/draft.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import type { Repository } from '../model/repository.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';

/** The way from one state of a master to another, and the paths in which they may differ. */
export interface VersionPair {
  from: Repository;
  to: Repository;
  paths: string[];
}

export type ReplayOptions = Pick<PlanInput, 'decisions' | 'prefer' | 'lastWith' | 'lastNamed'>;

export function mergeStep({ from, to, paths }: VersionPair, theirs: Repository, options: ReplayOptions): Plan {
  return planMerge({ ...options, original: from, ours: to, theirs, deltas: deltasBetween(from, to, paths) });
}

/** The files that change, with the step's edits to comments. */
export function savedAfter(result: Draft<Repository>, { from, to, paths }: VersionPair): FileChanges {
  return save(result, to, commentEdits(from, to, paths, { isSaved: false }));
}
