/** The page's questions to the server, passed on with the user's token, which so never reaches the browser. */
import { MudError } from '../../merge-engine/basics.ts';
import { savedConnection } from '../client/credentials.ts';
import { Transport } from '../client/transport.ts';
import { API_PREFIX, ROUTES, type Route, type RouteName } from '../protocol/routes.ts';

/** Their answers sign someone in, and would be as good as the token. */
const WITHHELD: RouteName[] = [
  'signIn',
  'signOut',
  'acceptInvitation',
  'createLink',
  'addToken',
  'addUser',
  'inviteUser',
];

const PASSED = Object.entries<Route>(ROUTES)
  .filter(([name, { files }]) => !files && !WITHHELD.includes(name as RouteName))
  .map(([, { method, path }]) => new RegExp(`^${method} ${API_PREFIX}${path.replace(/:\w+/g, '[^/?]+')}(\\?|$)`));

export async function relay(method: string, path: string, body: string): Promise<unknown> {
  if (!PASSED.some((route) => route.test(`${method} ${path}`)))
    throw new MudError('forbidden/not-relayed', 'mud app does not pass this request on.', "Use the server's own page.");
  const { token, ...way } = savedConnection();
  const transport = new Transport(way, token.trim());
  return transport.json(await transport.send({ method, path, ...(body && { type: 'application/json', body }) }));
}
