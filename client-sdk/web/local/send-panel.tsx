/** The form that merges, publishes or proposes a checkout's changes, and the conflicts that stop it. */

import { useState } from 'react';
import {
  checkoutLabels,
  counted,
  type Decision,
  directPublishQuestion,
  OUTDATED_CONFLICTS,
  proposalInCheckout,
} from '../../browser.ts';
import { useAction, useAnswer } from '../app/api.ts';
import { useBranch } from '../app/refs.ts';
import { useHasHeld } from '../app/shown.ts';
import { ConflictList } from '../parts/merges/conflict-list.tsx';
import type { Stopped } from '../parts/merges/next-step.tsx';
import { TypedValuesNote } from '../parts/merges/typed-values.tsx';
import { LockWait } from '../parts/team/lock.tsx';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { ReconnectingNote, useConfirm } from '../parts/widgets/outdated.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { Time } from '../parts/widgets/time.tsx';
import { useOwnProposals } from './api.ts';
import { ActionButton, type FolderAction, type FolderProps } from './folder-action.tsx';
import { useLookBeforePublish } from './look-before-publish.ts';
import { ProjectNotice } from './project-notice.tsx';
import { ProposalNotices } from './proposal-notices.tsx';

type SendMode = 'publish' | 'propose';

const BUTTONS = { publish: 'Publish', propose: 'Propose for review' };
const PROGRESS_LABELS = { publish: 'Publishing', propose: 'Proposing', merge: 'Merging', preview: 'Merging' };

export function SendPanel({ status, action }: FolderProps) {
  const { id, master, branch, changes, areConflictsOutdated } = status;
  const own = useBranch(master, branch);
  const { data: pending, error } = useAnswer('listConflicts', { checkout: id });
  const [[message, setMessage], decide, ask] = [useMessage(id), useAction('decide'), useConfirm()];
  const { conflicts = [], decisions = [] } = (!areConflictsOutdated && pending) || {};
  const [{ typed }, proposal] = [action, proposalInCheckout(useOwnProposals(status), id)];
  const [stopped, holder] = [pending?.checkout.stopped, own?.lock.holder];
  const allowMassDelete = (stopped?.action !== 'refresh' && stopped?.allowMassDelete) || undefined;
  const afterLooking = useLookBeforePublish(status, action);
  const sendNow = (name: SendMode, onlyPreviewed?: true) =>
    action.mutate(
      { name, message, allowMassDelete, ...(onlyPreviewed && { onlyPreviewed }) },
      // A proposal keeps its message for the next revision.
      { onSuccess: (done) => done.name === 'publish' && done.result.version !== null && setMessage('') },
    );
  const publish = (onlyPreviewed?: true) =>
    (!proposal || ask(directPublishQuestion(proposal))) && sendNow('publish', onlyPreviewed);
  const send = (name: SendMode) => (name === 'propose' ? sendNow(name) : afterLooking({ allowMassDelete }, publish));
  const onDecide = async (taken: Decision[]) => {
    const left = await decide.mutateAsync({ checkout: id, decisions: taken });
    // The effects are known only once all is decided, and are shown before the button is pressed.
    if (left.conflicts.length === 0 && stopped && stopped.action !== 'refresh') action.mutate(previewOf(stopped));
  };
  // Once the first button proposes, it stays so: nobody's step may turn a press of it into a publish.
  const isForReview = useHasHeld(Boolean(own?.protection || proposal || stopped?.action === 'propose'));
  const main: SendMode = isForReview ? 'propose' : 'publish';
  const second = main === 'publish' ? 'propose' : 'publish';
  const isIdle = !action.isPending && changes.length > 0 && typed.length === 0;
  const progress = Object.entries(PROGRESS_LABELS).find(([name]) => name === action.task)?.[1];
  return (
    <>
      <ErrorNotice error={error} />
      <ProjectNotice status={status} />
      <ProposalNotices status={status} action={action} />
      {stopped && areConflictsOutdated && <OutdatedConflicts stopped={stopped} action={action} />}
      {stopped && !areConflictsOutdated && typed.length === 0 && (
        <StoppedNotice stopped={stopped} open={conflicts.length} main={main} action={action} />
      )}
      {holder?.checkout === id && holder.expires && (
        <div className="notice row info">
          <span className="grow">
            You hold the lock, so nobody else can publish. It ends by itself <Time of={holder.expires} />.
          </span>
          <ActionButton action={action} request={{ name: 'abort' }}>
            Release the lock
          </ActionButton>
        </div>
      )}
      <Form label="Send your changes" className="box padded stack" onSubmit={() => isIdle && send(main)}>
        <Field
          label="What did you change, and why?"
          value={message}
          onChange={({ target }) => setMessage(target.value)}
          pattern=".*\S.*"
          title="A few words, and not only spaces"
          required
        />
        <div className="row">
          <Submit disabled={!isIdle}>{BUTTONS[main]}</Submit>
          <ActionButton
            title="Shows the conflicts and the effects, and publishes nothing"
            disabled={!isIdle}
            action={action}
            request={{ name: 'preview', allowMassDelete }}
          >
            Preview
          </ActionButton>
          {!own?.protection && (
            <>
              <button
                type="button"
                disabled={!isIdle}
                onClick={({ currentTarget }) => currentTarget.form?.reportValidity() && send(second)}
              >
                {BUTTONS[second]}
              </button>
              <ActionButton
                title="Shows what a publish would do, and keeps others from publishing until you have"
                disabled={!isIdle}
                action={action}
                request={{ name: 'merge', allowMassDelete }}
              >
                Merge and lock
              </ActionButton>
            </>
          )}
          <span className="muted" role="status">
            {progress && `${progress}… `}
            {!progress && own?.protection && `${branch} is protected, and takes work after a review.`}
          </span>
        </div>
        <TypedValuesNote of={typed} />
        {!own?.protection && <LockWait master={master} branch={branch} checkout={id} />}
        <ReconnectingNote />
      </Form>
      {conflicts.length + decisions.length > 0 && (
        <section className="stack" aria-label="Conflicts">
          <ConflictList
            master={master}
            open={conflicts}
            decided={decisions}
            labels={checkoutLabels(branch)}
            onDecide={onDecide}
          />
        </section>
      )}
    </>
  );
}

