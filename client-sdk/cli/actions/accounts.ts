import { credentialsPath, forgetLogin, rememberLogin } from '../../client/credentials.ts';
import { findServer } from '../../client/find-server.ts';
import { acceptInvitation } from '../../client/invitation.ts';
import { proxyLoginIn } from '../../client/urls.ts';
import { invitationLink, parseInvitation } from '../../protocol/invitations.ts';
import type { Output } from '../../protocol/operations/table.ts';
import type { Role } from '../../protocol/routes.ts';
import type { Token } from '../../protocol/schemas/resources.ts';
import { lines, localTime, nextPage, table } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { connectTo, serverFor } from '../context.ts';
import { ask } from '../terminal.ts';

export async function login({ args: [given = ''], options }: Invocation<{ token?: string }>): Promise<Result> {
  const json = await (parseInvitation(given) ? acceptInvitation(given) : signIn(given, options.token));
  const { url, name, role } = json;
  return { json, text: `Signed in to ${url} as ${name} (${role}). The token is kept in ${credentialsPath()}.` };
}

async function signIn(given: string, typed: string | undefined) {
  const url = await findServer({ url: given });
  const token = (typed ?? (process.env.MUD_TOKEN || (await ask('Token: ', { hidden: true })))).trim();
  const connection = { url, token, proxyLogin: proxyLoginIn(given) };
  const user = await connectTo(connection).call('whoAmI', {});
  rememberLogin(connection);
  return { url, ...user };
}

export async function logout(): Promise<Result> {
  const url = forgetLogin();
  return { json: { url: url ?? null }, text: url ? `Signed out of ${url}.` : 'You were not signed in.' };
}

export async function whoami({ options }: Invocation): Promise<Result> {
  const { client } = await serverFor(options);
  const user = await client.call('whoAmI', {});
  return { json: { url: client.url, ...user }, text: `${user.name} (${user.role}) at ${client.url}` };
}

export async function addUser({ args: [name = ''], options }: Invocation<{ role: Role }>): Promise<Result> {
  const { client } = await serverFor(options);
  const added = await client.call('addUser', { name, role: options.role });
  const token = lines(`Added ${added.name} as ${added.role}. Their token, shown only now:`, `  ${added.token}`);
  // An older server makes no invitation.
  if (!added.invitation) return { json: added, text: lines(token, `Next: they run \`mud login ${client.url}\`.`) };
  return withInvitation(client.url, added, token);
}

export async function inviteUser({ args: [user = ''], options }: Invocation): Promise<Result> {
  const { client } = await serverFor(options);
  return withInvitation(client.url, await client.call('inviteUser', { user }));
}

function withInvitation(server: string, invited: Output<'inviteUser'>, before?: string): Result {
  const { name, invitation } = invited;
  const link = invitationLink(server, invitation);
  return {
    json: { ...invited, invitation: { ...invitation, link } },
    text: lines(
      before,
      `Next: send ${name} this invitation, for a browser, \`mud app\` or \`mud login\`. It works once, until ${localTime(invitation.expires)}.`,
      `  ${link}`,
    ),
  };
}

export async function listUsers({ options }: Invocation): Promise<Result> {
  const json = await (await serverFor(options)).client.call('listUsers', {});
  const rows = json.users.map(({ name, role, disabled }) => [name, role, disabled ? 'disabled' : '']);
  return { json, text: table([['User', 'Role', ''], ...rows]) };
}

export function editUser(change: { disabled?: boolean }) {
  return async ({ args: [user = ''], options }: Invocation<{ role?: Role }>): Promise<Result> => {
    const json = await (await serverFor(options)).client.call('editUser', { user, role: options.role, ...change });
    return { json, text: `${json.name} has the role ${json.role}, and is ${json.disabled ? 'disabled' : 'enabled'}.` };
  };
}

export async function listTokens({ options }: Invocation<{ user?: string }>): Promise<Result> {
  const json = await (await serverFor(options)).client.call('listTokens', { user: options.user });
  const rows = json.tokens.map((token) => [token.id, token.user, localTime(token.created), expiry(token), token.label]);
  return { json, text: table([['Id', 'User', 'Made', 'Expires', 'Label'], ...rows]) };
}

export async function addToken({
  options,
}: Invocation<{ user?: string; label?: string; days?: number }>): Promise<Result> {
  const { user, label, days } = options;
  const json = await (await serverFor(options)).client.call('addToken', { user, label, days });
  return {
    json,
    text: lines(`Token ${json.id} of ${json.user}, shown only now (expires: ${expiry(json)}):`, `  ${json.token}`),
  };
}

export async function expireToken({ args: [token = ''], options }: Invocation<{ days?: number }>): Promise<Result> {
  const json = await (await serverFor(options)).client.call('expireToken', { token, days: options.days ?? 0 });
  return { json, text: `Token ${json.id} of ${json.user} is good until ${expiry(json)}.` };
}

export async function revokeToken({ args: [token = ''], options }: Invocation): Promise<Result> {
  const json = await (await serverFor(options)).client.call('revokeToken', { token });
  return { json, text: 'The token is revoked.' };
}

export async function audit({ options }: Invocation<{ page?: number }>): Promise<Result> {
  const json = await (await serverFor(options)).client.call('listAudit', { page: options.page });
  const rows = json.entries.map(({ time, user, address, action, detail }) => [
    localTime(time),
    user ?? '',
    address,
    action,
    detail,
  ]);
  return {
    json,
    text: lines(table([['When', 'Who', 'From', 'What', ''], ...rows]), nextPage(json.more, options.page)),
  };
}

function expiry({ expires }: Token): string {
  return expires ? localTime(expires) : 'never';
}
