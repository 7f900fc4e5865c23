import {
  counted,
  labelsFor,
  type SheetDecisions,
  SIDES,
  type SideLabels,
  takenAlong,
  uncheckedRowsText,
} from '../../../browser.ts';
import { List } from '../widgets/lists.tsx';
import { bringIntoView } from '../widgets/states.tsx';
import type { ShownConflict } from './conflict.tsx';
import { Consequences } from './consequences.tsx';

/** Decisions on many conflicts, with the conflicts as they were when the user chose them. */
export interface Planned extends SheetDecisions {
  conflicts: ShownConflict[];
}

interface PlannedProps {
  planned: Planned;
  labels: SideLabels;
  onConfirm(): void;
  onCancel(): void;
}

/** Shows what many decisions take along, and which rows of a sheet are not used, before they are taken. */
export function PlannedDecisions({ planned, labels, onConfirm, onCancel }: PlannedProps) {
  const { decisions, conflicts, skipped } = planned;
  const sides = new Map(decisions.map(({ id, choice }) => [id, 'take' in choice && choice.take]));
  return (
    <section className="box padded stack" aria-label="Before these are decided" ref={bringIntoView}>
      {SIDES.map((side) => {
        const taken = conflicts.filter(({ id }) => sides.get(id) === side);
        const along = takenAlong(taken, side, labels);
        return (
          taken.length > 0 && (
            <div key={side} className="stack">
              <b>
                Taking {labelsFor(taken[0], labels)[side].phrase} in {counted(taken.length, 'conflict')}
                {along.length === 0 && ' takes nothing else along.'}
              </b>
              <Consequences of={along} />
            </div>
          )
        );
      })}
      {skipped.length > 0 && (
        <List className="notice warning" label="Rows that are not used" of={skipped} first={20}>
          {({ row, text }) => <li key={row}>{text}</li>}
        </List>
      )}
      {planned.uncheckedCount > 0 && <p className="notice warning">{uncheckedRowsText(planned)}</p>}
      <div className="row">
        <button type="button" className="primary" disabled={decisions.length === 0} onClick={onConfirm}>
          Decide {counted(decisions.length, 'conflict')}
        </button>
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
      </div>
    </section>
  );
}
