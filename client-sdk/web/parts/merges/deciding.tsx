import { useEffect, useRef, useState } from 'react';
import { type Decision, type Side, uniqueBy } from '../../../browser.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { ConflictCard, mayTake, type ShownConflict, SIDES, type SideNames } from './conflict.tsx';

interface DecidingProps {
  master: string;
  open: ShownConflict[];
  decided: ShownConflict[];
  names: SideNames;
  onDecide(decisions: Decision[]): void;
}

/** So many are drawn at a time, around the one that the keyboard is at. */
const WINDOW = 25;

/** Conflicts to decide one by one or all at once, by mouse or by keyboard. Each keeps its place when it is decided. */
export function Deciding({ master, open, decided, names, onDecide }: DecidingProps) {
  const isAdministrator = useIsAdministrator();
  const all = uniqueBy([...decided, ...open], ({ id }) => id).sort((one, other) =>
    `${one.object.name} ${one.id}`.localeCompare(`${other.object.name} ${other.id}`),
  );
  const [wanted, setPlace] = useState(0);
  const place = Math.min(wanted, all.length - 1);
  const start = place - (place % WINDOW);
  const current = useRef<HTMLLIElement>(null);
  const take = (conflicts: ShownConflict[], side: Side) => {
    const allowed = conflicts.filter((conflict) => mayTake(conflict, side, isAdministrator));
    if (allowed.length > 0)
      onDecide(allowed.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take: side } })));
  };
  const moveTo = (next: number) => {
    setPlace(Math.max(0, Math.min(next, all.length - 1)));
    requestAnimationFrame(() => current.current?.scrollIntoView({ block: 'nearest' }));
  };
  const takeCurrent = (side: Side) => {
    take(all.slice(place, place + 1), side);
    moveTo(place + 1);
  };
  useKeys({
    j: () => moveTo(place + 1),
    k: () => moveTo(place - 1),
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
      <ol className="stack">
        {all.slice(start, start + WINDOW).map((conflict, offset) => (
          <li
            key={conflict.id}
            ref={start + offset === place ? current : null}
            aria-current={start + offset === place}
            onFocus={() => setPlace(start + offset)}
          >
            <ConflictCard
              master={master}
              conflict={conflict}
              names={names}
              onDecide={(choice) => onDecide([{ id: conflict.id, fingerprint: conflict.fingerprint, choice }])}
            />
          </li>
        ))}
      </ol>
      {all.length > WINDOW && (
        <nav className="row centered" aria-label="Pages">
          <button type="button" disabled={start === 0} onClick={() => moveTo(start - WINDOW)}>
            Previous
          </button>
          <button type="button" disabled={start + WINDOW >= all.length} onClick={() => moveTo(start + WINDOW)}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}

/** Single keys, except while someone is typing. A key that is held down counts once. */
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
