import { isStopped, type Output } from '../../../client-sdk/index.ts';
import { updateAuthorCheckout } from '../../storage/version-effects.ts';
import { projectsIn, recheckUser, requireGrants } from '../access.ts';
import { latestDecisions } from '../attributed-decisions.ts';
import type { Handler } from '../context.ts';
import type { Merged } from '../developing/merging.ts';
import { makeVersion, type Plan, type PlannedVersion } from '../new-version.ts';
import { EMPTY_REPORT } from '../reports.ts';
import { mergeProposal, mergeStatusAfter } from './merge-preview.ts';
import { announce, currentInfoOf, inProposalQueue, recordAct, reviewOf } from './proposal.ts';
import type { Review } from './review.ts';

/** The version that a proposal becomes. It is the author's, whoever publishes it. */
function versionOf(review: Review, { report, changeset, projects, scope }: Merged, publisher: string): PlannedVersion {
  const { proposal, content, approvers, verdicts } = review;
  const tests = verdicts.flatMap(({ test, passed }) => (passed ? test : []));
  return {
    kind: 'publish',
    author: proposal.author,
    message: content.message,
    projects,
    projectIds: content.scope?.projects ?? [],
    originalVersion: content.request.version,
    proposal: { number: proposal.number, revision: proposal.revision, approvers, tests, publisher },
    source: { checkout: proposal.checkout, request: proposal.id, scope },
    decisions: latestDecisions(content.carried, report.decisions),
    changeset,
    report,
  };
}

/** Publishes a proposal. It is idempotent: of several who try at once, one makes the version and all are told of it. */
export const publishProposal: Handler<'publishProposal'> = async (input, context) => {
  const { revision, fingerprint, wait, ...named } = input;
  const { user } = context;
  /** The review, with the rights checked anew, as they must be after each wait. Undefined once it is published. */
  const requirePublishable = () => {
    const review = reviewOf(context, named);
    if (review.proposal.status === 'published') return undefined;
    const now = recheckUser(context, 'developer');
    review.require('publish', now);
    if (now.name === review.proposal.author)
      requireGrants(context, now, review.proposal.master, projectsIn(review.content));
    review.requireRevision(revision);
    review.requireComplete();
    return review;
  };
  const outcome = async (report = EMPTY_REPORT): Promise<Output<'publishProposal'>> => {
    const proposal = await currentInfoOf(context, reviewOf(context, named));
    return { ...report, version: proposal.version, proposal };
  };
  const open = requirePublishable();
  if (!open) return outcome();
  const { master, branch, checkout, author } = open.proposal;
  const { merged, version } = await makeVersion<Plan & { merged?: Merged }>(
    context,
    context.masters.get(master).branch(branch),
    {
      wait,
      ...(user.name === author && { checkout }),
      around: (work) => inProposalQueue(context, checkout, work),
      confirm: requirePublishable,
      async plan(head) {
        const { proposal } = requirePublishable() ?? {};
        if (!proposal) return {};
        const merged = await mergeProposal(context, proposal, 'commit');
        const review = isStopped(merged.report)
          ? undefined
          : requirePublishable()?.setStanding(mergeStatusAfter(merged));
        if (!review) return { merged, isStopped: true };
        review.requireFingerprint(fingerprint);
        review.requireComplete();
        if (merged.changeset) return { merged, next: versionOf(review, merged, user.name) };
        updateAuthorCheckout(context.state, checkout, merged.scope);
        recordAct(
          context,
          { ...review.proposal, status: 'published', landed: head },
          { kind: 'published', version: null },
        );
        return { merged };
      },
    },
  );
  if (version !== null) {
    const { proposal, entries } = reviewOf(context, named);
    const entry = entries.findLast(({ kind }) => kind === 'published');
    if (entry) announce(context, proposal, entry);
  }
  const result = await outcome(merged?.report);
  return { ...result, version: version ?? result.version };
};
