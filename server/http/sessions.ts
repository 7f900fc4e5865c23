/** The routes that sign someone in or out. They set cookies, or run before there is a user, so they have no handler. */
import { type CookieOptions, json, type Request, Router } from 'express';
import { OPERATIONS } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { fromNow } from '../workflow/administering/accounts.ts';
import type { Services } from '../workflow/context.ts';
import { type Authenticator, sessionCookieName } from './auth.ts';
import { prefixOf } from './forwarded.ts';
import { validateInput } from './input.ts';

const SESSION_TIME = 7 * 24 * 3600_000;

/** The session cookie's options. The path hides it from the host's other apps; the origin reveals HTTPS at a proxy. */
function cookieOptions(request: Request, settings: Services['settings']): CookieOptions {
  const secure = request.secure || request.get('origin')?.startsWith('https:') === true;
  return { httpOnly: true, sameSite: 'strict', secure, path: prefixOf(request, settings) || '/' };
}

function invitationSpent(): MudError {
  return new MudError(
    'unauthenticated/invitation-spent',
    'This invitation has been used or replaced, or is over a week old.',
    'Ask your administrator for a new one.',
  );
}

/** The sign-in routes. A page keeps no token: it trades one, or a one-time code, for an HTTP-only cookie. */
export function sessionRoutes({ state, events, settings }: Services, auth: Authenticator): Router {
  const { signIn, signOut, acceptInvitation } = OPERATIONS;
  return Router()
    .post(signIn.path, json({ limit: '10kb' }), async (request, response) => {
      response.locals.operation = 'signIn';
      if (request.headers.origin !== undefined) auth.requireOwnOrigin(request);
      const { token: secret } = validateInput(signIn, request, request.body);
      const { user, kind, id, token } = await auth.identify(request, response, secret.trim(), ['token', 'link']);
      const session = state.database.transaction(() => {
        if (kind === 'link') state.tokens.remove(id);
        auth.audit(request, user.name, 'sign in', `with ${kind === 'link' ? 'a link from ' : ''}token ${token}`);
        return state.tokens.add({ user: user.name, kind: 'session', parent: token, expires: fromNow(SESSION_TIME) });
      });
      response
        .cookie(sessionCookieName(request), session.token, {
          ...cookieOptions(request, settings),
          maxAge: SESSION_TIME,
        })
        .json(user);
    })
    .delete(signOut.path, async (request, response) => {
      response.locals.operation = 'signOut';
      const { kind, id } = await auth.authorize(request, response, signOut.role);
      if (kind === 'session') state.tokens.remove(id);
      events.emit('access');
      response.clearCookie(sessionCookieName(request), cookieOptions(request, settings)).json({});
    })
    .post(acceptInvitation.path, json({ limit: '10kb' }), async (request, response) => {
      response.locals.operation = 'acceptInvitation';
      const { code, label } = validateInput(acceptInvitation, request, request.body);
      const { user, id } = await auth.identify(request, response, code, ['invitation'], invitationSpent);
      const { token } = state.database.transaction(() => {
        if (!state.tokens.remove(id)) throw invitationSpent();
        const added = state.tokens.add({ user: user.name, label });
        auth.audit(request, user.name, 'accept invitation', `for token ${added.id}`);
        return added;
      });
      response.json({ ...user, token });
    });
}
