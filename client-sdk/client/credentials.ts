/** Saved sign-ins. Tokens are kept in the user's configuration folder, since people copy and share checkouts. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { MudError, savedJson } from '../../merge-engine/basics.ts';
import { hasCode, replaceOwnFile } from '../folder/disk.ts';
import type { Connection } from './client.ts';
import { checkedUrl, proxyLoginIn } from './urls.ts';

interface Credentials {
  /** The server of the last login. */
  url?: string | undefined;
  tokens: Record<string, string>;
  proxyLogins?: Record<string, string | undefined> | undefined;
}

/** Returns the path of a file in the user's configuration folder. */
export function configFile(...names: string[]): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), '.config'), 'mud', ...names);
}

export function credentialsPath(): string {
  return configFile('credentials.json');
}

function readCredentials(): Credentials {
  try {
    return { tokens: {}, ...(savedJson(readFileSync(credentialsPath()), credentialsPath()) as Partial<Credentials>) };
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return { tokens: {} };
    throw new MudError(
      'input/damaged-credentials',
      `${credentialsPath()} cannot be read.`,
      'Delete it, and sign in again.',
      { path: credentialsPath() },
    );
  }
}

function writeCredentials(credentials: Credentials): void {
  replaceOwnFile(credentialsPath(), `${JSON.stringify(credentials, null, 2)}\n`, 0o600);
}

export function rememberLogin({ url, token, proxyLogin }: Connection): void {
  const { tokens, proxyLogins } = readCredentials();
  writeCredentials({ url, tokens: { ...tokens, [url]: token }, proxyLogins: { ...proxyLogins, [url]: proxyLogin } });
}

/** Signs out of the server of the last login, and returns its URL, if there was one. */
export function forgetLogin(): string | undefined {
  const { url, tokens, proxyLogins } = readCredentials();
  const others = Object.entries(tokens).filter(([each]) => each !== url);
  if (url)
    writeCredentials({
      url: others[0]?.[0],
      tokens: Object.fromEntries(others),
      proxyLogins: { ...proxyLogins, [url]: undefined },
    });
  return url;
}

/** Returns the connection to use: `MUD_URL` and `MUD_TOKEN` first, then the checkout's server, then the last login. */
export function savedConnection(checkoutUrl?: string): Connection {
  const { MUD_URL, MUD_TOKEN } = process.env;
  const named = MUD_URL || checkoutUrl || readCredentials().url;
  const url = named && checkedUrl(named);
  // With both variables set, the file is not read at all.
  if (url && MUD_URL && MUD_TOKEN) return { url, token: MUD_TOKEN, proxyLogin: proxyLoginIn(named) };
  const { tokens, proxyLogins } = readCredentials();
  // A copied checkout can name any host, so MUD_TOKEN alone is sent only to a server where the user has signed in.
  if (url && tokens[url])
    return { url, token: MUD_TOKEN || tokens[url], proxyLogin: proxyLoginIn(named) ?? proxyLogins?.[url] };
  throw new MudError(
    'unauthenticated/no-credentials',
    `You are not signed in${url ? ` to ${url}` : ''}.`,
    'Sign in first.',
    { url },
  );
}
