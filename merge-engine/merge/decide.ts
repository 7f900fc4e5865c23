import { MudError } from '../errors.ts';
import type { Choice, Clash } from './conflict.ts';
import { missedBy, removeFromBoth } from './remove.ts';
import { type Sides, scratchOf } from './sides.ts';
import { SIDES } from './three-way.ts';

/** The sides as a choice would leave them, as drafts on top of those given. */
export function tryOut(sides: Sides, clash: Clash, choice: Choice): Sides {
  const scratch = scratchOf(sides);
  if ('take' in choice) clash.take(scratch, choice.take);
  else clash.custom?.apply(scratch, 'value' in choice ? choice.value : choice.rename);
  // A value that comes back may name an object that both sides have deleted since.
  removeFromBoth(
    scratch,
    SIDES.flatMap((side) => missedBy(scratch, scratch[side])),
  );
  return scratch;
}

/** Edits the sides as the choice says. `id` names the conflict if the choice does not fit it. */
export function carryOut(sides: Sides, clash: Clash, id: string, choice: Choice): void {
  const how = 'value' in choice ? 'value' : 'rename';
  if (!('take' in choice) && clash.custom?.accepts !== how) {
    const other = clash.custom ? `, or use --${clash.custom.accepts}` : '';
    throw new MudError('input', `Conflict ${id} cannot be settled with --${how}.`, `Take a side${other}.`);
  }
  const outcome = tryOut(sides, clash, choice);
  for (const side of SIDES) sides[side].absorb(outcome[side]);
}
