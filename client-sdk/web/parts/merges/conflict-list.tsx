import { useRef, useState } from 'react';
import {
  type ConflictFilter,
  conflictMatcher,
  conflictRows,
  csv,
  type Decision,
  decisionsInSheet,
  FEW_CONFLICTS,
  inOrderOfImportance,
  labelsFor,
  MudError,
  type Side,
  type SideLabels,
  takenAlong,
  uniqueBy,
} from '../../../browser.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { download } from '../widgets/download.ts';
import { TableField } from '../widgets/files.tsx';
import { ReconnectingNote } from '../widgets/outdated.tsx';
import { ErrorNotice } from '../widgets/states.tsx';
import { ConflictCard, mayTake, type ShownConflict } from './conflict.tsx';
import { ConflictFilters, ConflictGroups, TakeButtons } from './conflict-groups.tsx';
import { useKeys } from './keys.ts';
import { type Planned, PlannedDecisions } from './planned-decisions.tsx';

interface ConflictListProps {
  master: string;
  open: ShownConflict[];
  decided: ShownConflict[];
  labels: SideLabels;
  /** Takes decisions, and rejects if they are refused. It resolves with false if the user thought better of them. */
  onDecide(decisions: Decision[]): Promise<unknown>;
}

const CHANGED_SINCE = new MudError(
  'input/conflict-changed',
  'This conflict has changed since you decided it, and is open again.',
  'Look at it again.',
);

/** How many conflicts are rendered at a time. The page shown is the one with the current conflict. */
const PAGE_SIZE = 25;

/** Conflicts to decide one by one, many at once or in a spreadsheet, by mouse or by keyboard. Each keeps its place when it is decided. */
export function ConflictList({ master, open, decided, labels, onDecide }: ConflictListProps) {
  const isAdministrator = useIsAdministrator();
  const every = inOrderOfImportance(
    uniqueBy([...decided, ...open], ({ id }) => id).sort((one, other) =>
      `${one.object.name} ${one.id}`.localeCompare(`${other.object.name} ${other.id}`),
    ),
  );
  const [filter, setFilter] = useState<ConflictFilter>({});
  const [planned, setPlanned] = useState<Planned>();
  const isMany = every.length > FEW_CONFLICTS;
  const all = isMany ? every.filter(conflictMatcher(filter)) : every;
  const [wanted, setIndex] = useState(0);
  const index = Math.max(0, Math.min(wanted, all.length - 1));
  const start = index - (index % PAGE_SIZE);
  const current = useRef<HTMLLIElement>(null);
  const [last, setLast] = useState<{ decisions: Decision[]; error?: unknown }>();
  const decide = async (decisions: Decision[]) => {
    setLast({ decisions });
    setPlanned(undefined);
    try {
      return (await onDecide(decisions)) !== false;
    } catch (error) {
      setLast({ decisions, error });
      return false;
    }
  };
  const page = all.slice(start, start + PAGE_SIZE);
  const refused = last?.decisions.length === 1 ? page.find(({ id }) => id === last.decisions[0]?.id) : undefined;
  const errorOf = (conflict: ShownConflict) => {
    const taken = last?.decisions.find(({ id }) => id === conflict.id);
    const hasChanged = taken !== undefined && taken.fingerprint !== conflict.fingerprint && !conflict.choice;
    return hasChanged ? CHANGED_SINCE : conflict === refused && last?.error;
  };
  const take = (conflicts: ShownConflict[], side: Side) => {
    const decisions = conflicts.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take: side } }));
    // What a choice takes along is beside it only on the conflict's own card.
    const isUnseen = conflicts.length > 1 || !page.includes(conflicts[0] as ShownConflict);
    if (isUnseen && takenAlong(conflicts, side, labels).length > 0)
      setPlanned({ decisions, conflicts, skipped: [], uncheckedCount: 0 });
    else if (decisions.length > 0) void decide(decisions);
  };
  const readSheet = (bytes: Uint8Array, name: string) => {
    try {
      setPlanned({ ...decisionsInSheet(bytes, name, every, labels), conflicts: every });
      setLast(undefined);
    } catch (error) {
      setPlanned(undefined);
      setLast({ decisions: [], error });
    }
  };
  const showOnly = (next: ConflictFilter) => {
    setFilter(next);
    setIndex(0);
  };
  const { ours, theirs } = labelsFor(all[index], labels);
  const moveTo = (next: number) => {
    setIndex(Math.max(0, Math.min(next, all.length - 1)));
    requestAnimationFrame(() => current.current?.scrollIntoView({ block: 'nearest' }));
  };
  const takeCurrent = (side: Side) => {
    take(
      all.slice(index, index + 1).filter((conflict) => mayTake(conflict, side, isAdministrator)),
      side,
    );
    moveTo(index + 1);
  };
  useKeys({
    j: () => moveTo(index + 1),
    k: () => moveTo(index - 1),
    1: () => takeCurrent('ours'),
    2: () => takeCurrent('theirs'),
    e: () => current.current?.querySelector('textarea')?.focus(),
  });
  return (
    <>
      <div className="row">
        <b role="status">
          {every.length - open.length} of {every.length} decided
        </b>
        <span className="muted grow">
          <kbd>j</kbd> <kbd>k</kbd> move · <kbd>1</kbd> {ours.phrase} · <kbd>2</kbd> {theirs.phrase} · <kbd>e</kbd> your
          own value
        </span>
        <TakeButtons
          conflicts={all.filter(({ choice }) => !choice)}
          labels={labels}
          lead={all.length < every.length ? 'All shown:' : 'All open:'}
          onTake={take}
        />
      </div>
      {isMany && (
        <>
          <div className="row">
            <ConflictFilters all={every} filter={filter} onFilter={showOnly} />
            <span className="grow" />
            <button
              type="button"
              onClick={() => download([master, 'conflicts'], 'csv', csv(conflictRows(all, labels)))}
            >
              Download as CSV
            </button>
            <TableField label="Read decisions from a CSV file" onRead={readSheet} />
          </div>
          <ConflictGroups all={all} labels={labels} onFilter={showOnly} onTake={take} />
        </>
      )}
      {planned && (
        <PlannedDecisions
          planned={planned}
          labels={labels}
          onConfirm={() => void decide(planned.decisions)}
          onCancel={() => setPlanned(undefined)}
        />
      )}
      <ReconnectingNote />
      {!refused && <ErrorNotice error={last?.error} />}
      <ol className="stack">
        {page.map((conflict, offset) => (
          <li
            key={conflict.id}
            ref={start + offset === index ? current : null}
            aria-current={start + offset === index}
            onFocus={() => setIndex(start + offset)}
          >
            <ConflictCard
              master={master}
              conflict={conflict}
              labels={labels}
              error={errorOf(conflict)}
              onDecide={(choice) => decide([{ id: conflict.id, fingerprint: conflict.fingerprint, choice }])}
            />
          </li>
        ))}
      </ol>
      {all.length > PAGE_SIZE && (
        <nav className="row centered" aria-label="Pages">
          <button type="button" disabled={start === 0} onClick={() => moveTo(start - PAGE_SIZE)}>
            Previous
          </button>
          <button type="button" disabled={start + PAGE_SIZE >= all.length} onClick={() => moveTo(start + PAGE_SIZE)}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}
