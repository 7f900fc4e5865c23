import { unique } from '../../collections.ts';
import { describeDeltas } from '../../diff/changes.ts';
import { deltasOf } from '../../diff/deltas.ts';
import { typeInWords } from '../../format/table.ts';
import { type Sides, scratchOf } from '../sides.ts';
import type { Side } from '../three-way.ts';

/** Describes one side's part in a conflict: a line for each of its changes that `undo` would take back. */
export function undoneChanges(sides: Sides, side: Side, undo: (scratch: Sides) => void): string[] {
  const scratch = scratchOf(sides);
  undo(scratch);
  const [before, after] = [scratch[side], sides[side]];
  return describeDeltas(deltasOf(before.touched, before, after), before, after)
    .filter(({ withParent }) => !withParent)
    .map(({ kind, object, formerName, properties }) => {
      const what = kind === 'changed' ? `${unique(properties.map(({ label }) => label)).join(', ')} of ` : '';
      return `${kind} ${what}${typeInWords(object.type)} ${formerName ? `${formerName} to ` : ''}${object.name}`;
    });
}
