import { MudError } from '../../merge-engine/basics.ts';
import { requestFor } from '../protocol/requests.ts';
import { notMudServerError } from './api.ts';
import { Transport } from './transport.ts';
import { checkedUrl, type ServerAddress } from './urls.ts';

/**
 * Returns the server's base URL, given the address of any of its pages. Only the server knows where its path prefix
 * ends, so each shorter path is tried in turn. No token is sent, since a path may belong to another application.
 */
export async function findServer(address: ServerAddress): Promise<string> {
  const { origin, pathname } = new URL(checkedUrl(address.url));
  const segments = pathname.split('/').filter(Boolean);
  const transport = new Transport({ ...address, url: new URL('/', address.url).href });
  const { method, path } = requestFor('whoAmI', {});
  const failures: unknown[] = [];
  for (let depth = segments.length; depth >= 0; depth--) {
    const prefix = ['', ...segments.slice(0, depth)].join('/');
    const reply = await transport.send({ method, path: prefix + path });
    const answer = await transport.readJson(reply).catch((error: unknown) => error);
    if (answer instanceof MudError && answer.kind === 'unauthenticated') return origin + prefix;
    if (!(answer instanceof MudError) || answer.kind !== 'unreachable') continue;
    // Only a proxy refuses like this, and its error is more useful than that of an unrelated page.
    if (reply.statusCode === 401 || reply.statusCode === 407) throw answer;
    if (reply.statusCode !== 200) failures.push(answer);
  }
  throw failures[0] ?? notMudServerError(origin + pathname, 200);
}
