/**
 * Authentication for `mud app`. The app writes to the user's folders with their token, and any local program or web
 * site can reach its port. So each request needs a cookie, which is only given for a one-time code from `mud app`.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { MudError } from '../../merge-engine/basics.ts';

export const HOST = '127.0.0.1';

/** The path at which a second `mud app` gets a code, in exchange for the key that only the user can read. */
export const LINKS_PATH = '/links';
export const KEY_HEADER = 'x-mud-key';

const COOKIE = 'mud_app';

function randomSecret(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

function isSameSecret(given: unknown, wanted: string): boolean {
  const [one, other] = [Buffer.from(String(given)), Buffer.from(wanted)];
  return one.length === other.length && timingSafeEqual(one, other);
}

function notOpenedError(): MudError {
  return new MudError(
    'unauthenticated/not-opened-by-app',
    'This page was not opened by the running mud app.',
    'Start mud app again.',
  );
}

export class AppAuth {
  /** The app's random path prefix. It is the cookie's path, since a browser sends a host's cookies to every port. */
  readonly root = `/${randomSecret(12)}`;
  readonly url: string;
  readonly key = randomSecret();
  readonly #origin: string;
  readonly #session = randomSecret();
  readonly #codes = new Set<string>();

  constructor(port: number) {
    this.#origin = `http://${HOST}:${port}`;
    this.url = this.#origin + this.root;
  }

  /** Makes a sign-in code. It works only once, since other users can briefly see the link on a command line. */
  newCode(): string {
    const code = randomSecret();
    this.#codes.add(code);
    return code;
  }

  /** Returns a new code for a request that has the key, and throws for any other. */
  codeFor({ headers }: IncomingMessage): string {
    if (isSameSecret(headers[KEY_HEADER], this.key)) return this.newCode();
    throw notOpenedError();
  }

  /** Returns a request's path and query below the root. It refuses any other `Host`, to prevent DNS rebinding. */
  pathOf({ url = '', headers }: IncomingMessage): string {
    if (`http://${headers.host}` !== this.#origin)
      throw new MudError('forbidden/wrong-host', `mud app answers only to ${this.#origin}.`, 'Start mud app again.');
    const { pathname, search } = new URL(this.#origin + url.replace(/^[^/]/, '/$&'));
    if (!pathname.startsWith(`${this.root}/`)) throw notOpenedError();
    return pathname.slice(this.root.length) + search;
  }

  /** Exchanges a one-time code for the session cookie. */
  signIn(request: IncomingMessage, body: unknown, response: ServerResponse): object {
    this.#requireOwnOrigin(request);
    if (!this.#codes.delete(Object(body).token)) throw notOpenedError();
    response.setHeader('set-cookie', `${COOKIE}=${this.#session}; Path=${this.root}; HttpOnly; SameSite=Strict`);
    return {};
  }

  requireSession(request: IncomingMessage): void {
    this.#requireOwnOrigin(request);
    const cookies = request.headers.cookie?.split(/; */) ?? [];
    if (!cookies.some((cookie) => isSameSecret(cookie, `${COOKIE}=${this.#session}`))) throw notOpenedError();
  }

  /** Throws for a cross-origin request. A browser omits `Origin` only for a same-origin read, or to follow a link. */
  #requireOwnOrigin({ method, headers: { origin, upgrade } }: IncomingMessage): void {
    if (origin === undefined ? method === 'GET' && !upgrade : origin === this.#origin) return;
    throw new MudError(
      'forbidden/wrong-origin',
      "This request does not come from the app's own page.",
      'Start mud app again.',
    );
  }
}
