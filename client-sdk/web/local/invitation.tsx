import { useState } from 'react';
import { MudError } from '../../browser.ts';
import { isSignedOut } from '../app/api.ts';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { useLocalAction } from './api.ts';

export function InvitationForm({ onAccepted }: { onAccepted?: () => void }) {
  const { mutate, error, isPending } = useLocalAction('acceptInvitation');
  // Elsewhere the hint to such a refusal is left out, since it is to sign in.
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

/** For a server that has moved, or another one. The reload drops all that the page knows of the last. */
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
