import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { approvedEarlier, counted, type ProposalDetails } from '../../../browser.ts';
import { queryFor } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { to, useQueryState, wholeNumber } from '../../app/urls.ts';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { CommentedChanges } from './commented-changes.tsx';

/** What the author changed since an earlier revision: by default the one that the user approved, or else the last. */
export function Revisions({ details }: { details: ProposalDetails }) {
  const { proposal, entries, decisions } = details;
  const { master, number, revision, author } = proposal;
  const { query, go } = useQueryState();
  const approved = approvedEarlier(entries, useUser().name, revision);
  const since = Math.min(wholeNumber(query.since) ?? approved ?? revision, revision - 1);
  const { queryKey, queryFn } = queryFor('compareRevisions', { master, proposal: number, since });
  // The answer is for one revision. A refetch could change it while it is being read.
  const answer = useQuery({ queryKey: [...queryKey, revision], queryFn, staleTime: 'static' });
  const earlier = Array.from({ length: revision - 1 }, (_, index) => revision - 1 - index);
  return (
    <>
      <div className="row">
        <label className="inline">
          What {author} changed since
          <select value={since} onChange={({ target }) => go({ since: target.value }, true)}>
            {earlier.map((each) => (
              <option key={each} value={each}>
                revision {each}
                {each === approved && ', which you approved'}
              </option>
            ))}
          </select>
        </label>
        <span className="muted">Other people’s work is left out.</span>
      </div>
      {decisions.length > 0 && (
        <p className="notice info">
          <span>
            This compares edits alone. The proposal also has{' '}
            <Link href={to.proposal(master, number, { tab: 'conflicts' })}>
              {counted(decisions.length, 'decided conflict')}
            </Link>
            .
          </span>
        </p>
      )}
      <Loaded answer={answer}>
        {({ changes, revision: newest }) =>
          newest !== revision ? (
            <Empty title={`Revision ${newest} has replaced this one`} />
          ) : (
            <>
              {changes.length === 0 && <Empty title={`Revisions ${since} and ${revision} have the same edits`} />}
              <CommentedChanges details={details} changes={changes} between={{ master }} />
            </>
          )
        }
      </Loaded>
    </>
  );
}
