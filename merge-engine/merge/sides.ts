import type { OlderModels } from '../access/comparison.ts';
import type { Restriction } from '../access/policy.ts';
import { isDefined } from '../collections.ts';
import { Draft } from '../model/draft.ts';
import type { Model } from '../model/model.ts';
import type { ObjectRef } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import type { Side } from './three-way.ts';

/**
 * The inputs of a merge. A decision is applied by editing the sides until they no longer conflict, so the result is
 * always a plain merge of two sides, and there is no second way to build one.
 */
export interface Sides {
  /** What ours started from. For a checkout, that is its subset. */
  readonly original: Model;
  /** What theirs started from: the whole of what `original` may be a subset of. */
  readonly whole: Model;
  readonly ours: Draft;
  readonly theirs: Draft;
  /** The two sides as they were given. A fault that one of them had alone is not the merge's. */
  readonly given: Readonly<Record<Side, Repository>>;
  /** What tells this merge from others that make one version with it. It goes into the ids of its conflicts. */
  readonly step?: number | undefined;
  /** Whether an object of theirs lies outside what ours may touch. */
  isOutside(id: string): boolean;
  /** The last version of theirs that had an object which theirs has deleted, if theirs has a history. */
  lastWith(id: string): Model | undefined;
  /** The last version of theirs that had a deleted object with this object's name. */
  lastNamed(object: ObjectRef): Model | undefined;
}

/** The model that a side started from. */
export function baselineOf(sides: Sides, side: Side): Model {
  return side === 'ours' ? sides.original : sides.whole;
}

/** Scratch copies of the sides, on which a decision can be tried. */
export function scratchOf(sides: Sides): Sides {
  return { ...sides, ours: new Draft(sides.ours), theirs: new Draft(sides.theirs) };
}

/** A search for the models in which a side had objects that decisions, or earlier versions, have deleted. */
export function historyOf({ given, lastWith, lastNamed }: Sides, side: Side): OlderModels {
  // An object that comes back under its own id gets its grants back with it.
  return (object) =>
    [given[side], side === 'theirs' && !lastWith(object.id) ? lastNamed(object) : undefined].filter(isDefined);
}

/** Whether a restriction of theirs rests on a grant that our subset did not show. */
export function isHidden({ isOutside }: Sides, { grants }: Restriction): boolean {
  return grants.some(({ holder, on, to }) => isOutside(holder) || isOutside(on) || isOutside(to));
}
