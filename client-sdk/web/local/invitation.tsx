import { useState } from 'react';
import { MudError } from '../../browser.ts';
import { isSignedOut } from '../app/api.ts';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { useLocalAction } from './api.ts';

export function InvitationForm({ onAccepted }: { onAccepted?: () => void }) {
  const { mutate, error, isPending } = useLocalAction('acceptInvitation');
  // `ErrorNotice` hides the hint of an `unauthenticated` error, which is usually to sign in. Here it is needed.
  const refusal =
    error instanceof MudError && isSignedOut(error) && MudError.from({ ...error.toJSON(), kind: 'input' });
  return (
    <>
      <ErrorNotice error={refusal || error} />
      <Form className="box padded stack" onSubmit={({ link = '' }) => mutate({ link }, { onSuccess: onAccepted })}>
        <Field
          label="Paste the invitation that your administrator sent you"
          name="link"
          autoComplete="off"
          spellCheck={false}
          placeholder="https://…/invitation#…"
          required
        />
        <Submit disabled={isPending}>Sign in</Submit>
      </Form>
    </>
  );
}

/** The form for an invitation to a moved or another server. The reload drops what is cached of the old one. */
export function OtherInvitation() {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="stack narrow">
      <div>
        <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Use another invitation…
        </button>
      </div>
      {isOpen && <InvitationForm onAccepted={() => location.reload()} />}
    </div>
  );
}
