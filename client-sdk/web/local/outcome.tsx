import {
  type Change,
  counted,
  discardedText,
  type Finding,
  type FolderStatus,
  type LocalOutput,
  MudError,
  needsOf,
  type ProposalInfo,
  restoredText,
  skippedNotice,
  summarizeOutcome,
  unlistedNotice,
  wentThroughText,
} from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { useCatalog } from '../app/catalog.ts';
import { useIsLive } from '../app/live.ts';
import { useBranch } from '../app/refs.ts';
import { useShown } from '../app/shown.ts';
import { EffectsAndFindings } from '../parts/changes/effects.tsx';
import { NoticeView, SentenceView } from '../parts/widgets/sentences.tsx';
import { ErrorNotice, StatusNotice } from '../parts/widgets/states.tsx';
import { useServerError } from './api.ts';
import { ActionButton, type FolderProps } from './folder-action.tsx';
import { concernsSavedItems } from './look-before-publish.ts';

/**
 * The result of the last action on a checkout, as long as the folder is as that left it. `SendPanel` shows conflicts,
 * since they stay until decided.
 */
export function Outcome({ status, action }: FolderProps) {
  const { data: done, error, variables: request } = action;
  const [serverError, isLive] = [useServerError(), useIsLive()];
  if (action.isOutdated) return null;
  const wasSent = request && 'allowMassDelete' in request;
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
  // The folder's own notice tells of a publish that had no answer, and outlasts a reload.
  if (error instanceof MudError && error.kind === 'unreachable' && status.isPublishUnanswered) return null;
  if (error instanceof MudError && error.kind === 'unreachable' && !serverError && isLive)
    return <StatusNotice tone="warning">Your last action got no answer. Look whether it was carried out.</StatusNotice>;
  if (!done) return <ErrorNotice error={error} />;
  if (done.name === 'abort') return null;
  if (done.name === 'settle') return <Settled version={done.result.version} master={status.master} />;
  if (done.name === 'discard' || done.name === 'restore') {
    const text =
      done.name === 'discard' ? discardedText(done.result) : restoredText(countOf(done.result.changes), done.result);
    const mayBeInMaster = done.result.isPublishUnanswered || done.result.hasProposal || 'published' in done.result;
    return <StatusNotice tone={mayBeInMaster ? 'warning' : 'success'}>{text}</StatusNotice>;
  }
  const { published, conflicts } = done.result;
  return (
    <>
      {published !== undefined && <StatusNotice tone="warning">{wentThroughText(published)}</StatusNotice>}
      {conflicts.length === 0 && <MergeOutcome status={status} name={done.name} outcome={done.result} />}
    </>
  );
}

function Settled({ version, master }: { version: number | null | undefined; master: string }) {
  if (version === undefined)
    return (
      <StatusNotice tone="info">Another command has found out already. See what is new on the branch.</StatusNotice>
    );
  if (version === null)
    return <StatusNotice tone="info">That publish did not go through. Your changes are as they were.</StatusNotice>;
  const sentence = ['That publish went through, as ', { version }, '. Refresh, to bring the folder up to date.'];
  return (
    <StatusNotice>
      <SentenceView of={sentence} master={master} />
    </StatusNotice>
  );
}

interface MergeOutcomeProps {
  status: FolderStatus;
  name: Parameters<typeof summarizeOutcome>[0];
  outcome: LocalOutput<'publish'>;
}

function MergeOutcome({ status, name, outcome }: MergeOutcomeProps) {
  const { master, branch, findings: own = [], withheld = [] } = status;
  const hasLaterEdits = status.changes.some(({ object }) => !withheld.some((each) => each.object.id === object.id));
  const { changes, findings, skipped, unlisted, version, proposal, analyses } = outcome;
  const { isStopped, headline, changesTitle } = summarizeOutcome(name, outcome);
  const head = useBranch(master, branch)?.head.version;
  const hasMoved = useShown(head, (shown, newest) => shown === undefined || shown === newest).isOutdated;
  const catalog = useCatalog(master);
  const hasNewerCatalog = analyses && catalog && catalog.time > analyses.catalog.time;
  const isHeldBack = name === 'preview' && concernsSavedItems(analyses);
  // What was done stays true when the branch moves on. What would be done does not.
  const isDone = version !== null || (name === 'refresh' && changes.length > 0);
  const isCurrent = isDone || (!hasMoved && !hasNewerCatalog);
  if (!isCurrent && !proposal) return null;
  // The folder's own findings are on the page already.
  const isNew = ({ rule, object }: Finding) => !own.some((each) => each.rule === rule && each.object.id === object.id);
  return (
    <>
      <StatusNotice tone={isStopped ? 'danger' : isHeldBack ? 'warning' : 'success'}>
        {isHeldBack && <b>Nothing is published yet, and this concerns saved analyses. </b>}
        <SentenceView of={headline} master={master} />{' '}
        {isCurrent && changesTitle && `${changesTitle}: ${countOf(changes)} `}
        {version !== null && hasLaterEdits && 'What you saved meanwhile is not in it, and stays under My changes. '}
        {isStopped && 'Mend them in the Administration Tool, save, and try again.'}
        {proposal && <ReviewProgress sent={proposal} />}
      </StatusNotice>
      <NoticeView of={skippedNotice(outcome)} first={5} />
      {skipped.length > 0 && <StatusNotice tone="warning">Refresh, to bring the folder up to date.</StatusNotice>}
      {isCurrent && (
        <EffectsAndFindings
          of={{ ...outcome, findings: name === 'refresh' ? [] : findings.filter(isNew) }}
          tense={version === null ? 'planned' : 'done'}
        />
      )}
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
