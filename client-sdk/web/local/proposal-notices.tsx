import { Link } from 'wouter';
import type { ProposalInfo } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to } from '../app/urls.ts';
import { useOwnProposals } from './api.ts';
import { ActionButton, type FolderProps } from './folder-action.tsx';

/** What has become of this checkout's proposals, where that asks something of their author. */
export function ProposalNotices({ status, action }: FolderProps) {
  const own = useOwnProposals(status).filter(({ checkout }) => checkout === status.id);
  const published = own.find(({ version, isInCheckout }) => isInCheckout && (version ?? 0) > status.version);
  const declined = own.find((each) => each.status === 'declined' && each.waitsFor && each.isInCheckout);
  return (
    <>
      {declined && <DeclinedNotice {...declined} />}
      {/* Until a refresh, its changes still look unpublished. */}
      {published && status.changes.length > 0 && (
        <section className="notice row info" aria-label="Published proposal">
          <span className="grow">
            <b>
              Your proposal {published.number} was published as version {published.version}.
            </b>{' '}
            Save, and refresh. What it brought then leaves My changes.
          </span>
          <ActionButton action={action} request={{ name: 'refresh' }}>
            Refresh now
          </ActionButton>
        </section>
      )}
    </>
  );
}

function DeclinedNotice({ master, number }: ProposalInfo) {
  const entry = useAnswer('getProposal', { master, proposal: number }).data?.entries.findLast(
    (each) => each.kind === 'declined',
  );
  if (!entry) return null;
  return (
    <section className="notice danger" aria-label="Declined proposal">
      <b>
        {entry.user} declined your <Link href={to.proposal(master, number)}>proposal {number}</Link>.
      </b>
      <span className="text">{entry.text}</span>
    </section>
  );
}
