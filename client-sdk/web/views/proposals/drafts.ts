/** Text that is typed and not yet sent. `sessionStorage` keeps it through a new revision, another view and a reload. */
import { useState } from 'react';
import type { ProposalInfo } from '../../../browser.ts';
import { ROOT } from '../../app/root.ts';
import { useUser } from '../../app/session.tsx';

/** An unsent value of a proposal, or undefined. `draftKey` names it, and must stay the same for a component. */
export function useDraft<T>({ master, number }: ProposalInfo, draftKey: string) {
  const key = JSON.stringify(['draft', ROOT, useUser().name, master, number, draftKey]);
  const stored = (): T | undefined => JSON.parse(sessionStorage.getItem(key) ?? 'null') ?? undefined;
  const [draft, setDraft] = useState(stored);
  const keep = (next: T | undefined) => {
    setDraft(next);
    next === undefined ? sessionStorage.removeItem(key) : sessionStorage.setItem(key, JSON.stringify(next));
  };
  return [draft, keep, stored] as const;
}
