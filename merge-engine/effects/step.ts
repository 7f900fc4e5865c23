import { DependencyGraph } from '../dependencies/graph.ts';
import type { Delta } from '../diff/deltas.ts';
import { isHarmless } from '../format/harmless.ts';
import { type Fact, sameButForSpacing } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { fallbackView } from '../model/names.ts';
import { differingKeys } from '../model/object.ts';
import { replacementsBetween } from './breaks.ts';

/** Two states of a model, and the deltas that lead from one to the other. */
export interface Step {
  deltas: Delta[];
  /** The new presentation objects that an analysis takes for old ones, each as an edit of the one whose name it has. */
  replacements: Delta[];
  before: DependencyGraph;
  after: DependencyGraph;
  /** The new state, and the old one for what was deleted. */
  either: Model;
}

export function stepOf(deltas: Delta[], before: Model, after: Model): Step {
  const replacements = replacementsBetween(before, after, deltas).map(({ was, now }) => ({
    id: now.id,
    before: before.object(was.id),
    after: after.object(now.id),
  }));
  const either = fallbackView([after, before]);
  return { deltas, replacements, before: new DependencyGraph(before), after: new DependencyGraph(after), either };
}

/** A delta's changed facts that are not known to be harmless. A child that comes or goes has a delta of its own. */
export function significantFacts({ before, after }: Delta): Fact[] {
  return differingKeys(before, after).flatMap((key) => {
    const [was, now] = [before?.facts.get(key), after?.facts.get(key)];
    const fact = now ?? was;
    if (!fact || fact.rule.merge === 'children' || isHarmless(fact.type, fact.property)) return [];
    return sameButForSpacing(was, now) ? [] : fact;
  });
}

export function isInBoth(id: string, { before, after }: Step): boolean {
  return before.model.outline(id) !== undefined && after.model.outline(id) !== undefined;
}
