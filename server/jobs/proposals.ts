/** Questions about a proposal's own content. To merge it is the job `mergeWork`. */
import {
  bestMatches,
  changesBetweenRevisions,
  findObject,
  patchBetween,
  proposedStep,
  refTo,
} from '../../merge-engine/index.ts';
import { type KeptEdits, opened } from './checkouts.ts';
import type { VersionCache } from './version-cache.ts';

export function compareRevisions({ earlier, later }: Record<'earlier' | 'later', KeptEdits>, cache: VersionCache) {
  return changesBetweenRevisions(opened(earlier, cache), opened(later, cache));
}

export function proposalPatch(proposal: KeptEdits, cache: VersionCache) {
  const { from, to, paths } = proposedStep(opened(proposal, cache));
  return patchBetween(from, to, { paths, isSubset: proposal.scope !== undefined });
}

/** A comment may be on an object that the proposal adds, on one that it deletes, or on one that it should have changed. */
export function findInProposal(
  { proposal, head, object }: { proposal: KeptEdits; head: number; object: string },
  cache: VersionCache,
) {
  const { from, to } = proposedStep(opened(proposal, cache));
  const repository = [to, from].find((each) => each.outline(object) ?? bestMatches(each, object)[0]) ?? cache.at(head);
  return refTo((repository.outline(object) ?? findObject(repository, object)).id, repository);
}
