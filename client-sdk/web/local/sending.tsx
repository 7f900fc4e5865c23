/** Merging, publishing and proposing, and the conflicts on the way. */

import { useState } from 'react';
import { counted } from '../../browser.ts';
import { useAction, useAnswer } from '../app/api.ts';
import { useBranch } from '../app/names.ts';
import { Deciding } from '../parts/merges/deciding.tsx';
import type { Stopped } from '../parts/merges/next-step.tsx';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { Problem } from '../parts/widgets/states.tsx';
import { Time } from '../parts/widgets/time.tsx';
import { useOwnProposals } from './api.ts';
import type { FolderAction } from './folder-action.tsx';
import { ActionButton, type FolderProps } from './folder-action.tsx';

type SendMode = 'publish' | 'propose';

const BUTTONS = { publish: 'Publish', propose: 'Propose for review' };
const WORKING = { publish: 'Publishing', propose: 'Proposing', merge: 'Merging' };

export function Sending({ status, work }: FolderProps) {
  const { id, master, branch, changes } = status;
  const own = useBranch(master, branch);
  const { data: pending, error } = useAnswer('listConflicts', { checkout: id });
  const [message, setMessage] = useMessage(id);
  const decide = useAction('decide');
  const { conflicts = [], decisions = [] } = pending ?? {};
  const [stopped, holder] = [pending?.checkout.stopped, own?.lock.holder];
  const allowMassDelete = (stopped?.action !== 'refresh' && stopped?.allowMassDelete) || undefined;
  const send = (name: SendMode) =>
    work.mutate(
      { name, message, allowMassDelete },
      // A proposal keeps its message for the next revision.
      { onSuccess: (done) => done.name === 'publish' && done.result.version !== null && setMessage('') },
    );
  const main: SendMode = own?.protection || stopped?.action === 'propose' ? 'propose' : 'publish';
  const second = main === 'publish' ? 'propose' : 'publish';
  const isIdle = !work.isPending && changes.length > 0;
  const doing = Object.entries(WORKING).find(([name]) => name === work.task)?.[1];
  const other = holder && holder.checkout !== id && `${holder.user ?? 'Someone'} has the lock`;
  return (
    <>
      <Problem error={error} />
      <Landed status={status} work={work} />
      {stopped && <Stop stopped={stopped} open={conflicts.length} main={main} work={work} />}
      {holder?.checkout === id && holder.expires && (
        <div className="notice row info">
          <span className="grow">
            You hold the lock, so nobody else can publish. It ends by itself <Time of={holder.expires} />.
          </span>
          <ActionButton work={work} request={{ name: 'abort' }}>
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
                onClick={() => work.mutate({ name: 'merge', allowMassDelete })}
              >
                Merge and lock
              </button>
            </>
          )}
          <span className="muted" role="status">
            {doing && `${doing}… `}
            {other && !own?.protection && `${other}. A publish waits a minute for it.`}
            {!doing && own?.protection && `${branch} is protected, and takes work after a review.`}
          </span>
        </div>
      </Form>
      <Problem error={decide.error} />
      {conflicts.length + decisions.length > 0 && (
        <section className="stack" aria-label="Conflicts">
          <Deciding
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

/** Publishing a proposal leaves its folder as it is, and so with changes that look unpublished. */
function Landed({ status, work }: FolderProps) {
  const landed = useOwnProposals(status).find(
    ({ version, projects }) => (version ?? 0) > status.version && String(projects) === String(status.projects),
  );
  if (!landed || status.changes.length === 0) return null;
  return (
    <section className="notice row info" aria-label="Published proposal">
      <span className="grow">
        <b>
          Your proposal {landed.number} was published as version {landed.version}.
        </b>{' '}
        Save, and refresh. What it brought then leaves My changes.
      </span>
      <ActionButton work={work} request={{ name: 'refresh' }}>
        Refresh now
      </ActionButton>
    </section>
  );
}

/** A decision changes nothing by itself, so this says how to go on. */
function Stop({ stopped, open, main, work }: { stopped: Stopped; open: number; main: SendMode; work: FolderAction }) {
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
        <ActionButton className="primary" work={work} request={{ name: 'refresh', include: stopped.include }}>
          Finish the refresh
        </ActionButton>
      )}
      <ActionButton title="Drops the decisions, and keeps your edits" work={work} request={{ name: 'abort' }}>
        Not now
      </ActionButton>
    </section>
  );
}

/** The message outlasts a reload, and a look at other views. */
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
