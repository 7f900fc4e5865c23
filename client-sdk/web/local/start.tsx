/** What `mud app` shows until the server knows the user: the invitation's form, or the folders alone while it is away. */

import type { ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { isSignedOut, useAnswer } from '../app/api.ts';
import { useLive } from '../app/live.ts';
import { ICON } from '../app/root.ts';
import { UserContext } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { Loaded } from '../parts/widgets/states.tsx';
import { useHeard, useLocalAnswer, useLocalEvents, useTrouble } from './api.ts';
import { InvitationForm } from './invitation.tsx';
import { Quit } from './quit.tsx';
import { LOCAL_PATHS, LocalViews } from './views.tsx';

export function LocalStart({ children }: { children: ReactNode }) {
  const [app, hasEnded] = [useLocalAnswer('getApp', {}), useHeard('hasEnded')];
  if (hasEnded)
    return (
      <Alone title="mud has ended">
        <p>Your checkouts are as you left them. You can close this page. To go on, start mud again.</p>
      </Alone>
    );
  if (isSignedOut(app.error))
    return (
      <Alone title="Start mud again">
        <p>The link that mud opens works once, in one browser. Starting it again opens this page with a new one.</p>
      </Alone>
    );
  return <Loaded answer={app}>{({ server }) => <Opened server={server}>{children}</Opened>}</Loaded>;
}

function Opened({ server, children }: { server: string | null; children: ReactNode }) {
  useLocalEvents();
  const [me, trouble] = [useAnswer('whoAmI', {}), useTrouble()];
  if (isSignedOut(trouble))
    return (
      <Alone title="Welcome to mud">
        {server && <p>{server} no longer accepts your sign-in. Your checkouts are safe. Ask for a new invitation.</p>}
        <InvitationForm />
        <div>
          <Quit />
        </div>
      </Alone>
    );
  if (me.data) return <UserContext value={me.data}>{children}</UserContext>;
  return trouble ? <WithoutServer /> : <Loaded answer={me}>{() => null}</Loaded>;
}

function Alone({ title, children }: { title: string; children: ReactNode }) {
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
  useLive();
  return (
    <main>
      <div className="row">
        <span className="brand grow">
          <img src={ICON} alt="" width="26" height="26" /> mud
        </span>
        <Quit />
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
