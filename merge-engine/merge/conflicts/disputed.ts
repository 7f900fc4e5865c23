/**
 * Disputed values: those that history cannot settle, such as a change that the target has had and undone. No original
 * makes a conflict of them, so the caller names them, and each is asked about for as long as the sides differ on it.
 */
import { sameButForSpacing } from '../../model/fact.ts';
import { type Setting, settingsHeldBy } from '../../model/meaning/settings.ts';
import type { ConflictingFact } from '../combine/combine.ts';
import type { Sides } from '../sides.ts';
import { SIDES } from '../three-way.ts';

/** A disputed fact of an object or, without a key, the object's presence. The original must have such an object. */
export interface Disputed {
  id: string;
  key?: string | undefined;
  /** The disputed operand, if the fact only lists operands. */
  operand?: string | undefined;
}

interface Disputes {
  objects: string[];
  facts: ConflictingFact[];
  settings: Setting[];
}

/** The disputed values on which the sides still differ, by the kind of conflict that each makes. */
export function openDisputes(sides: Sides, disputed: readonly Disputed[]): Disputes {
  const open: Disputes = { objects: [], facts: [], settings: [] };
  for (const { id, key, operand } of disputed) {
    const [ours, theirs] = SIDES.map((side) => sides[side].object(id));
    if (key === undefined) {
      if (!ours !== !theirs) open.objects.push(id);
      continue;
    }
    const [our, their] = [ours?.facts.get(key), theirs?.facts.get(key)];
    const fact = our ?? their;
    if (!fact || sameButForSpacing(our, their)) continue;
    const listed = fact.rule.setting ? (operand ?? fact.entry) : undefined;
    if (listed !== undefined) {
      const holding = our?.targets.includes(listed) ? sides.ours : sides.theirs;
      open.settings.push(...settingsHeldBy(holding, holding.outline(id), (member) => member === listed));
    } else if (ours && theirs) open.facts.push({ id, key });
    else open.objects.push(id);
  }
  return open;
}
