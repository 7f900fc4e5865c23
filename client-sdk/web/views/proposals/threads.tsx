import { useState } from 'react';
import { counted, firstLine, type ObjectRef, type ProposalInfo, type Thread } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { ObjectName, splitName } from '../../parts/changes/names.tsx';
import { Form } from '../../parts/widgets/form.tsx';
import { ErrorNotice } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { useDraft } from './drafts.ts';

interface ThreadProps {
  proposal: ProposalInfo;
  thread: Thread;
  /** Whether the thread stands beneath its object, which then needs no full name. */
  isInPlace?: boolean;
}

export function ThreadCard({ proposal, thread, isInPlace = false }: ThreadProps) {
  const { id, object, comments, isSettled } = thread;
  const settle = useAction('settleThread');
  const [draft] = useDraft<string>(proposal, draftKeyOf({ replyTo: id }));
  const [isExpanded, setExpanded] = useState(draft !== undefined);
  const mayComment = proposal.may.includes('comment');
  const isOpen = !isSettled || isExpanded;
  const toggleSettled = () => {
    setExpanded(false);
    settle.mutate({ master: proposal.master, proposal: proposal.number, comment: id, isSettled: !isSettled });
  };
  return (
    <article className="box thread" aria-label={`Thread ${id}`}>
      <header className="row unbroken">
        <span className="grow">
          {object && !isInPlace ? (
            <ObjectName object={object} />
          ) : (
            <span className="muted">On {object ? splitName(object.name).own : 'the whole'}</span>
          )}
          {!isOpen && <span className="excerpt muted">{firstLine(comments[0]?.text ?? '')}</span>}
        </span>
        {isSettled && (
          <>
            <span className="badge success">Settled</span>
            <button type="button" className="small" aria-expanded={isOpen} onClick={() => setExpanded(!isOpen)}>
              {isOpen ? 'Hide' : `Show ${counted(comments.length, 'comment')}`}
            </button>
          </>
        )}
        {mayComment && (
          <button type="button" className="small" disabled={settle.isPending} onClick={toggleSettled}>
            {isSettled ? 'Reopen' : 'Settle'}
          </button>
        )}
      </header>
      <ErrorNotice error={settle.error} />
      {isOpen && (
        <ol className="comments">
          {comments.map(({ id: own, user, time, revision, text }) => (
            <li key={own}>
              <b>{user}</b>{' '}
              <span className="muted aside">
                <Time of={time} />
                {revision !== proposal.revision && `, on revision ${revision}`}
              </span>
              <p className="text">{text}</p>
            </li>
          ))}
        </ol>
      )}
      {isOpen && mayComment && (
        // Someone else may settle the thread while a reply is typed.
        <div className="padded" onInput={() => setExpanded(true)}>
          <CommentForm proposal={proposal} replyTo={id} label="Reply" action="Reply" />
        </div>
      )}
    </article>
  );
}

interface Subject {
  object?: ObjectRef | undefined;
  replyTo?: number | undefined;
}

function draftKeyOf({ object, replyTo }: Subject): string {
  return replyTo ? `reply ${replyTo}` : `comment ${object?.id ?? ''}`;
}

interface CommentFormProps extends Subject {
  proposal: ProposalInfo;
  label: string;
  action: string;
  /** Called when the comment is sent or cancelled, for a form that was opened for one comment. */
  onClose?(): void;
}

export function CommentForm({ proposal, object, replyTo, label, action, onClose }: CommentFormProps) {
  const [draft, keep] = useDraft<string>(proposal, draftKeyOf({ object, replyTo }));
  const comment = useAction('commentOnProposal');
  const text = draft ?? '';
  const canSend = text.trim() !== '' && !comment.isPending;
  const close = () => {
    keep(undefined);
    onClose?.();
  };
  // The form may be gone before the answer comes, and the draft must go even so.
  const send = () =>
    canSend &&
    comment
      .mutateAsync({ master: proposal.master, proposal: proposal.number, text, object: object?.id, replyTo })
      .then(close, () => undefined);
  return (
    <Form className="stack" onSubmit={send}>
      <div className="row unbroken fields">
        <textarea
          className="grow prose"
          aria-label={label}
          placeholder={`${label}…`}
          rows={1}
          value={text}
          readOnly={comment.isPending}
          // biome-ignore lint/a11y/noAutofocus: the user has just asked for this field.
          autoFocus={onClose !== undefined && draft === undefined}
          onChange={({ target }) => keep(target.value || undefined)}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && send()}
        />
        {onClose && (
          <button type="button" onClick={close}>
            Cancel
          </button>
        )}
        <button type="submit" disabled={!canSend}>
          {action}
        </button>
      </div>
      <ErrorNotice error={comment.error} />
    </Form>
  );
}
