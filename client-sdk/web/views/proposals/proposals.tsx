import { useState } from 'react';
import { Link } from 'wouter';
import { counted } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { Paged, usePage } from '../../parts/widgets/paging.tsx';
import { Empty } from '../../parts/widgets/states.tsx';
import { ProposalList } from './row.tsx';

const MOST_WAITING = 100;

export function Proposals({ master }: { master: string }) {
  useTitle(`Proposals to ${master}`);
  const { query, href } = useQueryState();
  const which = query.which === 'closed' ? 'closed' : 'open';
  const answer = useAnswer('listProposals', { master, which, page: usePage() });
  return (
    <>
      <h1>Proposals</h1>
      <WaitingProposals key={master} master={master} first={20} />
      <nav className="tabs" aria-label="Which proposals">
        <Link href={href({ which: undefined, page: undefined })} aria-current={which === 'open' || undefined}>
          All open
        </Link>
        <Link href={href({ which: 'closed', page: undefined })} aria-current={which === 'closed' || undefined}>
          Closed
        </Link>
      </nav>
      <Paged answer={answer}>
        {({ proposals }) =>
          proposals.length > 0 ? (
            <ProposalList label={`All ${which} proposals`} proposals={proposals} />
          ) : (
            <Empty title={`No proposal is ${which}`}>
              To send a checkout’s changes, press Propose for review in the app, or run <code>mud propose -m TEXT</code>
              .
            </Empty>
          )
        }
      </Paged>
    </>
  );
}

function useCounts(master: string) {
  return useAnswer('countProposals', { master }).data ?? { open: 0, waiting: 0 };
}

/** The proposals that wait for the user. The server merges each one that it lists, so only those shown are fetched. */
function WaitingProposals({ master, first }: { master: string; first: number }) {
  const [limit, setLimit] = useState(first);
  const { data } = useAnswer('listProposals', { master, which: 'waiting', limit }, { keep: true });
  if (!data?.proposals.length) return null;
  return (
    <section className="stack">
      <h2>Waiting for you</h2>
      <ProposalList label="Waiting for you" proposals={data.proposals} />
      {data.more && limit === first && (
        <button type="button" className="more" onClick={() => setLimit(MOST_WAITING)}>
          Show more
        </button>
      )}
    </section>
  );
}

export function WaitingCount({ master }: { master: string }) {
  const { waiting } = useCounts(master);
  if (waiting === 0) return null;
  return (
    <span className="badge warning" title="Waiting for you">
      {waiting}
    </span>
  );
}

/** The overview's section on proposals: those that wait for the user, and how many are open. */
export function OpenProposals({ master }: { master: string }) {
  const { open, waiting } = useCounts(master);
  if (open + waiting === 0) return null;
  return (
    <>
      <WaitingProposals key={master} master={master} first={3} />
      {open > 0 && <Link href={to.proposals(master)}>{counted(open, 'proposal is', 'proposals are')} open</Link>}
    </>
  );
}
