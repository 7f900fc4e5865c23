/** Relays the page's API requests to the server. It adds the user's token, so that the browser never sees it. */
import { unescape as decode } from 'node:querystring';
import { MudError } from '../../merge-engine/basics.ts';
import { OPERATIONS } from '../protocol/operations/table.ts';
import { API_PREFIX } from '../protocol/routes.ts';
import type { ServerConnection } from './server-connection.ts';

const RELAYED = Object.values(OPERATIONS).filter(({ isRelayed }) => isRelayed);

/** Whether a path fits a declared one, encoded as the client does it. A server or proxy may route others elsewhere. */
function matches(declared: string, path: string): boolean {
  const [wanted, given] = [declared.split('/'), path.split('/')];
  const isValue = (segment: string) => !/^\.{0,2}$/.test(segment) && segment === encodeURIComponent(decode(segment));
  return (
    given.length === wanted.length &&
    given.every((segment, index) => (wanted[index]?.startsWith(':') ? isValue(segment) : segment === wanted[index]))
  );
}

export async function relay(server: ServerConnection, method: string, path: string, body: string): Promise<unknown> {
  const [withoutQuery = ''] = path.split('?');
  if (!RELAYED.some((operation) => operation.method === method && matches(API_PREFIX + operation.path, withoutQuery)))
    throw new MudError('forbidden/not-relayed', 'mud app does not pass this request on.', "Use the server's own page.");
  const transport = server.transport();
  return transport.readJson(await transport.send({ method, path, ...(body && { type: 'application/json', body }) }));
}
