/** Signing a browser in with an invitation. */
import { useMutation } from '@tanstack/react-query';
import { Copyable } from '../parts/widgets/copyable.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { client } from './api.ts';
import { useSharedRequest } from './repeats.ts';

interface Acceptance {
  name: string;
  token: string;
  /** Why no session was started, if none was. */
  refusal: unknown;
}

/** A session ends with its token and after seven days, so the invitation is traded for a token that its user keeps. */
async function acceptAndSignIn(code: string): Promise<Acceptance> {
  const { name, token } = await client.call('acceptInvitation', { code, label: 'browser' });
  // The invitation is used up by now, so the token must be shown even if this fails.
  const refusal = await client.call('signIn', { token }).then(
    () => undefined,
    (error: unknown) => error,
  );
  return { name, token, refusal };
}

export function useInvitation() {
  const { mutate, data, error, isPending } = useMutation({ mutationFn: useSharedRequest(acceptAndSignIn) });
  return { accept: mutate, acceptance: data, error, isPending };
}

/** Shows the new token, which the page keeps nowhere, and says what it is for. */
export function Accepted({ acceptance, onContinue }: { acceptance: Acceptance; onContinue(): void }) {
  const { name, token, refusal } = acceptance;
  return (
    <>
      <h1>{refusal ? `The invitation of ${name} is accepted` : `You are signed in as ${name}`}</h1>
      <ErrorNotice error={refusal} />
      <section className="box padded stack">
        <p>
          <b>Keep this token, as you would a password. It is shown only now.</b> A browser stays signed in for seven
          days. After that, and in any other browser, you sign in with the token.
        </p>
        <Copyable what="the token" text={token} />
        <p className="muted">
          If you need the app later, to edit the model, ask your administrator for another invitation, or give the token
          to <code>mud login</code>.
        </p>
        <button type="button" className="primary" onClick={onContinue}>
          Continue
        </button>
      </section>
    </>
  );
}
