import { unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import type { Fact } from '../model/fact.ts';
import { withoutFacts } from '../model/object.ts';
import type { Sides } from './sides.ts';

/** A list entry about a deleted object, which went with it. */
export interface DroppedEntry {
  holder: string;
  fact: Fact;
}

/** Whether a fact only lists an object, as a project, a privilege or a level does, and does not depend on it. */
export function isMereEntry({ rule, entry }: Fact): boolean {
  return rule.weak === true && entry !== undefined;
}

/** Takes the objects that we deleted off the lists that our subset hid from us. We could not have done it ourselves. */
export function dropHiddenEntries(sides: Sides, deltas: Delta[]): DroppedEntry[] {
  const deleted = new Set(deltas.filter(({ after }) => !after).map(({ id }) => id));
  const holders = unique([...deleted].flatMap((id) => sides.theirs.usesOf(id).map(({ user }) => user.id)));
  return holders.flatMap((holder) => {
    const entries = [...(sides.theirs.object(holder)?.facts.values() ?? [])].filter(isMereEntry);
    const dropped = new Set(
      entries.filter((fact) => deleted.has(fact.targets[0] ?? '') && wasHidden(sides, holder, fact)),
    );
    if (dropped.size > 0) sides.theirs.update(holder, (object) => withoutFacts(object, (fact) => dropped.has(fact)));
    return [...dropped].map((fact) => ({ holder, fact }));
  });
}

/** An entry that theirs added since is a new use, which is a conflict. Only a project's never is: it uses nothing. */
function wasHidden({ original, base, theirs, isOutside }: Sides, holder: string, { key }: Fact): boolean {
  if (theirs.outline(holder)?.type === 'Project' && isOutside(holder)) return true;
  return base.object(holder)?.facts.has(key) === true && !original.object(holder)?.facts.has(key);
}
