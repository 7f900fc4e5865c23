import type { RemovedRestriction } from '../access/comparison.ts';
import type { Gain } from '../access/gain.ts';
import type { PropertyRef } from '../diff/describe.ts';
import type { Model } from '../model/model.ts';
import type { ObjectRef } from '../model/names.ts';
import type { TextKind } from './decide/typed-text.ts';
import type { Sides } from './sides.ts';
import type { Side } from './three-way.ts';

type ConflictKind = 'property' | 'deletion' | 'name' | 'circle' | 'inconsistent' | 'access' | 'stale';

/** Something else that a choice does to one side's work. */
export interface Effect {
  /** `adds` and `leaves out` are said of an object that the target of a pick or a branch merge has never had. */
  action: 'deletes' | 'restores' | 'changes' | 'adds' | 'leaves out';
  object: ObjectRef;
  /** For `changes`: the labels of the properties. */
  properties: string[];
  /** For `deletes`: every object below it. */
  contents?: ObjectRef[] | undefined;
}

export interface Consequences {
  effects: Effect[];
  /** The objects outside the subset that this choice deletes or alters. Only an administrator may do that. */
  outside: ObjectRef[];
  /** The access that this choice opens, and that one of the sides does not give. */
  gains?: Gain[] | undefined;
}

/** Two changes that need a person's decision. Values are readable text, and null where there is none. */
export interface Conflict {
  /** The same for the same cause, from one merge to the next. */
  id: string;
  /** Changes whenever anything that a decision rested on does. */
  fingerprint: string;
  kind: ConflictKind;
  object: ObjectRef;
  property?: PropertyRef | undefined;
  /** What is in conflict, in a few words. */
  summary: string;
  original: string | null;
  ours: string | null;
  theirs: string | null;
  /** For a conflict over a name, `object` is ours and the first of these is theirs. */
  involved: ObjectRef[];
  /** What besides a side can settle it. */
  accepts?: 'value' | 'rename' | undefined;
  /** What kind of text a value has to be. */
  expects?: TextKind | undefined;
  choices: Record<Side, Consequences>;
}

export type Choice = { take: Side } | { value: string } | { rename: string };

export interface Decision {
  id: string;
  fingerprint: string;
  choice: Choice;
  /** In a developer's publish, a choice that reaches outside the subset counts only with this. */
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
  /** Tells it from the other conflicts of its kind, and is the same with the sides swapped. */
  identity: unknown;
  /** The meanings that are in conflict. */
  evidence: unknown;
  /** The access in `result` that each choice accepts as it is. */
  opens?: { result: Model } & Record<Side, RemovedRestriction[]>;
  take(sides: Sides, side: Side): void;
  custom?: { accepts: 'value' | 'rename'; expects: TextKind; apply(sides: Sides, text: string): void } | undefined;
}
