import { DependencyGraph } from '../dependencies/graph.ts';
import type { Delta } from '../diff/deltas.ts';
import { isHarmless } from '../format/harmless.ts';
import { type Fact, sameButForSpacing } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { differingKeys } from '../model/object.ts';

/** Two states of a model, and the deltas that lead from one to the other. */
export interface Step {
  deltas: Delta[];
  before: DependencyGraph;
  after: DependencyGraph;
}

export function stepOf(deltas: Delta[], before: Model, after: Model): Step {
  return { deltas, before: new DependencyGraph(before), after: new DependencyGraph(after) };
}

/** The step that undoes another. */
export function reversed({ deltas, before, after }: Step): Step {
  return {
    deltas: deltas.map((delta) => ({ id: delta.id, before: delta.after, after: delta.before })),
    before: after,
    after: before,
  };
}

/** A delta's changed facts that are not known to be harmless. A child that comes or goes has a delta of its own. */
export function countingFacts({ before, after }: Delta): Fact[] {
  return differingKeys(before, after).flatMap((key) => {
    const [was, now] = [before?.facts.get(key), after?.facts.get(key)];
    const fact = now ?? was;
    if (!fact || fact.rule.merge === 'children' || isHarmless(fact.type, fact.property)) return [];
    return sameButForSpacing(was, now) ? [] : fact;
  });
}
