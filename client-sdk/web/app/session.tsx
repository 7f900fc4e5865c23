import { useMutation } from '@tanstack/react-query';
import { createContext, type ReactNode, useContext, useState } from 'react';
import { type CheckoutInfo, parseInvitation, type User } from '../../browser.ts';
import { Field, Form, Submit } from '../parts/widgets/form.tsx';
import { ErrorNotice, Loaded } from '../parts/widgets/states.tsx';
import { client, isSignedOut, useAnswer } from './api.ts';
import { Accepted, useInvitation } from './invitation.tsx';
import { ICON } from './root.ts';
import { useHasHeld } from './shown.ts';

export const UserContext = createContext<User>({ name: '', role: 'viewer', disabled: false });

export function useUser(): User {
  return useContext(UserContext);
}

export function useIsAdministrator(): boolean {
  return useUser().role === 'admin';
}

/** Whether a user may decide a checkout's conflicts: an administrator anyone's, and a developer their own. */
export function mayDecide({ name, role }: User, { user }: CheckoutInfo): boolean {
  return role === 'admin' || (role === 'developer' && name === user);
}

/** Signs in with the code in the URL's fragment, which no server or proxy is sent. Resolves with any refusal. */
export async function signInByLink(): Promise<unknown> {
  const token = new URLSearchParams(location.hash.slice(1)).get('code');
  if (!token) return undefined;
  history.replaceState(null, '', location.pathname + location.search);
  return client.call('signIn', { token }).then(
    () => undefined,
    (error: unknown) =>
      isSignedOut(error) ? new Error('That link has been used, or is over ten minutes old.') : error,
  );
}

export function SignedIn({ refusal, children }: { refusal: unknown; children: ReactNode }) {
  const me = useAnswer('whoAmI', {});
  // Only a reload leaves the form. A refetch on focus would otherwise take a new token off the screen.
  const wasSignedOut = useHasHeld(isSignedOut(me.error));
  if (wasSignedOut) return <SignIn refusal={refusal} />;
  return <Loaded answer={me}>{(user) => <UserContext value={user}>{children}</UserContext>}</Loaded>;
}

function SignIn({ refusal }: { refusal: unknown }) {
  const invitation = useInvitation();
  const signIn = useMutation({ mutationFn: (token: string) => client.call('signIn', { token }) });
  const [isInvited, setInvited] = useState(false);
  // The reload drops all that the last user was shown.
  const enter = () => location.reload();
  const submit = ({ token = '' }) => {
    const code = parseInvitation(token)?.code;
    setInvited(code !== undefined);
    if (code) invitation.accept(code);
    else signIn.mutate(token, { onSuccess: enter });
  };
  const { error, isPending } = isInvited ? invitation : signIn;
  return (
    <main className="sign-in">
      <img src={ICON} alt="" width="48" height="48" />
      {invitation.acceptance ? (
        <Accepted acceptance={invitation.acceptance} onContinue={enter} />
      ) : (
        <>
          <h1>Sign in to mud</h1>
          <ErrorNotice error={error ?? refusal} />
          <Form className="box padded stack" onSubmit={submit}>
            <Field label="Token or invitation" name="token" type="password" autoComplete="current-password" required />
            <Submit disabled={isPending}>Sign in</Submit>
          </Form>
          <p className="muted">
            If you have neither, ask your administrator for an invitation, or run <code>mud open</code> in a terminal.
            An invitation works once: to edit the model, paste it into the app instead.
          </p>
        </>
      )}
    </main>
  );
}
