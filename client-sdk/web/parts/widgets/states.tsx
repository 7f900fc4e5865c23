import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { APP_HINTS, type ErrorJson, MudError, type Tone } from '../../../browser.ts';
import { isSignedOut } from '../../app/api.ts';
import { IS_LOCAL } from '../../app/root.ts';

/** Renders a query's data, its loading state or its error. Data stays if a refetch fails to reach the server. */
export function Loaded<T>({ answer, children }: { answer: UseQueryResult<T>; children(data: T): ReactNode }) {
  const { data, error, refetch } = answer;
  const isRefused = error instanceof MudError && error.kind !== 'unreachable';
  if (error && (data === undefined || isRefused)) return <ErrorNotice error={error} retry={refetch} />;
  if (data !== undefined) return children(data);
  return (
    <p className="loading" role="status">
      Loading…
    </p>
  );
}

export function bringIntoView(element: Element | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

/** An error. That of an action, which has no `retry`, scrolls into view: its button may be far from it. */
export function ErrorNotice({ error, retry }: { error: unknown; retry?: () => unknown }) {
  if (!(error instanceof Error)) return null;
  const failure = error instanceof MudError ? error : new MudError('failed/unexpected', error.message);
  return (
    <div key={error.message} className="notice danger" role="alert" ref={retry ? undefined : bringIntoView}>
      <strong className="text">{error.message}</strong>
      {!isSignedOut(error) && <span className="text">{pageHint(failure)}</span>}
      {retry && ['failed', 'unreachable', 'busy'].includes(failure.kind) && (
        <button type="button" onClick={() => retry()}>
          Try again
        </button>
      )}
    </div>
  );
}

/** An error's next step for someone who uses the page. */
export function pageHint({ code = '', plainHint = '' }: ErrorJson): string {
  return (IS_LOCAL && APP_HINTS[code]) || plainHint;
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p className="muted">{children}</p>}
    </div>
  );
}

/** A notice that says how an action went. */
export function StatusNotice({ tone = 'success', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role="status">
      <span>{children}</span>
    </div>
  );
}
