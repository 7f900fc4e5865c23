/** The panel beside a proposal: its approvals and tests, what it lacks, and the buttons that move it on. */
import { useId } from 'react';
import { Link } from 'wouter';
import { approvedEarlier, needsOf, type ProposalDetails, type ProposalInfo, readyText } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { capitalized } from '../../parts/changes/names.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { ErrorNotice } from '../../parts/widgets/states.tsx';
import { useDraft } from './drafts.ts';

/** A proposal as the page shows it, and whether it has changed since. */
export interface ShownDetails {
  details: ProposalDetails;
  isOutdated: boolean;
}

interface ActionProps {
  proposal: ProposalInfo;
  /** Whether the proposal is no longer as it is shown. */
  isOutdated: boolean;
}

export function ReviewPanel({ details: { proposal, entries }, isOutdated }: ShownDetails) {
  const { master, number, revision, status, approvers, verdicts, may } = proposal;
  const approved = approvedEarlier(entries, useUser().name, revision);
  return (
    <aside className="stack review-panel" aria-label="Review">
      <section className="box">
        <header>
          <h2>Review of revision {revision}</h2>
        </header>
        <ul className="padded checklist">
          {approvers.length === 0 && <li className="with-icon muted">Nobody has approved it</li>}
          {approvers.map((name) => (
            <li key={name} className="with-icon success">
              Approved by <b>{name}</b>
            </li>
          ))}
          {approved && (
            <li className="with-icon warning">
              You approved revision {approved}.{' '}
              <Link href={to.proposal(master, number, { tab: 'revisions', since: approved })}>What changed since</Link>
            </li>
          )}
          {verdicts.map(({ test, passed, text, by }) => (
            <li key={test} className={`with-icon ${passed ? 'success' : 'danger'}`}>
              {passed ? 'Passed' : 'Failed'} <b>{test}</b> <span className="muted aside">from {by}</span>
              {text && (
                <span className="excerpt muted" title={text}>
                  {text}
                </span>
              )}
            </li>
          ))}
        </ul>
        {may.includes('approve') && <ReviewForm proposal={proposal} isOutdated={isOutdated} />}
      </section>
      {status === 'open' && <PublishBox proposal={proposal} isOutdated={isOutdated} />}
      {may.includes('withdraw') && <WithdrawButton proposal={proposal} />}
    </aside>
  );
}

function ReviewForm({ proposal, isOutdated }: ActionProps) {
  const { master, number, revision, approvers } = proposal;
  const [approve, decline] = [useAction('approveProposal'), useAction('declineProposal')];
  const [draft = '', keep] = useDraft<string>(proposal, 'review');
  const hasApproved = approvers.includes(useUser().name);
  const [text, isDisabled] = [draft.trim(), isOutdated || approve.isPending || decline.isPending];
  const shown = { master, proposal: number, revision };
  const send = (request: () => Promise<unknown>) => {
    approve.reset();
    decline.reset();
    request().then(
      () => keep(undefined),
      () => undefined,
    );
  };
  return (
    <div className="padded stack">
      <textarea
        className="prose"
        aria-label="Note with your review"
        placeholder="A note. To decline, say why"
        value={draft}
        onChange={({ target }) => keep(target.value || undefined)}
      />
      <div className="row unbroken">
        <button
          type="button"
          className={hasApproved ? 'grow' : 'grow primary'}
          disabled={isDisabled || (hasApproved && !text)}
          onClick={() => send(() => approve.mutateAsync({ ...shown, text: text || undefined }))}
        >
          Approve revision {revision}
        </button>
        <button
          type="button"
          className="danger"
          disabled={isDisabled || !text}
          onClick={() => send(() => decline.mutateAsync({ ...shown, text }))}
        >
          Decline
        </button>
      </div>
      <ErrorNotice error={approve.error ?? decline.error} />
    </div>
  );
}

function PublishBox({ proposal, isOutdated }: ActionProps) {
  const { master, number, revision, author, may } = proposal;
  const [publish, reasons] = [useAction('publishProposal'), useId()];
  const needs = needsOf(proposal);
  const isReady = needs.length === 0;
  return (
    <section className="box">
      <header>
        <h2>{isReady ? 'Ready to publish' : 'To be published, it needs'}</h2>
      </header>
      <div className="padded stack">
        <ul className="checklist" id={reasons}>
          {needs.map(({ kind, tone, text }) => (
            <li key={text} className={`with-icon ${tone}`}>
              {kind === 'conflicts' ? (
                <Link href={to.proposal(master, number, { tab: 'conflicts' })}>{capitalized(text)}</Link>
              ) : (
                capitalized(text)
              )}
            </li>
          ))}
          {isReady && <li className="with-icon success">{readyText(proposal)}</li>}
        </ul>
        {may.includes('publish') ? (
          <button
            type="button"
            className={isReady ? 'primary' : undefined}
            aria-describedby={reasons}
            disabled={!isReady || isOutdated || publish.isPending}
            onClick={() => publish.mutate({ master, proposal: number, revision })}
          >
            {publish.isPending ? 'Publishing…' : 'Publish'}
          </button>
        ) : (
          <p className="muted aside">{author} publishes it, or one who may approve it.</p>
        )}
        <ErrorNotice error={publish.error} />
      </div>
    </section>
  );
}

function WithdrawButton({ proposal: { master, number } }: { proposal: ProposalInfo }) {
  const withdraw = useAction('withdrawProposal');
  return (
    <>
      <Confirm
        question={`Withdraw proposal ${number}? Its changes stay in the checkout, and its comments stay here.`}
        onConfirm={() => withdraw.mutate({ master, proposal: number })}
      >
        Withdraw
      </Confirm>
      <ErrorNotice error={withdraw.error} />
    </>
  );
}
