import { isDefined, MudError } from '../../merge-engine/basics.ts';
import {
  type AffectedColumns,
  affectedColumns,
  type CheckoutContent,
  type CheckoutMergeInput,
  deltasBetween,
  type EditedFiles,
  type Edits,
  editsSince,
  type MergeReport,
  type NoOpEdit,
  noOpEditsOf,
  planPublish,
  planRefresh,
  proposedPair,
  type Scope,
  undoneUpdates,
  viewFor,
} from '../../merge-engine/index.ts';
import type { AttributedDecision, MergeRequest } from '../storage/state/pending-merges.ts';
import { type Changeset, changesetOf } from './changesets.ts';
import { type CheckoutDelivery, deliveryOf } from './delivery.ts';
import { type WithCatalog, type WithCatalogInfo, withCatalog, withCatalogInfo } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

/** The subset for a new checkout, and its size in bytes. */
export function subsetToCheckOut({ version, scope }: { version: number; scope: Scope }, cache: VersionCache) {
  const master = cache.at(version);
  const original = viewFor(master, scope);
  const paths = original.snapshot.paths();
  const size = paths.reduce((sum, path) => sum + cache.sizeOf(master.snapshot.file(path)), 0);
  const { hashes, written } = deliveryOf({ scope, master, original, local: new Map() }, paths, new Map(), cache);
  return { hashes, written, size };
}

/** Some of a checkout's originals, as they were handed out. */
export function originals(
  { version, scope, paths }: { version: number; scope: Scope | undefined; paths: string[] },
  cache: VersionCache,
) {
  const master = cache.at(version);
  return deliveryOf({ scope, master, original: viewFor(master, scope), local: new Map() }, paths, new Map(), cache);
}

/** Edits as the server keeps them, with the version and the scope of their original. */
export interface StoredEdits extends Omit<Edits, 'whole'> {
  version: number;
}

export function loadEdits({ version, ...edits }: StoredEdits, cache: VersionCache): Edits {
  return { ...edits, whole: cache.at(version) };
}

export interface CheckoutMergeJob
  extends WithCatalog,
    Pick<CheckoutMergeInput, 'scope' | 'edits' | 'updates' | 'isAdministrator' | 'granted' | 'containers'> {
  request: MergeRequest;
  handedOut: number;
  head: number;
  decisions: AttributedDecision[];
  /** The checkout's own proposals that have been published since its original, oldest first. */
  published?: (StoredEdits & { landed: number })[];
  /** What is wanted besides the report. For `deliver`, `holds` has the hash of each file in a project's checkout. */
  aim: { kind: 'report' | 'review' | 'commit' } | { kind: 'deliver'; holds: Record<string, string> };
}

export interface CheckoutMergeResult {
  report: WithCatalogInfo<MergeReport>;
  /** The names of the checkout's projects. */
  projects: string[];
  /** The edits that were merged, if published proposals make them differ from those that were sent. */
  edits?: EditedFiles | undefined;
  /** Those of the updates that a proposal must keep. */
  updates?: EditedFiles[] | undefined;
  /** The edits that the merge left out. Only for a proposal that can be merged. */
  noOpEdits?: NoOpEdit[] | undefined;
  affected?: AffectedColumns[] | undefined;
  changeset?: Changeset | undefined;
  /** What the checkout holds after a commit. */
  scope?: Scope | undefined;
  delivery?: CheckoutDelivery | undefined;
}

/** Merges a checkout's edits for a publish, a proposal or a refresh, and works out as much as `aim` asks for. */
export function mergeWork(input: CheckoutMergeJob, cache: VersionCache): CheckoutMergeResult {
  const { request, scope, published = [], aim } = input;
  const head = cache.at(input.head);
  const projects = (scope?.projects ?? []).map((id) => head.outline(id)?.name).filter(isDefined);
  if (scope && projects.length === 0)
    throw new MudError(
      'forbidden/project-removed',
      "This checkout's project has been removed from the master.",
      'An administrator can revert that. Your work is safe.',
    );
  const isDelivered = aim.kind === 'deliver' || request.into === 'checkout';
  const arriving = isDelivered && !scope ? cache.index.files.pathsChanged(request.version, input.head) : undefined;
  const withConnections = request.into === 'master' && request.withConnections;
  const sent = { scope, edits: input.edits, whole: cache.at(request.version), withConnections };
  const proposals = published.map((each) => ({
    ...loadEdits(each, cache),
    landed: cache.at(each.landed),
    isRefreshed: each.version !== request.version,
  }));
  const edits = proposals.length > 0 ? editsSince(proposals, sent) : undefined;
  const work = {
    ...input,
    ...sent,
    edits: edits ?? sent.edits,
    handedOut: cache.at(input.handedOut),
    head,
    ...cache.deletedObjectLookups(input.head),
  };
  const { report, files, next } = withCatalog(input.catalog, (catalog) => {
    const plan =
      request.into === 'master'
        ? planPublish(work, { ...request, catalog })
        : planRefresh(work, request.include, arriving);
    return { ...plan, report: withCatalogInfo(plan.report, catalog) };
  });
  if (!next) return { report, projects };
  const paths = [...(files?.keys() ?? [])];
  const step = { from: head, to: next.master, paths };
  const proposed = request.into === 'master' && request.isProposed ? proposedPair(work) : undefined;
  const noOpEdits = proposed && noOpEditsOf(proposed, step);
  if (aim.kind === 'report') {
    const updates =
      proposed && undoneUpdates(input.updates ?? [], deltasBetween(proposed.from, proposed.to, proposed.paths));
    return { report, projects, noOpEdits, edits, updates };
  }
  if (aim.kind === 'review')
    return { report, projects, noOpEdits, affected: affectedColumns(report.effects?.results ?? [], step) };
  cache.preload(paths.flatMap((path) => next.master.file(path) ?? []));
  const result = {
    report,
    projects,
    noOpEdits,
    scope: next.scope,
    changeset: files && changesetOf(head, files, report.changes, next.master),
  };
  if (aim.kind !== 'deliver') return result;
  const stale = arriving ? [...arriving, ...paths] : differingPaths(aim.holds, next);
  return { ...result, delivery: deliveryOf(next, stale, sent.edits, cache) };
}

function differingPaths(holds: Record<string, string>, { original: { snapshot } }: CheckoutContent): string[] {
  return [...Object.keys(holds), ...snapshot.paths()].filter((path) => holds[path] !== snapshot.file(path)?.hash);
}
