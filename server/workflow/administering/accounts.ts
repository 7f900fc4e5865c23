import type { Invitation, Token } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { Context, Handlers } from '../context.ts';
import { pageOf } from '../paging.ts';

const DAY = 24 * 3600_000;
const SIGN_IN_LINK_LIFETIME = 10 * 60_000;
const INVITATION_LIFETIME = 7 * DAY;

export function fromNow(milliseconds: number): string {
  return new Date(Date.now() + milliseconds).toISOString();
}

/** The earliest of some expiry times, where null is never. */
function earliest(...times: (string | null)[]): string | null {
  return times.filter((time) => time !== null).sort()[0] ?? null;
}

/** The user whose tokens a request manages. Anyone may manage their own, and an administrator anyone's. */
function tokenOwner(name: string | undefined, { user, state }: Context): string {
  if (name === undefined || caseFolded(name) === caseFolded(user.name)) return user.name;
  if (user.role === 'admin') return state.accounts.get(name).name;
  throw new MudError(
    'forbidden/token-of-other-user',
    "Only an administrator may manage someone else's tokens.",
    'Manage your own.',
  );
}

function tokenOf(id: string, { user, state }: Context): Token {
  const token = state.tokens.find(id);
  if (token && (token.user === user.name || user.role === 'admin')) return token;
  // What was typed may be a secret, and is not repeated.
  throw new MudError(
    'not-found/unknown-token',
    'There is no token with that id.',
    'Choose one from the list of tokens.',
  );
}

/** Replaces a user's invitation. `parent` is the token that it ends with. */
export function invite({ state, settings }: Context, user: string, parent?: string): Invitation {
  const expires = fromNow(INVITATION_LIFETIME);
  state.tokens.removeInvitations(user);
  const { token: code } = state.tokens.add({ user, kind: 'invitation', parent, expires });
  return { code, expires, publicUrl: settings.publicUrl };
}

export const ACCOUNTS = {
  whoAmI: (_, { user }) => user,

  createLink: (_, { state, user, identity }) => ({
    code: state.tokens.add({
      user: user.name,
      kind: 'link',
      parent: identity.token,
      expires: fromNow(SIGN_IN_LINK_LIFETIME),
    }).token,
  }),

  listUsers: (_, { state }) => ({ users: state.accounts.list() }),

  addUser({ name, role }, context) {
    const added = context.state.database.transaction(() => {
      const user = context.state.accounts.add(name, role);
      const { id, token } = context.state.tokens.add({ user: user.name });
      context.audit('add user', `${user.name} as ${role}`);
      return { ...user, token, invitation: invite(context, user.name, id) };
    });
    context.events.emit('access');
    return added;
  },

  inviteUser({ user: name }, context) {
    const user = context.state.accounts.getEnabled(name);
    return context.state.database.transaction(() => {
      context.audit('invite', user.name);
      return { ...user, invitation: invite(context, user.name) };
    });
  },

  editUser({ user: name, ...change }, { state, audit, events }) {
    const before = state.accounts.get(name);
    const user = state.database.transaction(() => {
      const after = state.accounts.edit(name, change);
      // An earlier release left the sessions of a disabled user in place.
      if (before.disabled || after.disabled) state.tokens.removeAllButTokens(after.name);
      const changes = [
        before.role !== after.role && `is ${after.role}, and was ${before.role}`,
        before.disabled !== after.disabled &&
          (after.disabled ? 'is disabled, and was enabled' : 'is enabled, and was disabled'),
      ];
      for (const each of changes) if (each) audit('edit user', `${after.name} ${each}`);
      return after;
    });
    events.emit('access');
    return user;
  },

  listTokens({ user }, context) {
    const isOfAll = user === undefined && context.user.role === 'admin';
    return { tokens: context.state.tokens.list(isOfAll ? undefined : tokenOwner(user, context)) };
  },

  addToken({ user, label, days }, context) {
    // A new token expires no later than the one that asks for it, unless an administrator asks.
    const latest = context.user.role === 'admin' ? null : context.identity.expires;
    const expires = earliest(latest, days === undefined ? null : fromNow(days * DAY));
    const token = context.state.tokens.add({ user: tokenOwner(user, context), label, expires });
    context.audit('add token', `${token.id} of ${token.user}${expires ? `, until ${expires}` : ''}`);
    context.events.emit('access');
    return token;
  },

  expireToken({ token: id, days }, context) {
    const token = tokenOf(id, context);
    const expires = earliest(token.expires, fromNow(days * DAY)) ?? '';
    context.state.tokens.setExpiry(id, expires);
    if (expires !== token.expires)
      context.audit('expire token', `${id} of ${token.user} at ${expires}, and was ${token.expires ?? 'never'}`);
    context.events.emit('access');
    return { ...token, expires };
  },

  revokeToken({ token: id }, context) {
    const { user } = tokenOf(id, context);
    context.state.tokens.remove(id);
    context.audit('revoke token', `${id} of ${user}`);
    context.events.emit('access');
    return {};
  },

  listAudit({ page }, { state }) {
    const { items, more } = pageOf((limit, offset) => state.audit.list(limit, offset), page);
    return { entries: items, more };
  },
} satisfies Handlers;