/** The request that repeats a stopped publish or proposal as a preview. */
function previewOf({ allowMassDelete, withConnections }: Exclude<Stopped, { action: 'refresh' }>) {
  return { name: 'preview' as const, allowMassDelete, withConnections };
}

/** What stands in for conflicts whose side of the user's has since been saved over or undone. */
function OutdatedConflicts({ stopped, action }: Pick<StoppedProps, 'stopped' | 'action'>) {
  const isRefresh = stopped.action === 'refresh';
  return (
    <section className="notice row warning" role="status" aria-label="Next step">
      <span className="grow">
        <b>{OUTDATED_CONFLICTS}</b> Decisions on those that have not changed are kept.
      </span>
      <ActionButton
        className="primary"
        action={action}
        request={isRefresh ? { name: 'refresh', include: stopped.include } : previewOf(stopped)}
      >
        {isRefresh ? 'Refresh again' : 'Look for conflicts again'}
      </ActionButton>
    </section>
  );
}

interface StoppedProps {
  stopped: Stopped;
  open: number;
  main: SendMode;
  action: FolderAction;
}

/** The next step of a stopped command, which is needed because a decision changes nothing by itself. */
function StoppedNotice({ stopped, open, main, action }: StoppedProps) {
  const next = stopped.action === main ? `${main} again` : 'send your changes again';
  const what = { refresh: 'refresh', publish: 'publish', propose: 'proposal' }[stopped.action];
  return (
    <section className={`notice row ${open > 0 ? 'warning' : 'success'}`} role="status" aria-label="Next step">
      <span className="grow">
        {open > 0 ? (
          <>
            <b>
              Your {what} waits for {counted(open, 'decision')}, below.
            </b>{' '}
            Nothing has changed yet.
          </>
        ) : (
          <>
            <b>All is decided.</b> {stopped.action !== 'refresh' && `Now ${next}, to carry it out.`}
          </>
        )}
      </span>
      {open === 0 && stopped.action === 'refresh' && (
        <ActionButton className="primary" action={action} request={{ name: 'refresh', include: stopped.include }}>
          Finish the refresh
        </ActionButton>
      )}
      <ActionButton title="Drops the decisions, and keeps your edits" action={action} request={{ name: 'abort' }}>
        Not now
      </ActionButton>
    </section>
  );
}

/** The typed publish message. It is kept in `localStorage`, to outlast a reload or a visit to another view. */
function useMessage(checkout: string): [string, (message: string) => void] {
  const key = `message ${checkout}`;
  const [message, setMessage] = useState(() => localStorage.getItem(key) ?? '');
  return [
    message,
    (next) => {
      next ? localStorage.setItem(key, next) : localStorage.removeItem(key);
      setMessage(next);
    },
  ];
}
