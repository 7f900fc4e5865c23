import type { ClaimIndex } from '../model/meaning/claims.ts';
import type { Resolve } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import type { ObjectRef } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import type { Cause } from './causes.ts';
import type { Formulas } from './formulas.ts';
import type { JoinGraph } from './join-graph.ts';
import type { Sources } from './sources.ts';

export interface Problem {
  message: string;
  mend: string;
  /** The ids of the other objects that are part of the problem. */
  related?: string[];
  /** Text that tells this problem from the object's others under the rule, where `related` does not. */
  mark?: string;
  /** A lower severity than the rule's, for a problem that is less certain. */
  severity?: 'warning';
  /** The facts or whole objects that cause the problem. A choice in a conflict undoes the loser's edits of them. */
  causes?: Cause[];
  /** Further objects near which a deleted object of the rule's `restores` types can have caused the problem. */
  near?: string[];
  /** Types whose deleted objects a choice restores for this problem, besides the rule's. */
  restores?: string[];
}

export interface CheckContext {
  model: Model;
  claims: ClaimIndex;
  formulas: Formulas;
  joins: JoinGraph;
  sources: Sources;
  resolve: Resolve;
  nameOf(id: string): string;
}

export interface CheckRule {
  id: string;
  /** Oracle's number for the same rule. */
  code?: string;
  severity: 'error' | 'warning';
  /** The types of object that the rule checks. The default is all. */
  types?: string[];
  /** Whether the rule checks only objects that have a formula or a mention, counting a column's mappings. */
  readsText?: boolean;
  /** Whether the rule needs the whole master: a subset of a sound one can break it by what it leaves out. */
  needsWhole?: boolean;
  /** Whether several objects share one problem, which is reported once whichever of them it is found on. */
  mutual?: boolean;
  /** Whether an object that a deletion leaves with this problem is useless, and is deleted too. */
  fatal?: boolean;
  /**
   * What the rule's result depends on. With this, two edits that each pass but fail together are a conflict, and it
   * says what choosing a side undoes. A rule whose problems name their `causes` may need none of the fields.
   * - `properties`: properties of the objects concerned, or of their users.
   * - `types`: types of objects whose addition or deletion nearby matters.
   * - `restores`: types of objects whose deletion alone matters.
   * - `lists`: the object's own lists, whose members count as near it.
   * - `chain`: the rule is about the chain of the object's levels, which comes whole from the chosen side.
   */
  dependsOn?: { properties?: string[]; lists?: string[]; types?: string[]; restores?: string[]; chain?: boolean };
  find(outline: Outline, context: CheckContext): Problem[];
}

/** A rule about things outside the model that depend on it, such as saved analyses. It never makes a conflict. */
export interface ExternalRule extends Pick<CheckRule, 'id' | 'severity'> {
  /** Finds the problems. Each one's `object` is outside the model, with an id and a type of the rule's choosing. */
  findExternal(model: Model): (Pick<Problem, 'message' | 'mend' | 'mark'> & { object: ObjectRef })[];
}

export type Rule = CheckRule | ExternalRule;

/** One problem if the condition holds, and otherwise none. */
export function when(holds: boolean, message: string, mend: string, related?: string[]): Problem[] {
  return holds ? [{ message, mend, related }] : [];
}
