import { MudError } from '../../merge-engine/basics.ts';
import { requestFor } from '../protocol/requests.ts';
import { notMudServerError } from './api.ts';
import { Transport } from './transport.ts';
import { checkedUrl, type ServerAddress } from './urls.ts';

/**
 * The URL of the server that an address of its page belongs to. Only the server can tell a prefix from a view, so each
 * shorter path is asked in turn. No token is sent, since one of them may be another application's.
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
    // Whatever refuses is a proxy, and has more to say than a page that is not the server's.
    if (reply.statusCode === 401 || reply.statusCode === 407) throw answer;
    if (reply.statusCode !== 200) failures.push(answer);
  }
  throw failures[0] ?? notMudServerError(origin + pathname, 200);
}
