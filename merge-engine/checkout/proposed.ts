/** Compares proposed edits with the later edits of the same checkout. A refresh may lie between the two. */
import { unique } from '../collections.ts';
import { type Change, compare } from '../diff/changes.ts';
import { typeRule } from '../format/table.ts';
import { deltasIn, type VersionPair } from '../history/version-pair.ts';
import { takeIds } from '../merge/match/equalize.ts';
import { findTwins, type Twins } from '../merge/match/twins.ts';
import { planMerge } from '../merge/plan.ts';
import type { Side } from '../merge/three-way.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import type { Repository } from '../model/repository.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';
import { type CheckoutMergeInput, type EditedFiles, type Scope, sidesOf } from './input.ts';
import { withhold } from './withheld.ts';

export type Edits = Pick<CheckoutMergeInput, 'whole' | 'scope' | 'edits' | 'withConnections'>;

export interface Published extends Edits {
  /** The first version that has the proposal. */
  landed: Repository;
  /** Whether the checkout has moved to another version since it proposed this. */
  isRefreshed: boolean;
}

/**
 * A folder's edits, measured from the proposals of its own that have been published since its original. Measured from
 * that original, a second edit of a proposed value would conflict with the first, and taking one back would be no edit.
 */
export function editsSince(published: Published[], work: Edits): EditedFiles {
  const proposals = published.map((proposal) => {
    const pair = proposedPair(proposal);
    return { ...proposal, pair, twins: twinsOf(pair, proposal.landed) };
  });
  const scope = scopeWithoutUndeliveredTwins(
    work,
    proposals.flatMap(({ twins }) => twins),
  );
  let { from: base, to: folder, paths } = sidesOf({ ...work, scope });
  for (const { pair, twins, landed, isRefreshed } of proposals) {
    // Where a refresh brought a conflict, the folder has settled it against the original, which therefore stays.
    const files = filesAfter(pair, base, 'theirs', isRefreshed);
    // Where a refresh left the folder with both twins, they are two objects.
    const joined = twins.filter((ids) => !ids.every((id) => folder.outline(id)));
    const [inBase, inFolder] = [withTwins(base.with(files), joined, landed), withTwins(folder, joined, landed)];
    [base, folder] = [base.with(new Map([...files, ...inBase])), folder.with(inFolder)];
    paths = [...paths, ...files.keys(), ...inBase.keys(), ...inFolder.keys()];
  }
  return new Map(unique(paths).map((path) => [path, { before: bytesOf(base, path), after: bytesOf(folder, path) }]));
}

/** The objects that a proposal added, and the branch has alike under another id. Sharing a name is not enough. */
function twinsOf(pair: VersionPair, landed: Repository): Twins[] {
  const added = deltasIn(pair).flatMap(({ id, before, after }) =>
    before || typeRule(after?.type ?? '').isPrivilegeContainer ? [] : id,
  );
  return [...findTwins({ original: pair.from, ours: pair.to, theirs: landed, isOutside: () => false }, added)];
}

/** The scope without the twins that publishing pinned, where the folder still has its own twin instead. */
function scopeWithoutUndeliveredTwins(work: Edits, twins: Twins[]): Scope | undefined {
  if (!work.scope || twins.length === 0) return work.scope;
  const { to: folder } = sidesOf(work);
  const undelivered = new Set(twins.flatMap(([own, theirs]) => (folder.outline(own) ? theirs : [])));
  return { ...work.scope, pinned: work.scope.pinned.filter((id) => !undelivered.has(id)) };
}

function withTwins(repository: Repository, twins: Twins[], landed: Repository): FileChanges {
  return takeIds(repository, new Map(twins.filter(([own]) => repository.outline(own))), landed);
}

/** What the author changed between two revisions. What refreshes brought in between is not theirs, and is left out. */
export function changesBetweenRevisions(earlier: Edits, later: Edits): Change[] {
  const { from, to, paths } = proposedPair(later);
  const files = filesAfter(proposedPair(earlier), from, 'ours', earlier.whole !== later.whole);
  return compare(from.with(files), to, unique([...paths, ...files.keys()]));
}

/** A proposal's original and edited states, without the developer's own connection settings. */
export function proposedPair(proposal: Edits): VersionPair {
  const { from, to, paths } = sidesOf(proposal);
  const { whole, withConnections } = proposal;
  return { from, to: withConnections ? to : withhold(from, to, paths, { whole, head: whole }).shared, paths };
}

/** The files that apply `pair` to `target`. A refresh can bring a twin or a use in any file, so it forces a merge. */
function filesAfter(pair: VersionPair, target: Repository, prefer: Side, isRefreshed: boolean): FileChanges {
  const { from, to, paths } = pair;
  if (!isRefreshed && paths.every((path) => from.snapshot.file(path)?.hash === target.snapshot.file(path)?.hash))
    return new Map(paths.map((path) => [path, bytesOf(to, path)]));
  const plan = planMerge({ original: from, ours: to, theirs: target, deltas: deltasIn(pair), prefer });
  if (plan.status === 'conflicts') throw new Error('A preference left conflicts open');
  return save(plan.result, to, commentEdits(from, to, paths));
}

function bytesOf({ snapshot }: Repository, path: string): Uint8Array | null {
  return snapshot.file(path)?.bytes ?? null;
}
