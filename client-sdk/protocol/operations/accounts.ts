/** The operations on users, their tokens and sessions, and the audit trail. */
import { z } from 'zod';
import { count, inMaster, noInput, noOutput, text } from '../schemas/fields.ts';
import * as data from '../schemas/resources.ts';
import { operation, relayedOperation } from './declaration.ts';

const days = z.number().min(0).max(36_500);

export const userName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,63}$/u, 'must be letters, digits and . _ @ -, and at most 64 of them');

const MOST_LISTED_USERS = 10_000;

const listedUser = z.strictObject({
  name: text,
  role: data.role.optional().describe('By default a new user is a developer, and an existing one keeps their role.'),
  projects: z.array(text).optional(),
  leads: z.array(text).optional().describe('The projects that they lead. Those are granted too.'),
  row: count.optional().describe('Where the user stands in a file, for messages.'),
});

export const ACCOUNT_OPERATIONS = {
  whoAmI: relayedOperation('GET', '/me', 'viewer', {
    summary: 'The signed-in user',
    input: noInput,
    output: data.user,
  }),
  signIn: operation('POST', '/session', 'anyone', {
    summary: 'Exchange a token or a one-time code for a session cookie',
    input: z.strictObject({ token: text }),
    output: data.user,
  }),
  signOut: operation('DELETE', '/session', 'viewer', {
    summary: 'End the session of the cookie',
    input: noInput,
    output: noOutput,
  }),
  acceptInvitation: operation('POST', '/accepted-invitations', 'anyone', {
    summary: "Exchange an invitation's code for a new token, once",
    input: z.strictObject({ code: text, label: z.string().max(200).optional() }),
    output: data.user.extend({ token: z.string() }),
  }),
  createLink: operation('POST', '/links', 'viewer', {
    summary: 'Make a code that signs a browser in once, within ten minutes',
    input: noInput,
    output: z.object({ code: z.string() }),
  }),
  listUsers: relayedOperation('GET', '/users', 'admin', {
    summary: 'All users',
    input: noInput,
    output: z.object({ users: z.array(data.user) }),
  }),
  addUser: operation('POST', '/users', 'admin', {
    summary: 'Add a user, with a first token, and an invitation that ends with that token',
    input: z.strictObject({ name: userName, role: data.role }),
    output: data.user.extend({ token: z.string(), invitation: data.invitation }),
  }),
  importUsers: operation('POST', '/masters/:master/users', 'admin', {
    summary:
      "Add users and their grants, all or none. Each new user gets an invitation, and no token. Nobody's role or grant is taken away",
    input: inMaster.extend({
      users: z.array(listedUser).min(1).max(MOST_LISTED_USERS),
      dryRun: z.boolean().optional(),
    }),
    output: z.object({
      users: z.array(
        data.user.extend({
          isNew: z.boolean(),
          /** The grants and the leads that the user did not have. */
          grants: z.array(z.object({ project: z.string(), isLead: z.boolean() })),
          invitation: data.invitation.optional(),
        }),
      ),
    }),
  }),
  editUser: relayedOperation('PATCH', '/users/:user', 'admin', {
    summary: 'Change a role, or disable a user',
    input: z.strictObject({ user: text, role: data.role.optional(), disabled: z.boolean().optional() }),
    output: data.user,
  }),
  inviteUser: operation('POST', '/users/:user/invitations', 'admin', {
    summary: 'Make an invitation that is good for a week, in place of any earlier one',
    input: z.strictObject({ user: text }),
    output: data.user.extend({ invitation: data.invitation }),
  }),
  listTokens: relayedOperation('GET', '/tokens', 'viewer', {
    summary: "Your tokens. An administrator gets anyone's",
    input: z.strictObject({ user: text.optional() }),
    output: z.object({ tokens: z.array(data.token) }),
  }),
  addToken: operation('POST', '/tokens', 'viewer', {
    summary: 'Make a token. Only an administrator may for someone else',
    input: z.strictObject({ user: text.optional(), label: z.string().max(200).optional(), days: days.optional() }),
    output: data.token.extend({ token: z.string() }),
  }),
  expireToken: relayedOperation('PATCH', '/tokens/:token', 'viewer', {
    summary: 'Let a token expire in so many days at the latest',
    input: z.strictObject({ token: text, days }),
    output: data.token,
  }),
  revokeToken: relayedOperation('DELETE', '/tokens/:token', 'viewer', {
    summary: 'End a token, its sessions and its sockets',
    input: z.strictObject({ token: text }),
    output: noOutput,
  }),
  listAudit: relayedOperation('GET', '/audit', 'auditor', {
    summary: 'The audit trail, newest first',
    input: z.strictObject({ page: count.optional() }),
    output: z.object({ entries: z.array(data.auditEntry), more: z.boolean() }),
  }),
};
