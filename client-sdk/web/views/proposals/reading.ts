import { useState } from 'react';
import type { ProposalDetails, ProposalEntry } from '../../../browser.ts';
import { useUser } from '../../app/session.tsx';

interface ShownProposal {
  shown: ProposalDetails;
  /** The act that has changed the content since it was shown. */
  unread: ProposalEntry | undefined;
  acknowledge(): void;
}

/**
 * When someone else changes an open proposal's content, what the user was reading stays on show until they acknowledge
 * that. What is said of it goes on arriving.
 */
export function useReading(newest: ProposalDetails): ShownProposal {
  const { name } = useUser();
  const [read, setRead] = useState(newest);
  const lastRead = read.entries.at(-1)?.id ?? 0;
  const unread = newest.entries.findLast(
    ({ id, kind, user }) => id > lastRead && user !== name && (kind === 'proposed' || kind === 'decided'),
  );
  const acknowledge = () => setRead(newest);
  if (unread && newest.proposal.status === 'open')
    return { shown: { ...read, entries: newest.entries }, unread, acknowledge };
  if (read !== newest) setRead(newest);
  return { shown: newest, unread: undefined, acknowledge };
}
