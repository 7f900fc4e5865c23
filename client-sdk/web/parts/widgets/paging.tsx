import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useQueryState, wholeNumber } from '../../app/urls.ts';
import { Loaded } from './states.tsx';

export function usePage(): number {
  return wholeNumber(useQueryState().query.page) ?? 1;
}

interface PagedProps<T> {
  answer: UseQueryResult<T>;
  children(data: T): ReactNode;
}

/** One page of an answer, as `Loaded` shows it, with links to the newer and the older page. */
export function Paged<T extends { more: boolean }>({ answer, children }: PagedProps<T>) {
  return (
    <Loaded answer={answer}>
      {(data) => (
        <>
          {children(data)}
          <PageLinks more={data.more} />
        </>
      )}
    </Loaded>
  );
}

function PageLinks({ more }: { more: boolean }) {
  const [page, { href }] = [usePage(), useQueryState()];
  if (page === 1 && !more) return null;
  const link = (target: number, label: string) => (
    <Link className="button" href={href({ page: target })} onClick={() => scrollTo(0, 0)}>
      {label}
    </Link>
  );
  return (
    <nav className="row centered" aria-label="Pages">
      {page > 1 && link(page - 1, 'Newer')}
      <span className="muted">Page {page}</span>
      {more && link(page + 1, 'Older')}
    </nav>
  );
}
