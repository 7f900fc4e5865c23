/** Who may do what with a checkout. Roles are checked by route, before any of this. */
import { hasRole, type Role, type User } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { OpenCheckout } from '../storage/state/checkouts.ts';
import type { Context, Services } from './context.ts';

/** Returns the user as they are now, or throws if they lost their token or role while the request was queued. */
export function recheckUser({ state, identity }: Context, least: Role): User {
  const user = state.accounts.get(identity.user.name);
  if (!user.disabled && hasRole(user.role, least) && state.tokens.isUnexpired(identity.token)) return user;
  throw new MudError(
    'forbidden/right-lost',
    `${user.name} lost the right to do this while it was under way.`,
    'Ask an administrator. Your work is safe.',
    { user: user.name },
  );
}

/** Finds a checkout for the user. Only its owner works in it; an administrator may also view, decide and close. */
export function checkoutFor(
  { state, user }: Context,
  id: string,
  who: 'owner' | 'owner or administrator',
): OpenCheckout {
  const checkout = state.checkouts.find(id);
  if (!checkout)
    throw new MudError(
      'not-found/unknown-checkout',
      `The server has no open checkout ${id}: it was closed, is of another server, or is newer than a backup that was restored.`,
      'Make a new checkout from this one, which takes its edits along.',
      { id },
    );
  if (checkout.user === user.name || (who !== 'owner' && user.role === 'admin')) return checkout;
  throw new MudError(
    'forbidden/checkout-of-other-user',
    `This checkout is ${checkout.user}'s, and you are signed in as ${user.name}.`,
    'Check out a folder of your own.',
    { owner: checkout.user },
  );
}

/** Finds a checkout, and throws unless the user still has the role and the grants to merge and decide in it. */
export function requireWorkRights(context: Context, id: string, who: Parameters<typeof checkoutFor>[2]): OpenCheckout {
  const checkout = checkoutFor(context, id, who);
  requireGrants(context, recheckUser(context, 'developer'), checkout.master, projectsIn(checkout));
  return checkout;
}

/** Ends the leases of those who could no longer publish what they have merged. */
export function endLeasesWithoutRights({ state, masters }: Services): void {
  for (const { master, lock } of masters.served.flatMap(({ branches }) => branches)) {
    const checkout = state.checkouts.find(lock.state.holder?.checkout ?? '');
    if (!checkout) continue;
    const user = state.accounts.get(checkout.user);
    const granted = state.grants.projectsOf(master, user.name);
    const isGranted = user.role === 'admin' || checkout.scope?.projects.every((id) => granted.includes(id));
    if (user.disabled || !hasRole(user.role, 'developer') || !isGranted) lock.endLease(checkout.id);
  }
}

/** The projects of a checkout or of a proposal, under the names that they last had there. Undefined for everything. */
export function projectsIn({ scope, projects }: Pick<OpenCheckout, 'scope' | 'projects'>) {
  return scope?.projects.map((id, index) => ({ id, name: projects?.[index] ?? id }));
}

/** Throws unless the user is granted `projects`, or everything if undefined. Checked at each use, as grants change. */
export function requireGrants(
  { state }: Services,
  user: User,
  master: string,
  projects?: { id: string; name: string }[],
): void {
  if (user.role === 'admin') return;
  if (!projects)
    throw new MudError(
      'forbidden/whole-master-not-allowed',
      'Only an administrator may work on everything.',
      'Check out a project.',
    );
  const missing = projects.find(({ id }) => !state.grants.usersOf(master, id).includes(user.name));
  if (!missing) return;
  throw new MudError(
    'forbidden/project-not-granted',
    `The project "${missing.name}" is not granted to ${user.name}.`,
    'Ask an administrator to grant it.',
    { project: missing.name, user: user.name },
  );
}
