import { Link } from 'wouter';
import {
  actionText,
  checkoutStateText,
  DECLINED_TEXT,
  type ProposalDetails,
  type ProposalInfo,
} from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { download } from '../../parts/widgets/download.ts';
import { ErrorNotice } from '../../parts/widgets/states.tsx';

/** How a closed proposal ended, and what has become of its changes. */
export function ClosedNotice({ details: { proposal, entries } }: { details: ProposalDetails }) {
  const { master, branch, status, version, waitsFor } = proposal;
  const entry = entries.findLast(({ kind }) => kind === status);
  if (!entry) return null;
  const became = version ?? (entry.kind === 'withdrawn' ? entry.version : undefined);
  return (
    <div className={`notice ${status === 'declined' ? 'danger' : became ? 'success' : 'info'}`} role="status">
      <div className="row">
        <b className="grow">
          {entry.user} {actionText(entry)}.
        </b>
        {became && (
          <Link className="button" href={to.version(master, became, branch)}>
            See version {became}
          </Link>
        )}
      </div>
      {entry.kind === 'declined' && <span className="text">{entry.text}</span>}
      {status !== 'published' && !became && <UnpublishedChanges proposal={proposal} />}
      {waitsFor && <span>{DECLINED_TEXT}</span>}
    </div>
  );
}

function UnpublishedChanges({ proposal }: { proposal: ProposalInfo }) {
  const [{ master, number }, patch] = [proposal, useAction('getProposalPatch')];
  const save = () =>
    patch.mutate(
      { master, proposal: number },
      { onSuccess: ({ xudml }) => download([master, 'proposal', number], 'xml', xudml) },
    );
  return (
    <>
      <div className="row">
        <span className="grow">{checkoutStateText(proposal)}</span>
        <button type="button" title="For mud apply, in any checkout" disabled={patch.isPending} onClick={save}>
          Download them as a patch
        </button>
      </div>
      <ErrorNotice error={patch.error} />
    </>
  );
}
