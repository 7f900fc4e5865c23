import { hostname } from 'node:os';
import { MudError } from '../../merge-engine/basics.ts';
import { parseInvitation } from '../protocol/invitations.ts';
import type { Output } from '../protocol/operations/table.ts';
import { requestFor } from '../protocol/requests.ts';
import type { User } from '../protocol/schemas/resources.ts';
import { rememberLogin } from './credentials.ts';
import { Transport } from './transport.ts';
import { proxyLoginIn } from './urls.ts';

/** Exchanges the invitation in a text for a token, and saves that as a login does. */
export async function acceptInvitation(text: string): Promise<User & { url: string }> {
  const invitation = parseInvitation(text);
  if (!invitation)
    throw new MudError(
      'input/malformed-invitation',
      'That is not an invitation.',
      'Paste the whole link that your administrator sent. It has /invitation#mud_ in it.',
    );
  const transport = new Transport(invitation);
  const { method, path, body } = requestFor('acceptInvitation', { code: invitation.code, label: hostname() });
  const reply = await transport.send({ method, path, type: 'application/json', body: JSON.stringify(body) });
  const { token, ...user } = await transport.readJson<Output<'acceptInvitation'>>(reply);
  rememberLogin({ url: transport.url, token, proxyLogin: proxyLoginIn(invitation.url) });
  return { url: transport.url, ...user };
}
