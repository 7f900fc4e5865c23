import type { BundledFile, CheckoutInfo, OutgoingFiles } from '../../../client-sdk/index.ts';
import { MudError, uniqueBy } from '../../../merge-engine/basics.ts';
import type { Scope } from '../../../merge-engine/index.ts';
import type { CheckoutDelivery } from '../../jobs/delivery.ts';
import { type Branch, removedBranch } from '../../storage/branch.ts';
import type { Master } from '../../storage/master.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import type { PendingMerge } from '../../storage/state/pending-merges.ts';
import { checkoutFor, requireGrants, requireWorkRights } from '../access.ts';
import { runAtVersion } from '../browsing/objects.ts';
import type { Context, Handlers, Services } from '../context.ts';
import { hashesToExport } from '../releasing/export.ts';
import { overlappingEdits, overlapsOf } from './overlaps.ts';

export function branchOf({ masters }: Services, { master, branch }: OpenCheckout): Branch {
  return masters.get(master).branch(branch);
}

/** A checkout as the API shows it. The rows of a list share one `workBetween`, which caches. */
export function infoOf(
  { id, master, branch, user, projects, opened, version }: OpenCheckout,
  { masters, state }: Services,
  workBetween = masters.get(master).versions.history.workCounter(),
): CheckoutInfo {
  // A master that is restored from an older copy may lack the branch.
  const head = masters.get(master).findBranch(branch)?.head ?? version;
  const pending = state.merges.of(id);
  return {
    id,
    master,
    branch,
    user,
    projects: projects ?? null,
    opened,
    version,
    behind: workBetween(version, head),
    conflictCount: pending?.conflicts.length ?? 0,
    stopped: stoppedCommand(pending),
  };
}

/** The command that a pending merge stopped, which the owner must run again for its decisions to take effect. */
function stoppedCommand(pending: PendingMerge | undefined): CheckoutInfo['stopped'] {
  if (!pending || pending.conflicts.length + pending.decided.length === 0) return undefined;
  const [{ request }, decisionCount] = [pending, pending.decided.length];
  if (request.into === 'checkout') return { action: 'refresh', include: request.include, decisionCount };
  const { withConnections, allowMassDelete, isProposed } = request;
  return { action: isProposed ? 'propose' : 'publish', withConnections, allowMassDelete, decisionCount };
}

export function announceCheckout({ events }: Services, { id, master, branch }: OpenCheckout): void {
  events.emit('event', { type: 'checkout', master, branch, checkout: id });
}

/** Throws unless a checkout has been at this version, as far as the server knows. */
export function requireHandedOut({ masters }: Services, checkout: OpenCheckout, version: number): void {
  const { graph } = masters.get(checkout.master).versions.history;
  if (graph.contains(graph.firstParentsOf(checkout.version), version)) return;
  throw new MudError(
    'input/checkout-ahead-of-master',
    `This checkout is at version ${version}, which the server never handed to it. The server may have been restored from a backup.`,
    'Make a new checkout from this one, which takes its edits along.',
    { version },
  );
}

export async function* filesOf(
  { versions }: Branch,
  { stored, written }: CheckoutDelivery,
): AsyncGenerator<BundledFile> {
  for await (const file of versions.git.readAll(stored)) yield { ...file, part: 'original' };
  yield* written;
}

async function contentFor(
  master: Master,
  version: number,
  scope: Scope | undefined,
  context: Context,
): Promise<{ hashes: CheckoutDelivery['hashes']; files: OutgoingFiles }> {
  if (!scope) {
    const hashes = await hashesToExport(master, version, context);
    return { hashes: Object.fromEntries(hashes), files: master.versions.git.readAll(hashes) };
  }
  const delivery = await context.jobs.run('subsetToCheckOut', { version, scope }, { git: master.versions.git });
  await context.guard.admit('maxRequestSize', 'This subset', delivery.size);
  return { hashes: delivery.hashes, files: await context.subsets.of(delivery, master.versions.git.reader) };
}

export const CHECKOUTS = {
  listCheckouts({ master: given }, context) {
    const { checkouts } = context.state;
    const { name, versions } = context.masters.get(given);
    const workBetween = versions.history.workCounter();
    return {
      checkouts: checkouts.list(name).map((checkout) => infoOf(checkout, context, workBetween)),
      overlaps: overlappingEdits(checkouts.editsIn(name)).map((edits) => ({
        object: edits[0].object,
        checkouts: edits.map(({ checkout }) => checkout),
      })),
    };
  },

  async openCheckout(input, context) {
    const master = context.masters.get(input.master);
    const branch = master.branch(input.branch);
    const version = branch.head;
    const finding = input.projects?.map((name) =>
      runAtVersion(context, { master: master.name, at: version }, 'project', { name }),
    );
    const projects = finding && uniqueBy(await Promise.all(finding), ({ id }) => id);
    requireGrants(context, context.user, master.name, projects);
    const ids = projects?.map(({ id }) => id);
    const scope = ids && { projects: ids, containers: context.state.containers.of(master.name, ids), pinned: [] };
    const { hashes, files } = await contentFor(master, version, scope, context);
    // Asked again, since either may have been removed meanwhile.
    if (context.masters.get(master.name).findBranch(branch.name) !== branch) throw removedBranch(branch.name);
    if (!scope) context.audit('export', `version ${version} of ${master.name}, as a checkout`);
    const checkout = context.state.checkouts.open({
      master: master.name,
      branch: branch.name,
      user: context.user.name,
      version,
      scope,
      projects: projects?.map(({ name }) => name),
    });
    announceCheckout(context, checkout);
    return { message: { checkout: infoOf(checkout, context), update: { version, files: hashes } }, files };
  },

  async getOriginals({ checkout: id, version, paths }, context) {
    const checkout = requireWorkRights(context, id, 'owner');
    requireHandedOut(context, checkout, version);
    const branch = branchOf(context, checkout);
    const delivery = await context.jobs.run(
      'originals',
      { version, scope: checkout.scope, paths },
      { git: branch.versions.git },
    );
    return { message: { version, files: delivery.hashes }, files: filesOf(branch, delivery) };
  },

  closeCheckout({ checkout: id }, context) {
    const checkout = checkoutFor(context, id, 'owner or administrator');
    const info = infoOf(checkout, context);
    context.state.checkouts.close(id);
    const lock = context.masters.get(checkout.master).findBranch(checkout.branch)?.lock;
    // A merge that is under way takes or renews its lease only as it ends.
    if (lock && !lock.endLease(id)) void context.checkoutQueues.run(id, async () => lock.endLease(id));
    if (checkout.user !== context.user.name) context.audit('close checkout', `${id} of ${checkout.user}`);
    announceCheckout(context, checkout);
    return info;
  },

  reportEdits({ checkout: id, objects }, context) {
    const checkout = checkoutFor(context, id, 'owner');
    context.state.checkouts.setEdits(id, objects);
    announceCheckout(context, checkout);
    return overlapsOf(checkout, context);
  },

  listOverlaps: ({ checkout }, context) =>
    overlapsOf(checkoutFor(context, checkout, 'owner or administrator'), context),
} satisfies Handlers;
