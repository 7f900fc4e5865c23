/** Settles the disputed values that are not worth a question. */
import { isUntouchedAliasColumn } from '../../model/meaning/followers.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { withFactOf } from '../../model/object.ts';
import type { Disputed } from '../conflicts/disputed.ts';
import type { Sides } from '../sides.ts';
import { SIDES } from '../three-way.ts';

/**
 * Returns the disputes that need a person. For a disputed place on a diagram or row count, ours takes the value of
 * theirs. Nobody is asked about a project's entry if a side lacks the project or the member, nor about an alias column
 * that only repeats its source column.
 */
export function settleMinorDisputes(sides: Sides, disputed: readonly Disputed[]): Disputed[] {
  const { ours, theirs } = sides;
  const isOnBothSides = (id = '') => SIDES.every((side) => sides[side].outline(id));
  return disputed.filter(({ id, key = '' }) => {
    const holding = SIDES.map((side) => sides[side]).filter((model) => model.outline(id));
    if (holding.every((model) => isUntouchedAliasColumn(model, id))) return false;
    const fact = ours.object(id)?.facts.get(key) ?? theirs.object(id)?.facts.get(key);
    if (fact?.rule.yieldsToDeletion) return isOnBothSides(id) && isOnBothSides(fact.entry);
    if (!fact?.rule.incidental) return true;
    for (const each of isOnBothSides(id) ? keysWith(key, ours.object(id)) : [])
      ours.update(id, (object) => withFactOf(object, each, theirs.object(id)));
    return false;
  });
}
