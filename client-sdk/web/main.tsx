import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Route, Router, Switch } from 'wouter';
import { INVITATION_PAGE } from '../browser.ts';
import { queries } from './app/api.ts';
import { App } from './app/app.tsx';
import { ignoreRepeatedPresses } from './app/repeats.ts';
import { IS_LOCAL, moveUnderRoot, ROOT } from './app/root.ts';
import { SignedIn, signInByLink } from './app/session.tsx';
import { LocalStart } from './local/start.tsx';
import { Invited } from './views/invited.tsx';

moveUnderRoot();
ignoreRepeatedPresses();
const refusal = await signInByLink();

createRoot(document.getElementById('root') ?? document.body).render(
  <QueryClientProvider client={queries}>
    <Router base={ROOT}>
      {IS_LOCAL ? (
        <LocalStart>
          <App />
        </LocalStart>
      ) : (
        <Switch>
          <Route path={INVITATION_PAGE}>
            <Invited />
          </Route>
          <Route>
            <SignedIn refusal={refusal}>
              <App />
            </SignedIn>
          </Route>
        </Switch>
      )}
    </Router>
  </QueryClientProvider>,
);
