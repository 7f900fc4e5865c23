import { useEffect, useRef, useState } from 'react';
import { type Decision, MudError, type Side, uniqueBy } from '../../../browser.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { ReconnectingNote } from '../widgets/outdated.tsx';
import { ErrorNotice } from '../widgets/states.tsx';
import { ConflictCard, mayTake, type ShownConflict, SIDES, type SideNames } from './conflict.tsx';

interface ConflictListProps {
  master: string;
  open: ShownConflict[];
  decided: ShownConflict[];
  names: SideNames;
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

/** Conflicts to decide one by one or all at once, by mouse or by keyboard. Each keeps its place when it is decided. */
export function ConflictList({ master, open, decided, names, onDecide }: ConflictListProps) {
  const isAdministrator = useIsAdministrator();
  const all = uniqueBy([...decided, ...open], ({ id }) => id).sort((one, other) =>
    `${one.object.name} ${one.id}`.localeCompare(`${other.object.name} ${other.id}`),
  );
  const [wanted, setIndex] = useState(0);
  const index = Math.min(wanted, all.length - 1);
  const start = index - (index % PAGE_SIZE);
  const current = useRef<HTMLLIElement>(null);
  const [last, setLast] = useState<{ decisions: Decision[]; error?: unknown }>();
  const decide = async (decisions: Decision[]) => {
    setLast({ decisions });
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
    const allowed = conflicts.filter((conflict) => mayTake(conflict, side, isAdministrator));
    if (allowed.length > 0)
      void decide(allowed.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take: side } })));
  };
  const moveTo = (next: number) => {
    setIndex(Math.max(0, Math.min(next, all.length - 1)));
    requestAnimationFrame(() => current.current?.scrollIntoView({ block: 'nearest' }));
  };
  const takeCurrent = (side: Side) => {
    take(all.slice(index, index + 1), side);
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
          {all.length - open.length} of {all.length} decided
        </b>
        <span className="muted grow">
          <kbd>j</kbd> <kbd>k</kbd> move · <kbd>1</kbd> {names.ours} · <kbd>2</kbd> {names.theirs} · <kbd>e</kbd> your
          own value
        </span>
        {SIDES.map((side) => (
          <button
            key={side}
            type="button"
            disabled={!open.some((each) => mayTake(each, side, isAdministrator))}
            onClick={() => take(open, side)}
          >
            All open: {names[side]}
          </button>
        ))}
      </div>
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
              names={names}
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

/** Binds single keys to actions, except while someone is typing. A key that is held down counts once. */
function useKeys(actions: Record<string, () => void>): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const isTyping = event.target instanceof Element && event.target.matches('input, textarea, select');
      if (
        isTyping ||
        event.repeat ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        !Object.hasOwn(actions, event.key)
      )
        return;
      event.preventDefault();
      actions[event.key]?.();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}
