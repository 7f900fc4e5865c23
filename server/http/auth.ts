import type { Request, Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import { LRUCache } from 'lru-cache';
import { hasRole, type Role, TOKEN_HEADER } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Identity, TokenKind } from '../storage/state/tokens.ts';
import type { Services } from '../workflow/context.ts';
import { isOwnOrigin } from './forwarded.ts';
import { opensEventSocket } from './upgrades.ts';

const SESSION_COOKIE = 'mud_session';

const ROLE_NAMES = { viewer: 'a viewer', auditor: 'an auditor', developer: 'a developer', admin: 'an administrator' };

/** The name of the session's cookie. It has the port, since a browser sends a host's cookies to every port. */
export function sessionCookieName(request: Request): string {
  return SESSION_COOKIE + (/:(\d+)$/.exec(request.host ?? '')?.[0].replace(':', '_') ?? '');
}

/** A request's token or session cookie. Beside either of them, the `Authorization` header may be a proxy's. */
export function credentialOf(request: Request): { secret: string; kind: TokenKind } | undefined {
  const bearer = /^(?:Bearer +)?(\S+)$/i.exec(request.get('authorization') ?? '')?.[1];
  const cookie = (name: string) => new RegExp(`(?:^|; *)${name}=([\\w-]+)`).exec(request.get('cookie') ?? '')?.[1];
  // A session from an earlier release has a cookie without the port.
  const session = cookie(sessionCookieName(request)) ?? cookie(SESSION_COOKIE);
  const token = request.get(TOKEN_HEADER) ?? (session && !bearer?.startsWith('mud_') ? undefined : bearer);
  if (token) return { secret: token, kind: 'token' };
  return session === undefined ? undefined : { secret: session, kind: 'session' };
}

function signInRefused(): MudError {
  return new MudError(
    'unauthenticated/sign-in-refused',
    'The server does not accept this sign-in: it is unknown, expired or revoked, or its user is disabled.',
    'Ask an administrator for a token, and sign in with it.',
  );
}

/** Decides who a request is from, and whether their role is enough. */
export class Authenticator {
  readonly #services: Services;
  readonly #limit: ReturnType<typeof rateLimit>;
  /** The pairs of token and address seen lately. Only a pair's first request in 12 hours is audited as a sign-in. */
  readonly #seen = new LRUCache<string, true>({ max: 10_000, ttl: 12 * 3600_000 });

  constructor(services: Services) {
    this.#services = services;
    this.#limit = rateLimit({
      windowMs: 60_000,
      limit: services.settings.failedSignInsPerMinute,
      legacyHeaders: false,
      standardHeaders: true,
      validate: false,
      handler: (_, __, next) =>
        next(
          new MudError(
            'unauthenticated/too-many-sign-ins',
            'Too many sign-ins from this address have failed.',
            'Wait a minute, and try again.',
          ),
        ),
    });
  }

  async authorize(request: Request, response: Response, least: Role): Promise<Identity> {
    const credential = credentialOf(request);
    if (!credential) throw new MudError('unauthenticated/not-signed-in', 'You are not signed in.', 'Sign in first.');
    if (credential.kind === 'session') this.requireOwnOrigin(request);
    const identity = await this.identify(request, response, credential.secret, [credential.kind]);
    const { name, role } = identity.user;
    if (identity.kind === 'token') this.#auditFirstUse(request, identity);
    if (hasRole(role, least)) return identity;
    throw new MudError(
      'forbidden/role-needed',
      `This needs ${ROLE_NAMES[least]}, and ${name} is ${ROLE_NAMES[role]}.`,
      'Ask an administrator.',
      { needed: least, role },
    );
  }

  /** Returns the identity for a secret. Only failures are rate-limited, so a colleague at the same address gets in. */
  async identify(
    request: Request,
    response: Response,
    secret: string,
    kinds: TokenKind[],
    refusal = signInRefused,
  ): Promise<Identity> {
    const identity = this.#services.state.tokens.identify(secret);
    if (identity && kinds.includes(identity.kind)) {
      response.locals.user = identity.user.name;
      return identity;
    }
    await new Promise<void>((resolve, reject) =>
      this.#limit(request, response, (error) => (error ? reject(error) : resolve())),
    );
    const detail = `with ${kinds.includes('invitation') ? 'an' : 'a'} ${kinds.join(' or ')}`;
    this.audit(request, null, 'failed sign-in', detail);
    throw refusal();
  }

  /** Refuses a write or a socket from another origin, since a browser sends the cookie whichever page asks. */
  requireOwnOrigin(request: Request): void {
    const { origin } = request.headers;
    const onlyReads = request.method === 'GET' && !opensEventSocket(request);
    if (origin === undefined ? onlyReads : isOwnOrigin(origin, request, this.#services.settings)) return;
    throw new MudError(
      'forbidden/wrong-origin',
      "This request does not come from the server's own page.",
      'A program should send a token. Behind a proxy, an administrator sets publicUrl in settings.json.',
    );
  }

  /** Adds an entry to the audit trail, with the request's address. */
  audit(request: Request, user: string | null, action: string, detail: string): void {
    this.#services.state.audit.add({ user, action, detail, address: request.ip ?? '' });
  }

  #auditFirstUse(request: Request, { user, id }: Identity): void {
    const address = request.ip ?? '';
    if (this.#seen.has(`${id} ${address}`)) return;
    try {
      this.audit(request, user.name, 'sign in', `with token ${id}`);
      this.#seen.set(`${id} ${address}`, true);
    } catch (err) {
      // On a full disk, people can still read.
      this.#services.log.error({ err, user: user.name, address }, 'a sign-in could not be recorded');
    }
  }
}
