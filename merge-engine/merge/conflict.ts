import type { RemovedRestriction } from '../access/comparison.ts';
import type { Gain } from '../access/gain.ts';
import type { PropertyRef } from '../diff/describe.ts';
import type { Model } from '../model/model.ts';
import type { ObjectRef } from '../model/names.ts';
import type { TextKind } from './decide/typed-text.ts';
import type { Sides } from './sides.ts';
import type { Side } from './three-way.ts';

export const CONFLICT_KINDS = [
  'property',
  'deletion',
  'name',
  'circle',
  'inconsistent',
  'access',
  'stale',
  'rename',
] as const;

export type ConflictKind = (typeof CONFLICT_KINDS)[number];

/** A side effect of a choice on one side's work. */
export interface Effect {
  /** What is done. `adds` and `leaves out` are for an object that the target of a replay has never had. */
  action: 'deletes' | 'restores' | 'changes' | 'adds' | 'leaves out';
  object: ObjectRef;
  /** The labels of the changed properties, if the action is `changes`. */
  properties: string[];
  /** All objects below the object, if the action is `deletes`. */
  contents?: ObjectRef[] | undefined;
}

/** What taking one side of a conflict does, besides settling it. */
export interface Consequences {
  effects: Effect[];
  /** The objects outside the subset that this choice deletes or alters. Only an administrator may do that. */
  outside: ObjectRef[];
  /** The access that this choice opens, and that one of the sides does not give. */
  gains?: Gain[] | undefined;
}

/** Two changes that need a person's decision. Values are readable text, and null where there is none. */
export interface Conflict {
  /** The conflict's id, which stays the same from one merge to the next while its cause does. */
  id: string;
  /** A hash of all that a decision depends on. A decision applies only while it matches. */
  fingerprint: string;
  kind: ConflictKind;
  object: ObjectRef;
  property?: PropertyRef | undefined;
  /** What is in conflict, in a few words. */
  summary: string;
  original: string | null;
  ours: string | null;
  theirs: string | null;
  /** The other objects concerned. In a name conflict, `object` is ours and the first of these is theirs. */
  involved: ObjectRef[];
  /** The kind of choice that can settle the conflict, besides taking a side. */
  accepts?: 'value' | 'rename' | undefined;
  /** The kind of text that a typed value or name must be. */
  expects?: TextKind | undefined;
  choices: Record<Side, Consequences>;
}

export type Choice = { take: Side } | { value: string } | { rename: string };

export interface Decision {
  id: string;
  fingerprint: string;
  choice: Choice;
  /**
   * Whether an administrator decided, as a developer's publish requires for a choice that reaches outside its subset.
   */
  byAdministrator?: boolean | undefined;
}

export interface DecidedConflict extends Conflict {
  choice: Choice;
}

/** A conflict as a detector finds it, with the means to settle it. */
export interface FoundConflict
  extends Pick<Conflict, 'kind' | 'property' | 'summary' | 'original' | 'ours' | 'theirs'> {
  subject: string;
  involved: string[];
  /** The keys of the subject's facts that the values show. A choice's effects do not repeat them. */
  shown?: readonly string[];
  /** What tells the conflict from others of its kind. It is the same with the sides swapped. */
  identity: unknown;
  /** The conflicting values, which go into the fingerprint. */
  evidence: unknown;
  /** The restrictions that `result` lacks, and that taking each side leaves removed. */
  opens?: { result: Model } & Record<Side, RemovedRestriction[]>;
  /** Edits the sides so that `side` wins. */
  take(sides: Sides, side: Side): void;
  /** How to settle the conflict with a typed value or name, if it can be. */
  custom?: { accepts: 'value' | 'rename'; expects: TextKind; apply(sides: Sides, text: string): void } | undefined;
}
