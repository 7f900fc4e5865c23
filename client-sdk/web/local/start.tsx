/** What `mud app` shows until the user is known: the invitation's form, or only the folders if the server is away. */

import { type ReactNode, useEffect, useState } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { isSignedOut, useAnswer } from '../app/api.ts';
import { useLiveUpdates } from '../app/live.ts';
import { ICON } from '../app/root.ts';
import { UserContext } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { Empty, Loaded } from '../parts/widgets/states.tsx';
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
  const masters = useAnswer('listMasters', {}, { enabled: me.data !== undefined });
  const isOverdue = useIsOverdue();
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
  if (me.data && masters.data) return <UserContext value={me.data}>{children}</UserContext>;
  const error = serverError ?? masters.error;
  return (error !== null || isOverdue) && <WithoutServer error={error} />;
}

/** How long the page waits for the server at its start, before it shows the folders without it. */
const START_WAIT_MS = 1000;

function useIsOverdue(): boolean {
  const [isOverdue, setOverdue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setOverdue(true), START_WAIT_MS);
    return () => clearTimeout(timer);
  }, []);
  return isOverdue;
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

/** The folders alone. Without an error, the server may yet answer, so the view that was asked for stays in the URL. */
function WithoutServer({ error }: { error: Error | null }) {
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
          <LocalViews isWaiting={!error} error={error} />
        </Route>
        <Route>
          {error ? (
            <Redirect to={to.folders()} replace />
          ) : (
            <Empty title="The server has not answered yet">
              <Link href={to.folders()}>My checkouts</Link> need no server.
            </Empty>
          )}
        </Route>
      </Switch>
    </main>
  );
}
