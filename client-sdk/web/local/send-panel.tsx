/** The form that merges, publishes or proposes a checkout's changes, and the conflicts that stop it. */

import { useState } from 'react';
import { counted } from '../../browser.ts';
import { useAction, useAnswer } from '../app/api.ts';
import { useBranch } from '../app/refs.ts';
import { ConflictList } from '../parts/merges/conflict-list.tsx';
import type { Stopped } from '../parts/merges/next-step.tsx';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { Time } from '../parts/widgets/time.tsx';
import { useOwnProposals } from './api.ts';
import { ActionButton, type FolderAction, type FolderProps } from './folder-action.tsx';

type SendMode = 'publish' | 'propose';

const BUTTONS = { publish: 'Publish', propose: 'Propose for review' };
const PROGRESS_LABELS = { publish: 'Publishing', propose: 'Proposing', merge: 'Merging' };

export function SendPanel({ status, action }: FolderProps) {
  const { id, master, branch, changes } = status;
  const own = useBranch(master, branch);
  const { data: pending, error } = useAnswer('listConflicts', { checkout: id });
  const [message, setMessage] = useMessage(id);
  const decide = useAction('decide');
  const { conflicts = [], decisions = [] } = pending ?? {};
  const [stopped, holder] = [pending?.checkout.stopped, own?.lock.holder];
  const allowMassDelete = (stopped?.action !== 'refresh' && stopped?.allowMassDelete) || undefined;
  const send = (name: SendMode) =>
    action.mutate(
      { name, message, allowMassDelete },
      // A proposal keeps its message for the next revision.
      { onSuccess: (done) => done.name === 'publish' && done.result.version !== null && setMessage('') },
    );
  const main: SendMode = own?.protection || stopped?.action === 'propose' ? 'propose' : 'publish';
  const second = main === 'publish' ? 'propose' : 'publish';
  const isIdle = !action.isPending && changes.length > 0;
  const progress = Object.entries(PROGRESS_LABELS).find(([name]) => name === action.task)?.[1];
  const other = holder && holder.checkout !== id && `${holder.user ?? 'Someone'} has the lock`;
  return (
    <>
      <ErrorNotice error={error} />
      <PublishedNotice status={status} action={action} />
      {stopped && <StoppedNotice stopped={stopped} open={conflicts.length} main={main} action={action} />}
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
          required
        />
        <div className="row">
          <Submit disabled={!isIdle}>{BUTTONS[main]}</Submit>
          {!own?.protection && (
            <>
              <button
                type="button"
                disabled={!isIdle}
                onClick={({ currentTarget }) => currentTarget.form?.reportValidity() && send(second)}
              >
                {BUTTONS[second]}
              </button>
              <button
                type="button"
                title="Shows what a publish would do, and keeps others from publishing until you have"
                disabled={!isIdle}
                onClick={() => action.mutate({ name: 'merge', allowMassDelete })}
              >
                Merge and lock
              </button>
            </>
          )}
          <span className="muted" role="status">
            {progress && `${progress}… `}
            {other && !own?.protection && `${other}. A publish waits a minute for it.`}
            {!progress && own?.protection && `${branch} is protected, and takes work after a review.`}
          </span>
        </div>
      </Form>
      <ErrorNotice error={decide.error} />
      {conflicts.length + decisions.length > 0 && (
        <section className="stack" aria-label="Conflicts">
          <ConflictList
            master={master}
            open={conflicts}
            decided={decisions}
            names={{ ours: 'yours', theirs: 'the master’s' }}
            onDecide={(taken) => decide.mutate({ checkout: id, decisions: taken })}
          />
        </section>
      )}
    </>
  );
}

/** Asks for a refresh after the user's proposal was published. Until then, its changes still look unpublished. */
function PublishedNotice({ status, action }: FolderProps) {
  const published = useOwnProposals(status).find(
    ({ version, projects }) => (version ?? 0) > status.version && String(projects) === String(status.projects),
  );
  if (!published || status.changes.length === 0) return null;
  return (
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
            <b>All is decided.</b> {stopped.action !== 'refresh' && `Now ${main} again, to carry it out.`}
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
