/** The panel beside a proposal: its effects, its approvals and tests, what it lacks, and the buttons that move it on. */
import { useId } from 'react';
import { Link } from 'wouter';
import {
  approvedEarlier,
  checkoutStateText,
  lapsedApprovalsText,
  mayWidenAccess,
  needsOf,
  type ProposalDetails,
  type ProposalInfo,
  readyText,
  unknownEffectsText,
} from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { BriefEffects } from '../../parts/changes/effects.tsx';
import { capitalized } from '../../parts/changes/names.tsx';
import { TypedValuesNote, useConflictsWithTypedValues } from '../../parts/merges/typed-values.tsx';
import { LockWait } from '../../parts/team/lock.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { ReconnectingNote } from '../../parts/widgets/outdated.tsx';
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

export function ReviewPanel({ details, isOutdated }: ShownDetails) {
  const { proposal, entries } = details;
  const { master, number, revision, status, approvers, verdicts, may } = proposal;
  const approved = approvedEarlier(entries, useUser().name, revision);
  const lapsed = lapsedApprovalsText(proposal);
  // A refusal is about one content, and goes with it.
  const contentKey = `${revision} ${proposal.standing?.fingerprint}`;
  return (
    <aside className="stack review-panel" aria-label="Review">
      {status === 'open' && (
        <section className="box" aria-label="What publishing it does">
          <header className="row">
            <h2 className="grow">Effects</h2>
            <Link className="aside" href={to.proposal(master, number, { tab: 'changes' })}>
              In full
            </Link>
          </header>
          <div className="padded stack">
            <BriefEffects of={details} unknown={unknownEffectsText(proposal)} />
          </div>
        </section>
      )}
      <section className="box">
        <header>
          <h2>Review of revision {revision}</h2>
        </header>
        <ul className="padded checklist">
          {approvers.length === 0 && !lapsed && <li className="with-icon muted">Nobody has approved it</li>}
          {lapsed && <li className="with-icon warning">{lapsed}</li>}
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
        {may.includes('approve') && <ReviewForm key={contentKey} proposal={proposal} isOutdated={isOutdated} />}
      </section>
      {status === 'open' && <PublishBox key={contentKey} details={details} isOutdated={isOutdated} />}
      {may.includes('withdraw') && <WithdrawButton proposal={proposal} />}
    </aside>
  );
}

function ReviewForm({ proposal, isOutdated }: ActionProps) {
  const { master, number, revision, approvers, standing } = proposal;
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
          onClick={() =>
            send(() => approve.mutateAsync({ ...shown, fingerprint: standing?.fingerprint, text: text || undefined }))
          }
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
      <ReconnectingNote />
      <ErrorNotice error={approve.error ?? decline.error} />
    </div>
  );
}

function PublishBox({ details: { proposal, decisions }, isOutdated }: ShownDetails) {
  const { master, branch, number, revision, author, checkout, standing, verdicts, may } = proposal;
  const [publish, reasons] = [useAction('publishProposal'), useId()];
  const needs = needsOf(proposal);
  const isReady = needs.length === 0;
  const typed = useConflictsWithTypedValues(decisions);
  const cautions = [
    ...(mayWidenAccess(standing?.effects) ? [`Access ${standing?.effects?.access}`] : []),
    ...verdicts.flatMap(({ test, passed }) =>
      passed ? [] : `It has failed ${test}, which ${branch} does not require`,
    ),
  ];
  return (
    <section className="box">
      <header>
        <h2>
          {!isReady
            ? 'To be published, it needs'
            : cautions.length > 0
              ? 'It can be published, but'
              : 'Ready to publish'}
        </h2>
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
          {isReady &&
            cautions.map((text) => (
              <li key={text} className="with-icon warning">
                {text}
              </li>
            ))}
          {isReady && <li className={`with-icon ${cautions.length > 0 ? '' : 'success'}`}>{readyText(proposal)}</li>}
        </ul>
        {may.includes('publish') ? (
          <button
            type="button"
            className={isReady && cautions.length === 0 ? 'primary' : undefined}
            aria-describedby={reasons}
            disabled={!isReady || isOutdated || publish.isPending || typed.length > 0}
            onClick={() => publish.mutate({ master, proposal: number, revision, fingerprint: standing?.fingerprint })}
          >
            {publish.isPending ? 'Publishing…' : 'Publish'}
          </button>
        ) : (
          <p className="muted aside">{author} publishes it, or one who may approve it.</p>
        )}
        {isReady && may.includes('publish') && (
          <>
            <TypedValuesNote of={typed} />
            <LockWait master={master} branch={branch} checkout={checkout} />
            <ReconnectingNote />
          </>
        )}
        <ErrorNotice error={publish.error} />
      </div>
    </section>
  );
}

function WithdrawButton({ proposal }: { proposal: ProposalInfo }) {
  const [{ master, number }, withdraw] = [proposal, useAction('withdrawProposal')];
  return (
    <>
      <Confirm
        question={`Withdraw proposal ${number}? ${checkoutStateText(proposal)}`}
        onConfirm={() => withdraw.mutate({ master, proposal: number })}
      >
        Withdraw
      </Confirm>
      <ErrorNotice error={withdraw.error} />
    </>
  );
}
