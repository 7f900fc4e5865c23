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
  /** The other objects that make it a problem. */
  related?: string[];
  /** Tells it from the object's other problems under this rule, where `related` does not. */
  mark?: string;
  /** In place of the rule's, where the verdict is less certain. */
  severity?: 'warning';
  /** The facts, or whole objects, that bring it about. A choice in a conflict takes back the loser's changes to them. */
  causes?: Cause[];
  /** Further objects near which the deletion of what the rule `restores` can have brought it about. */
  near?: string[];
  /** Types that are restored for this problem, besides the rule's. */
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
  /** The types that it looks at. Without them, all. */
  types?: string[];
  /** It looks only at objects that have a formula or name a variable, and at logical columns with their mappings. */
  readsText?: boolean;
  /** A sound master's subset can break it, by what the subset leaves out. */
  needsWhole?: boolean;
  /** The problem is one of a group, and is reported once whichever member it is found on. */
  mutual?: boolean;
  /** An object that a deletion leaves with this problem has no use any more, and goes too. */
  fatal?: boolean;
  /**
   * What the verdict rests on: properties of the objects concerned or of their users, and the types of objects
   * whose coming or going near them matters. Two edits that each pass, but fail together, are then a conflict,
   * and this says what choosing a side undoes. `lists` are the object's own, and their members count as near it.
   * With `chain` it is about the chain that the object's parts form, which comes whole from the side that is chosen.
   * `restores` are types whose deletion alone matters. A rule whose problems name their causes may need none of these.
   */
  dependsOn?: { properties?: string[]; lists?: string[]; types?: string[]; restores?: string[]; chain?: boolean };
  find(outline: Outline, context: CheckContext): Problem[];
}

/** A rule about things outside the model that depend on it, such as saved analyses. It never makes a conflict. */
export interface ExternalRule extends Pick<CheckRule, 'id' | 'severity'> {
  /** Each problem's `object` is such a thing, with an id and a type of the rule's choosing. */
  findExternal(model: Model): (Pick<Problem, 'message' | 'mend' | 'mark'> & { object: ObjectRef })[];
}

export type Rule = CheckRule | ExternalRule;

/** The problem, if the condition holds. */
export function when(holds: boolean, message: string, mend: string, related?: string[]): Problem[] {
  return holds ? [{ message, mend, related }] : [];
}
