import type { ReactNode } from 'react';
import { Link } from 'wouter';
import {
  counted,
  type Finding,
  type FolderStatus,
  type LocalOutput,
  lackingTexts,
  MudError,
  type ProposalInfo,
} from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to } from '../app/places.ts';
import { Findings } from '../parts/findings.tsx';
import { Gains } from '../parts/gains.tsx';
import { Problem } from '../parts/states.tsx';
import { Unlisted } from '../parts/unlisted.tsx';
import type { Done, Work } from './work.ts';

type Merged = LocalOutput<'publish'>;

interface Props {
  status: FolderStatus;
  work: Work;
}

/** What came of the last thing done to a checkout. Conflicts are not told here: they stay until they are decided. */
export function Outcome({ status: { master, findings: own = [] }, work }: Props) {
  const { data: done, error, variables: order } = work;
  const isCarriedOut = done?.name === 'publish' && done.result.version !== null;
  // A verdict on the changes, and leave to delete, hold only for those that were sent.
  const wasJudged = order && 'allowMassDelete' in order && !isCarriedOut;
  if (wasJudged && work.isOvertaken) return null;
  if (error instanceof MudError && error.code === 'mass-delete' && wasJudged)
    return (
      <div className="notice danger" role="alert">
        <strong>{error.message}</strong>
        If that is an accident, put the files back, or discard your changes.
        <button
          type="button"
          className="danger"
          disabled={work.isPending}
          onClick={() => work.mutate({ ...order, allowMassDelete: true })}
        >
          I mean to delete them
        </button>
      </div>
    );
  // This stays when the server is back, and the page's own notice of its absence has gone.
  if (error instanceof MudError && error.kind === 'unreachable' && order?.name === 'publish')
    return (
      <Told tone="warning">
        <b>The publish got no answer, and may have gone through.</b> Publish again: nothing is published twice.{' '}
        <span className="text">{error.message}</span>
      </Told>
    );
  if (!done) return <Problem error={error} />;
  if (done.name === 'abort') return null;
  if (done.name === 'restore' || done.name === 'discard')
    return (
      <Told>
        Your edits are undone.{done.result.copy && ' A copy of the files is in the folder, under .mud, in “discarded”.'}
      </Told>
    );
  const { conflicts, findings, skipped, unlisted, gains, version } = done.result;
  if (conflicts.length > 0) return null;
  // Those that the folder has by itself are on the page already.
  const isNews = ({ rule, object }: Finding) => !own.some((each) => each.rule === rule && each.object.id === object.id);
  const hasFailed = done.name !== 'refresh' && findings.some(({ severity }) => severity === 'error');
  const success = successOf(master, done);
  return (
    <>
      {hasFailed ? (
        <Told tone="danger">
          Nothing was sent. Mend the errors below in the Administration Tool, save, and try again.
        </Told>
      ) : (
        success && <Told>{success}</Told>
      )}
      {skipped.length > 0 && (
        <Told tone="warning">
          You saved meanwhile, so the folder was left as it is. Refresh, to bring it up to date.
        </Told>
      )}
      <Gains gains={gains} tense={version === null ? 'planned' : 'done'} />
      {done.name !== 'refresh' && <Findings findings={findings.filter(isNews)} />}
      <Unlisted unlisted={unlisted} />
    </>
  );
}

function successOf(master: string, { name, result }: Extract<Done, { result: Merged }>): ReactNode {
  const { version, checkoutVersion, changes, proposal } = result;
  const count = counted(changes.length, 'object');
  if (name === 'refresh' && result.skipped.length > 0) return null;
  if (name === 'refresh')
    return `The folder is at version ${checkoutVersion}. ${changes.length > 0 ? `${count} came or changed.` : 'Nothing new came.'}`;
  if (name === 'merge') return `It merges without conflicts, and would change ${count}.`;
  if (version !== null)
    return (
      <>
        Published as <Link href={to.version(master, version)}>version {version}</Link>.
      </>
    );
  if (!proposal) return `There was nothing new to ${name}.`;
  return <Sent master={master} sent={proposal} />;
}

/** The review goes on while this is shown. */
function Sent({ master, sent }: { master: string; sent: ProposalInfo }) {
  const proposal = useAnswer('getProposal', { master, proposal: sent.number }).data?.proposal ?? sent;
  const needs = proposal.lacking ? lackingTexts(proposal.lacking) : [];
  return (
    <>
      Sent as {sent.revision > 1 && `revision ${sent.revision} of `}
      <Link href={to.proposal(master, proposal.number)}>proposal {proposal.number}</Link>.{' '}
      {needs.length > 0 && `It needs ${needs.join(', and ')}. `}
      {proposal.status === 'open' ? 'You can work on meanwhile.' : `It has since been ${proposal.status}.`}
    </>
  );
}

function Told({ tone = 'success', children }: { tone?: string; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role="status">
      <span>{children}</span>
    </div>
  );
}
