/** The one way in which a version is made. Its callers differ only in their plan. */
import { firstLine, type Report, trace } from '../../client-sdk/index.ts';
import type { Changeset } from '../jobs/changesets.ts';
import type { Branch } from '../storage/branch.ts';
import type { LockHandle } from '../storage/lock.ts';
import type { NewVersion } from '../storage/record.ts';
import { recheckUser } from './access.ts';
import { type Context, DEFAULT_LOCK_WAIT } from './context.ts';

export interface Plan {
  /** Whether conflicts or errors stop the version. A lease on the lock then goes on. */
  isStopped?: boolean;
  /** The version to make, if there is one. */
  next?: PlannedVersion | undefined;
}

export interface PlannedVersion extends Omit<NewVersion, 'author' | 'changes' | 'unlisted' | 'gains'> {
  /** The version's author. By default, the requesting user. */
  author?: string;
  /** The changed files. Undefined for a version that changes none. */
  changeset: Changeset | undefined;
  report?: Report;
  /** What the commit of an import keeps of its copy. */
  keptCopy?: Uint8Array | undefined;
}

interface VersionRequest<Planned extends Plan> {
  /** How many seconds to queue for the lock. */
  wait: number | undefined;
  /** The checkout whose lease, if it has one, skips the queue. */
  checkout?: string;
  /** Merges into the branch's newest version, decides and checks. It changes nothing. */
  plan(head: number): Promise<Planned>;
  /** Throws if the user has lost the right meanwhile. Nothing is awaited between this and queuing the commit. */
  confirm(planned: Planned): unknown;
  /** Wraps all that happens under the lock, from the plan to the commit. */
  around?<T>(work: () => Promise<T>): Promise<T>;
}

/** Locks the branch, plans, commits, announces and unlocks. `version` is null if none was made. */
export function makeVersion<Planned extends Plan>(
  context: Context,
  branch: Branch,
  { wait: seconds = DEFAULT_LOCK_WAIT, checkout, plan, confirm, around = (work) => work() }: VersionRequest<Planned>,
): Promise<Planned & { version: number | null }> {
  const { user, signal } = context;
  const make = async (handle: LockHandle) => {
    const parent = branch.head;
    const planned = await plan(parent);
    trace.publish('server: merged');
    if (planned.isStopped) return { ...planned, version: null };
    confirm(planned);
    if (planned.next) handle.assertHeld();
    const version = planned.next ? await commit(branch, parent, { author: user.name, ...planned.next }) : null;
    if (version !== null && planned.next) auditIfUnreviewed(context, branch, version, planned.next);
    handle.end('release');
    trace.publish('server: unlocked');
    return { ...planned, version };
  };
  const requester = { user: user.name, purpose: 'publish' as const, checkout };
  return branch.locked(requester, { seconds, signal }, (handle) => around(() => make(handle)));
}

/** Makes an administrator's version or, in a dry run, only plans it, which takes no lock. */
export async function previewOrMake<Planned extends Plan>(
  context: Context,
  branch: Branch,
  { dryRun, wait }: { dryRun?: boolean | undefined; wait?: number | undefined },
  plan: VersionRequest<Planned>['plan'],
): Promise<Planned & { version: number | null }> {
  if (dryRun) return { ...(await plan(branch.head)), version: null };
  return makeVersion(context, branch, { wait, plan, confirm: () => recheckUser(context, 'admin') });
}

/** Audits a version that has reached a protected branch without a proposal. */
function auditIfUnreviewed(
  { state, audit, log }: Context,
  branch: Branch,
  version: number,
  made: PlannedVersion,
): void {
  if (made.proposal || !state.protections.of(branch.master, branch.name)) return;
  const detail = `version ${version} on ${branch.name} of ${branch.master}, ${whatWasMade(made)}: ${firstLine(made.message)}`;
  try {
    audit('bypass review', detail);
  } catch (err) {
    // The version is made, and its author must be told so.
    log.error({ err, version, master: branch.master }, 'a bypass of review could not be recorded');
  }
}

function whatWasMade({ kind, reverts, picks, pickedVersions, imported, merged }: PlannedVersion): string {
  if (imported) return `an import of ${imported.name}`;
  if (pickedVersions) return `a pick of versions ${pickedVersions.join(', ')}`;
  const source = reverts ?? picks ?? merged;
  return kind === 'project' ? 'a change to a project' : `a ${kind}${source ? ` of version ${source}` : ''}`;
}

function commit(
  { name, versions }: Branch,
  parent: number,
  { changeset, report, keptCopy, ...fields }: PlannedVersion & { author: string },
) {
  const fromReport = report && { decisions: report.decisions, unlisted: report.unlisted, gains: report.gains };
  const record = { ...fromReport, ...fields, changes: changeset?.changes ?? [] };
  return versions.commit({ branch: name, parent }, record, changeset ? [changeset] : [], keptCopy);
}
