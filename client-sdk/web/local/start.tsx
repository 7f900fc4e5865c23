/** What `mud app` shows until the user is known: the invitation's form, or only the folders if the server is down. */

import type { ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { isSignedOut, useAnswer } from '../app/api.ts';
import { useLiveUpdates } from '../app/live.ts';
import { ICON } from '../app/root.ts';
import { UserContext } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { Loaded } from '../parts/widgets/states.tsx';
import { useAppState, useLocalAnswer, useLocalEvents, useServerError } from './api.ts';
import { InvitationForm } from './invitation.tsx';
import { QuitButton } from './quit.tsx';
import { LOCAL_PATHS, LocalViews } from './views.tsx';

export function LocalStart({ children }: { children: ReactNode }) {
  const [app, hasEnded] = [useLocalAnswer('getApp', {}), useAppState('hasEnded')];
  if (hasEnded)
    return (
      <MessagePage title="mud has ended">
        <p>Your checkouts are as you left them. You can close this page. To go on, start mud again.</p>
      </MessagePage>
    );
  if (isSignedOut(app.error))
    return (
      <MessagePage title="Start mud again">
        <p>The link that mud opens works once, in one browser. Starting it again opens this page with a new one.</p>
      </MessagePage>
    );
  return <Loaded answer={app}>{({ server }) => <WithUser server={server}>{children}</WithUser>}</Loaded>;
}

function WithUser({ server, children }: { server: string | null; children: ReactNode }) {
  useLocalEvents();
  const [me, serverError] = [useAnswer('whoAmI', {}), useServerError()];
  if (isSignedOut(serverError))
    return (
      <MessagePage title="Welcome to mud">
        {server && <p>{server} no longer accepts your sign-in. Your checkouts are safe. Ask for a new invitation.</p>}
        <InvitationForm />
        <div>
          <QuitButton />
        </div>
      </MessagePage>
    );
  if (me.data) return <UserContext value={me.data}>{children}</UserContext>;
  return serverError ? <WithoutServer /> : <Loaded answer={me}>{() => null}</Loaded>;
}

function MessagePage({ title, children }: { title: string; children: ReactNode }) {
  useTitle(title);
  return (
    <main className="sign-in">
      <img src={ICON} alt="" width="48" height="48" />
      <h1>{title}</h1>
      {children}
    </main>
  );
}

function WithoutServer() {
  useLiveUpdates();
  return (
    <main>
      <div className="row">
        <span className="brand grow">
          <img src={ICON} alt="" width="26" height="26" /> mud
        </span>
        <QuitButton />
      </div>
      <Switch>
        <Route path={LOCAL_PATHS}>
          <LocalViews />
        </Route>
        <Route>
          <Redirect to={to.folders()} replace />
        </Route>
      </Switch>
    </main>
  );
}
