/**
 * Who may use the app. It writes to the user's folders with their token, and any program on the machine, and any site
 * in the browser, can send to its port. So a request needs a cookie, which only a link from a start can be traded for.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { MudError } from '../../merge-engine/basics.ts';

export const HOST = '127.0.0.1';

/** Where a second start gets a code, for the key that only the user can read. */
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
  /** A browser sends a cookie to every port of a host. A path that cannot be guessed keeps ours from the others. */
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

  /** A code is good once, since a link is on a command line for a moment, where others can read it. */
  newCode(): string {
    const code = randomSecret();
    this.#codes.add(code);
    return code;
  }

  codeFor({ headers }: IncomingMessage): string {
    if (isSameSecret(headers[KEY_HEADER], this.key)) return this.newCode();
    throw notOpenedError();
  }

  /** The path below the root, with its query. Another `Host` is some site's name that has been pointed at this machine. */
  pathOf({ url = '', headers }: IncomingMessage): string {
    if (`http://${headers.host}` !== this.#origin)
      throw new MudError('forbidden/wrong-host', `mud app answers only to ${this.#origin}.`, 'Start mud app again.');
    const { pathname, search } = new URL(this.#origin + url.replace(/^[^/]/, '/$&'));
    if (!pathname.startsWith(`${this.root}/`)) throw notOpenedError();
    return pathname.slice(this.root.length) + search;
  }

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

  /** A browser names no origin only when a page reads from its own, or follows a link. */
  #requireOwnOrigin({ method, headers: { origin, upgrade } }: IncomingMessage): void {
    if (origin === undefined ? method === 'GET' && !upgrade : origin === this.#origin) return;
    throw new MudError(
      'forbidden/wrong-origin',
      "This request does not come from the app's own page.",
      'Start mud app again.',
    );
  }
}
