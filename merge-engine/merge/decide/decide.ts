import { MudError } from '../../errors.ts';
import type { Choice, FoundConflict } from '../conflict.ts';
import { type Sides, scratchOf } from '../sides.ts';
import { SIDES } from '../three-way.ts';
import { mendPairings } from './mend-pairings.ts';
import { danglingTargets, removeFromBoth } from './remove.ts';

/** The sides as a choice would leave them, as drafts on top of those given. */
export function tryChoice(sides: Sides, found: FoundConflict, choice: Choice): Sides {
  const scratch = scratchOf(sides);
  if ('take' in choice) found.take(scratch, choice.take);
  else found.custom?.apply(scratch, 'value' in choice ? choice.value : choice.rename);
  // A value that comes back may name an object that both sides have deleted since.
  removeFromBoth(
    scratch,
    SIDES.flatMap((side) => danglingTargets(scratch, scratch[side])),
  );
  if ('take' in choice) mendPairings(sides, scratch, choice.take);
  return scratch;
}

const CHOICE_WORDS = { value: 'a value', rename: 'a new name' };

/** Edits the sides as the choice says. `id` names the conflict if the choice does not fit it. */
export function applyChoice(sides: Sides, found: FoundConflict, id: string, choice: Choice): void {
  const how = 'value' in choice ? 'value' : 'rename';
  if (!('take' in choice) && found.custom?.accepts !== how) {
    const accepts = found.custom?.accepts;
    const other = accepts ? `, or give ${CHOICE_WORDS[accepts]}` : '';
    throw new MudError(
      'input/choice-not-offered',
      `Conflict ${id} cannot be settled with ${CHOICE_WORDS[how]}.`,
      `Take a side${other}.`,
      { id, accepts },
    );
  }
  const outcome = tryChoice(sides, found, choice);
  for (const side of SIDES) sides[side].absorb(outcome[side]);
}
