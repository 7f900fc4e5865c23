import { unescape as decoded } from 'node:querystring';
import { MudError } from '../../merge-engine/basics.ts';

/** How a server is reached. */
export interface ServerAddress {
  url: string;
  /** The `USER:PASSWORD` for a reverse proxy that wants its own. The default is the one in the URL. */
  proxyLogin?: string | undefined;
  /** Whether to ignore `HTTP_PROXY` and the related variables. */
  isDirect?: boolean | undefined;
}

/** Validates a server's URL, and returns it as it is stored and shown: without password, query or trailing slash. */
export function checkedUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== 'http:' && parsed?.protocol !== 'https:') {
    throw new MudError(
      'input/bad-url',
      `"${withoutPassword(url)}" is not a server's URL.`,
      'Give one such as https://mud.example.com or http://127.0.0.1:7878.',
    );
  }
  return parsed.origin + parsed.pathname.replace(/\/+$/, '');
}

/** Whether a token sent to this URL would cross a network unencrypted. */
export function isUnencrypted(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Returns the `USER:PASSWORD` in a URL, which is meant for a reverse proxy. */
export function proxyLoginIn(url: string): string | undefined {
  const { username, password } = new URL(url);
  return username ? `${decoded(username)}:${decoded(password)}` : undefined;
}

export function withoutPassword(url: string): string {
  return url.replace(/^(\w+:\/\/)?.*@/s, '$1');
}
