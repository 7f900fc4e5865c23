/** The chains in which a dimension's levels lead down from its total. */

import { reachable } from '../../collections.ts';
import { propertyRule } from '../../format/table.ts';
import type { Fact } from '../fact.ts';
import type { Model } from '../model.ts';
import { factsIn } from '../object.ts';

/** The ids of a level's child levels. */
export function childLevelsOf(model: Model, id: string): string[] {
  const outline = model.outline(id);
  return (outline?.links ?? []).flatMap(({ property, targets }) =>
    propertyRule(outline?.type ?? '', property).chain ? targets : [],
  );
}

/** The child levels of a level that a longer path leads to as well. */
export function shortcutsFrom(model: Model, id: string): string[] {
  const onward = (each: string) => childLevelsOf(model, each);
  const next = onward(id);
  const further = next.length > 1 ? reachable(next.flatMap(onward), onward) : undefined;
  return next.filter((each) => further?.has(each));
}

export function isChildLevelEntry({ rule, entry }: Fact): boolean {
  return rule.chain === true && entry !== undefined;
}

/** The child-level entries that lead from a level, through any that are left out, to the nearest that are not. */
export function childLevelEntriesPast(model: Model, id: string, isLeftOut: (id: string) => boolean): Fact[] {
  return [...reachable([id], (each) => childLevelsOf(model, each).filter(isLeftOut))]
    .flatMap((each) => factsIn(model.object(each)))
    .filter((fact) => isChildLevelEntry(fact) && !isLeftOut(fact.entry ?? ''));
}
