/** The operations on users, their tokens and sessions, and the audit trail. */
import { z } from 'zod';
import { count, done, nothing, operation, text } from './fields.ts';
import * as data from './schemas.ts';

const days = z.number().min(0).max(36_500);

export const userName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,63}$/u, 'must be letters, digits and . _ @ -, and at most 64 of them');

export const ACCOUNT_CONTRACT = {
  whoAmI: operation('The signed-in user', nothing, data.user),
  signIn: operation(
    'Exchange a token or a one-time code for a session cookie',
    z.strictObject({ token: text }),
    data.user,
  ),
  signOut: operation('End the session of the cookie', nothing, done),
  acceptInvitation: operation(
    "Exchange an invitation's code for a new token, once",
    z.strictObject({ code: text, label: z.string().max(200).optional() }),
    data.user.extend({ token: z.string() }),
  ),
  createLink: operation(
    'Make a code that signs a browser in once, within ten minutes',
    nothing,
    z.object({ code: z.string() }),
  ),

  listUsers: operation('All users', nothing, z.object({ users: z.array(data.user) })),
  addUser: operation(
    'Add a user, with a first token, and an invitation that ends with that token',
    z.strictObject({ name: userName, role: data.role }),
    data.user.extend({ token: z.string(), invitation: data.invitation }),
  ),
  inviteUser: operation(
    'Make an invitation that is good for a week, in place of any earlier one',
    z.strictObject({ user: text }),
    data.user.extend({ invitation: data.invitation }),
  ),
  editUser: operation(
    'Change a role, or disable a user',
    z.strictObject({ user: text, role: data.role.optional(), disabled: z.boolean().optional() }),
    data.user,
  ),
  listTokens: operation(
    "Your tokens. An administrator gets anyone's",
    z.strictObject({ user: text.optional() }),
    z.object({ tokens: z.array(data.token) }),
  ),
  addToken: operation(
    'Make a token. Only an administrator may for someone else',
    z.strictObject({ user: text.optional(), label: z.string().max(200).optional(), days: days.optional() }),
    data.token.extend({ token: z.string() }),
  ),
  expireToken: operation(
    'Let a token expire in so many days at the latest',
    z.strictObject({ token: text, days }),
    data.token,
  ),
  revokeToken: operation('End a token, its sessions and its sockets', z.strictObject({ token: text }), done),
  listAudit: operation(
    'The audit trail, newest first',
    z.strictObject({ page: count.optional() }),
    z.object({ entries: z.array(data.auditEntry), more: z.boolean() }),
  ),
};
