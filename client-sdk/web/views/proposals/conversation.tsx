import { actionText, type ProposalDetails, type ProposalEntry, threadsOf } from '../../../browser.ts';
import { Time } from '../../parts/widgets/time.tsx';
import { CommentForm, ThreadCard } from './threads.tsx';

/** A proposal's events and comment threads, in order. A thread stands where it was begun. */
export function Conversation({ details: { proposal, entries } }: { details: ProposalDetails }) {
  const threads = new Map(threadsOf(entries).map((thread) => [thread.id, thread]));
  return (
    <>
      <ol className="timeline" aria-label="History">
        {entries.map((entry) => {
          if (entry.kind !== 'commented' && entry.kind !== 'settled')
            return <TimelineEvent key={entry.id} entry={entry} />;
          const thread = threads.get(entry.id);
          return (
            thread && (
              <li key={entry.id}>
                <ThreadCard proposal={proposal} thread={thread} />
              </li>
            )
          );
        })}
      </ol>
      {proposal.may.includes('comment') && (
        <CommentForm proposal={proposal} label="Comment on the whole" action="Send" />
      )}
    </>
  );
}

function toneOf(entry: ProposalEntry): string | undefined {
  if (entry.kind === 'tested') return entry.passed ? 'success' : 'danger';
  const tones: Partial<Record<ProposalEntry['kind'], string>> = {
    approved: 'success',
    declined: 'danger',
    published: 'info',
  };
  return tones[entry.kind];
}

function TimelineEvent({ entry }: { entry: ProposalEntry }) {
  return (
    <li className={toneOf(entry)}>
      <b>{entry.user}</b> {actionText(entry)}{' '}
      <span className="muted aside">
        <Time of={entry.time} />
      </span>
      {'text' in entry && entry.text && <p className="text review-note">{entry.text}</p>}
    </li>
  );
}
