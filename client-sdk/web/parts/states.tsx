import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { hintInApp, MudError } from '../../browser.ts';
import { isSignedOut } from '../app/api.ts';
import { IS_LOCAL } from '../app/root.ts';

/** An answer, or that it is on its way, or why there is none. What has been shown stays when asking again fails. */
export function Loaded<T>({ answer, children }: { answer: UseQueryResult<T>; children(data: T): ReactNode }) {
  const { data, error, refetch } = answer;
  const isRefused = error instanceof MudError && error.kind !== 'unreachable';
  if (error && (data === undefined || isRefused)) return <Problem error={error} retry={refetch} />;
  if (data !== undefined) return children(data);
  return (
    <p className="loading" role="status">
      Loading…
    </p>
  );
}

export function Problem({ error, retry }: { error: unknown; retry?: () => unknown }) {
  if (!(error instanceof Error)) return null;
  const { kind = 'failed', hint = '' } = error instanceof MudError ? error : {};
  return (
    <div className="notice danger" role="alert">
      <strong className="text">{error.message}</strong>
      {!isSignedOut(error) && <span className="text">{withCommands(hint)}</span>}
      {retry && ['failed', 'unreachable', 'busy'].includes(kind) && (
        <button type="button" onClick={() => retry()}>
          Try again
        </button>
      )}
    </div>
  );
}

/** The server's hints put commands between backticks. The app names its buttons instead. */
export function withCommands(text: string): ReactNode[] {
  return [...(IS_LOCAL ? hintInApp(text) : text).matchAll(/`([^`]*)`|[^`]+/g)].map(({ 0: all, 1: code, index }) =>
    code ? <code key={index}>{code}</code> : all,
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p className="muted">{children}</p>}
    </div>
  );
}
