/** The page's questions to the server, passed on with the user's token, which so never reaches the browser. */
import { unescape as decode } from 'node:querystring';
import { MudError } from '../../merge-engine/basics.ts';
import { savedConnection } from '../client/credentials.ts';
import { Transport } from '../client/transport.ts';
import { OPERATIONS } from '../protocol/operations/table.ts';
import { API_PREFIX } from '../protocol/routes.ts';

const RELAYED = Object.values(OPERATIONS).filter(({ isRelayed }) => isRelayed);

/** Whether a path is the declared one, spelt as the client spells it. A server or a proxy may read any other spelling as another route. */
function matches(declared: string, path: string): boolean {
  const [wanted, given] = [declared.split('/'), path.split('/')];
  const isValue = (segment: string) => !/^\.{0,2}$/.test(segment) && segment === encodeURIComponent(decode(segment));
  return (
    given.length === wanted.length &&
    given.every((segment, index) => (wanted[index]?.startsWith(':') ? isValue(segment) : segment === wanted[index]))
  );
}

export async function relay(method: string, path: string, body: string): Promise<unknown> {
  const [withoutQuery = ''] = path.split('?');
  if (!RELAYED.some((operation) => operation.method === method && matches(API_PREFIX + operation.path, withoutQuery)))
    throw new MudError('forbidden/not-relayed', 'mud app does not pass this request on.', "Use the server's own page.");
  const { token, ...address } = savedConnection();
  const transport = new Transport(address, token.trim());
  return transport.readJson(await transport.send({ method, path, ...(body && { type: 'application/json', body }) }));
}
