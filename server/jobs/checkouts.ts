import { isDefined, MudError } from '../../merge-engine/basics.ts';
import {
  type CheckoutContent,
  type DormantEdit,
  dormantEdits,
  type EditedFiles,
  type Edits,
  editsSince,
  type Impact,
  impactOf,
  type MergeReport,
  planPublish,
  planRefresh,
  proposedStep,
  type Scope,
  viewFor,
  type Work,
} from '../../merge-engine/index.ts';
import type { MergeRequest, SignedDecision } from '../storage/state/pending-merges.ts';
import type { Archive } from './archive.ts';
import { type Changeset, changesetOf } from './changesets.ts';
import { type Delivery, deliveryOf } from './delivery.ts';

/** The subset for a new checkout, and its size in bytes. */
export function subsetToCheckOut({ version, scope }: { version: number; scope: Scope }, archive: Archive) {
  const master = archive.at(version);
  const original = viewFor(master, scope);
  const paths = original.snapshot.paths();
  const size = paths.reduce((sum, path) => sum + archive.sizeOf(master.snapshot.file(path)), 0);
  const { hashes, written } = deliveryOf({ scope, master, original, local: new Map() }, paths, new Map(), archive);
  return { hashes, written, size };
}

/** Edits as the server keeps them, with the version and the scope of their original. */
export interface KeptEdits extends Omit<Edits, 'whole'> {
  version: number;
}

export function opened({ version, ...edits }: KeptEdits, archive: Archive): Edits {
  return { ...edits, whole: archive.at(version) };
}

export interface WorkOrder extends Pick<Work, 'scope' | 'edits' | 'updates' | 'isAdministrator' | 'granted'> {
  request: MergeRequest;
  handedOut: number;
  head: number;
  decisions: SignedDecision[];
  /** The checkout's own proposals that have been published since its original, oldest first. */
  published?: (KeptEdits & { landed: number })[];
  /** What is wanted besides the report. To deliver takes the hash of each file that a project's checkout holds. */
  aim: { kind: 'report' | 'review' | 'commit' } | { kind: 'deliver'; holds: Record<string, string> };
}

export interface WorkResult {
  report: MergeReport;
  /** The names of the checkout's projects. */
  projects: string[];
  /** The edits that were merged, if published proposals make them other than those that were sent. */
  edits?: EditedFiles | undefined;
  /** For a proposal that can be merged. */
  dormant?: DormantEdit[] | undefined;
  impact?: Impact | undefined;
  changeset?: Changeset | undefined;
  /** What the checkout holds after a commit. */
  scope?: Scope | undefined;
  delivery?: Delivery | undefined;
}

export function mergeWork(order: WorkOrder, archive: Archive): WorkResult {
  const { request, scope, published = [], aim } = order;
  const head = archive.at(order.head);
  const projects = (scope?.projects ?? []).map((id) => head.outline(id)?.name).filter(isDefined);
  if (scope && projects.length === 0)
    throw new MudError(
      'forbidden/project-removed',
      "This checkout's project has been removed from the master.",
      'An administrator can revert that. Your work is safe.',
    );
  const isDelivered = aim.kind === 'deliver' || request.into === 'checkout';
  const arriving = isDelivered && !scope ? archive.index.files.pathsChanged(request.version, order.head) : undefined;
  const withConnections = request.into === 'master' && request.withConnections;
  const sent = { scope, edits: order.edits, whole: archive.at(request.version), withConnections };
  const proposals = published.map((each) => ({
    ...opened(each, archive),
    landed: archive.at(each.landed),
    isRefreshed: each.version !== request.version,
  }));
  const edits = proposals.length > 0 ? editsSince(proposals, sent) : undefined;
  const work = {
    ...order,
    ...sent,
    edits: edits ?? sent.edits,
    handedOut: archive.at(order.handedOut),
    head,
    ...archive.pastOf(order.head),
  };
  const { report, files, next } =
    request.into === 'master' ? planPublish(work, request) : planRefresh(work, request.include, arriving);
  if (!next) return { report, projects };
  const paths = [...(files?.keys() ?? [])];
  const taken = { from: head, to: next.master, paths };
  const dormant = request.into === 'master' && request.isProposed ? dormantEdits(proposedStep(work), taken) : undefined;
  if (aim.kind === 'report') return { report, projects, dormant, edits };
  if (aim.kind === 'review') return { report, projects, dormant, impact: impactOf(taken) };
  archive.expect(paths.flatMap((path) => next.master.file(path) ?? []));
  const made = {
    report,
    projects,
    dormant,
    scope: next.scope,
    changeset: files && changesetOf(head, files, report.changes, next.master),
  };
  if (aim.kind !== 'deliver') return made;
  const stale = arriving ? [...arriving, ...paths] : pathsUnlike(aim.holds, next);
  return { ...made, delivery: deliveryOf(next, stale, sent.edits, archive) };
}

function pathsUnlike(holds: Record<string, string>, { original: { snapshot } }: CheckoutContent): string[] {
  return [...Object.keys(holds), ...snapshot.paths()].filter((path) => holds[path] !== snapshot.file(path)?.hash);
}
