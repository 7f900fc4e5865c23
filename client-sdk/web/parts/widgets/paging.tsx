import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { withCommas } from '../../../browser.ts';
import { useQueryState, wholeNumber } from '../../app/urls.ts';

export function usePage(): number {
  return wholeNumber(useQueryState().query.page) ?? 1;
}

export function Pages({ more, labels = ['Newer', 'Older'] }: { more: boolean; labels?: [string, string] }) {
  const [page, { href }] = [usePage(), useQueryState()];
  if (page === 1 && !more) return null;
  const step = (target: number, label: string) => (
    <Link className="button" href={href({ page: target })} onClick={() => scrollTo(0, 0)}>
      {label}
    </Link>
  );
  return (
    <nav className="row centered" aria-label="Pages">
      {page > 1 && step(page - 1, labels[0])}
      <span className="muted">Page {page}</span>
      {more && step(page + 1, labels[1])}
    </nav>
  );
}

interface SomeProps<T> {
  of: T[];
  first: number;
  /** Those that are on show wherever they stand in the list. */
  always?: (item: T) => boolean;
  children(items: T[]): ReactNode;
}

/** The first few of a list, and a button for more. */
export function Some<T>({ of, first, always, children }: SomeProps<T>) {
  const [count, setCount] = useState(first);
  const shown = of.filter((item, place) => place < count || always?.(item));
  return (
    <>
      {children(shown)}
      {of.length > shown.length && (
        <button type="button" className="more" onClick={() => setCount(count + Math.max(first, 100))}>
          Show more ({withCommas(of.length - shown.length)} left)
        </button>
      )}
    </>
  );
}
