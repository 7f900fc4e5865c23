import {
  type Change,
  counted,
  discardedText,
  type Finding,
  MudError,
  needsOf,
  type ProposalInfo,
  restoredText,
  skippedNotice,
  summarizeOutcome,
  unlistedNotice,
} from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { EffectsAndFindings } from '../parts/changes/effects.tsx';
import { NoticeView, SentenceView } from '../parts/widgets/sentences.tsx';
import { ErrorNotice, StatusNotice } from '../parts/widgets/states.tsx';
import { ActionButton, type FolderProps } from './folder-action.tsx';

/** The result of the last action on a checkout. `SendPanel` shows conflicts, since they stay until decided. */
export function Outcome({ status: { master, findings: own = [] }, action }: FolderProps) {
  const { data: done, error, variables: request } = action;
  const isPublished = done?.name === 'publish' && done.result.version !== null;
  // The result, and the permission to delete, hold only for the changes that were sent.
  const wasSent = request && 'allowMassDelete' in request && !isPublished;
  if (wasSent && action.hasNewerEdits) return null;
  if (error instanceof MudError && error.code === 'mass-delete' && wasSent)
    return (
      <div className="notice danger" role="alert">
        <strong>{error.message}</strong>
        If that is an accident, put the files back, or discard your changes.
        <ActionButton className="danger" action={action} request={{ ...request, allowMassDelete: true }}>
          I mean to delete them
        </ActionButton>
      </div>
    );
  // This notice stays when the server is back, unlike the page's general one.
  if (error instanceof MudError && error.kind === 'unreachable' && request?.name === 'publish')
    return (
      <StatusNotice tone="warning">
        <b>The publish got no answer, and may have gone through.</b> Publish again: nothing is published twice.{' '}
        <span className="text">{error.message}</span>
      </StatusNotice>
    );
  if (!done) return <ErrorNotice error={error} />;
  if (done.name === 'abort') return null;
  if (done.name === 'discard') return <StatusNotice>{discardedText(done.result)}</StatusNotice>;
  if (done.name === 'restore')
    return <StatusNotice>{restoredText(countOf(done.result.changes), done.result.copy)}</StatusNotice>;
  const { conflicts, changes, findings, skipped, unlisted, version, proposal } = done.result;
  if (conflicts.length > 0) return null;
  const { isStopped, headline, changesTitle } = summarizeOutcome(done.name, done.result);
  // The folder's own findings are on the page already.
  const isNew = ({ rule, object }: Finding) => !own.some((each) => each.rule === rule && each.object.id === object.id);
  return (
    <>
      <StatusNotice tone={isStopped ? 'danger' : 'success'}>
        <SentenceView of={headline} master={master} /> {changesTitle && `${changesTitle}: ${countOf(changes)} `}
        {isStopped && 'Mend them in the Administration Tool, save, and try again.'}
        {proposal && <ReviewProgress sent={proposal} />}
      </StatusNotice>
      <NoticeView of={skippedNotice(done.result)} first={5} />
      {skipped.length > 0 && <StatusNotice tone="warning">Refresh, to bring the folder up to date.</StatusNotice>}
      <EffectsAndFindings
        of={{ ...done.result, findings: done.name === 'refresh' ? [] : findings.filter(isNew) }}
        tense={version === null ? 'planned' : 'done'}
      />
      <NoticeView of={unlistedNotice(unlisted)} />
    </>
  );
}

function countOf(changes: Change[]): string {
  return `${counted(changes.length, 'object')}.`;
}

/** What a proposal that was just sent still needs. It is fetched, since the review goes on while this is shown. */
function ReviewProgress({ sent }: { sent: ProposalInfo }) {
  const proposal = useAnswer('getProposal', { master: sent.master, proposal: sent.number }).data?.proposal ?? sent;
  if (proposal.status !== 'open') return `It has since been ${proposal.status}.`;
  const needs = needsOf(proposal).map(({ text }) => text);
  return `${needs.length > 0 ? `It needs ${needs.join(', and ')}. ` : ''}You can work on meanwhile.`;
}
