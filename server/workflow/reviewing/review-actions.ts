/** Approvals, verdicts and decisions, and closing a proposal without publishing it. */
import type { ProposalAction } from '../../../client-sdk/index.ts';
import { uniqueBy } from '../../../merge-engine/basics.ts';
import type { Conflict, ObjectRef } from '../../../merge-engine/index.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import { recheckUser } from '../access.ts';
import { acceptDecisions, conflictKey, latestDecisions } from '../attributed-decisions.ts';
import type { Context, Handlers } from '../context.ts';
import { mergeProposal, mergeStatusOf } from './merge-preview.ts';
import { announce, changeProposal, reviewOf } from './proposal.ts';
import { decisionsInReport } from './propose.ts';

function auditedAct(context: Context, proposal: Proposal, action: string, what: ProposalAction) {
  const { number, master, author, revision } = proposal;
  const entry = context.state.database.transaction(() => {
    context.audit(action, `revision ${revision} of proposal ${number} to ${master}, by ${author}`);
    return context.state.proposals.saveWithEntry(proposal, context.user.name, what);
  });
  announce(context, proposal, entry);
  return {};
}

function objectsOf({ object, involved, choices }: Conflict): ObjectRef[] {
  const effects = [...choices.ours.effects, ...choices.theirs.effects];
  return [object, ...involved, ...effects.flatMap((effect) => [effect.object, ...(effect.contents ?? [])])];
}

export const REVIEW_ACTIONS = {
  approveProposal: ({ revision, fingerprint, text, ...named }, context) =>
    changeProposal(context, named, async (before) => {
      before.require('approve', context.user);
      const standing = await mergeStatusOf(context, before.proposal);
      const review = reviewOf(context, named).setStanding(standing);
      review.require('approve', recheckUser(context, 'developer'));
      review.requireRevision(revision);
      review.requireFingerprint(fingerprint);
      if (text === undefined && review.approvers.includes(context.user.name)) return {};
      const { widerAccess = [] } = standing;
      return auditedAct(context, review.proposal, 'approve', { kind: 'approved', text, widerAccess });
    }),

  /** Declines a proposal. That ends the revision's approvals too, since only a new revision opens it again. */
  declineProposal: ({ revision, text, ...named }, context) =>
    changeProposal(context, named, (review) => {
      review.require('approve', context.user);
      review.requireRevision(revision);
      return auditedAct(context, { ...review.proposal, status: 'declined' }, 'decline', { kind: 'declined', text });
    }),

  withdrawProposal: (named, context) =>
    changeProposal(context, named, (review) => {
      review.require('withdraw', context.user);
      return auditedAct(context, { ...review.proposal, status: 'withdrawn' }, 'withdraw', { kind: 'withdrawn' });
    }),

  giveVerdict: ({ revision, test, passed, text, ...named }, context) =>
    changeProposal(context, named, (review) => {
      recheckUser(context, 'admin');
      review.requireOpen();
      review.requireRevision(revision);
      const action = `${passed ? 'pass' : 'fail'} ${test}`;
      return auditedAct(context, review.proposal, action, { kind: 'tested', test, passed, text });
    }),

  /** Decides conflicts. The merge is rerun before they are kept, so one that cannot be applied changes nothing. */
  decideProposal: ({ decisions: given, ...named }, context) =>
    changeProposal(context, named, async (review) => {
      const { proposal } = review;
      review.require('decide', context.user);
      const { report: before } = await mergeProposal(context, proposal, 'report');
      const known = [...before.conflicts, ...before.decisions];
      const taken = acceptDecisions(given, known, context.user);
      const all = latestDecisions(proposal.decisions, taken);
      const keys = new Set(taken.map(conflictKey));
      const settled = known.filter((conflict) => keys.has(conflictKey(conflict)));
      // Whoever decides has been shown what each choice does.
      const shown = new Set(settled.flatMap(objectsOf).map(({ id }) => id));
      const unshown = ({ noOpEdits }: Proposal) => noOpEdits.filter(({ object }) => !shown.has(object.id));
      const trial = { ...proposal, decisions: all, noOpEdits: unshown(proposal) };
      const { report, noOpEdits: left = [] } = await mergeProposal(context, trial, 'report');
      const now = reviewOf(context, named);
      now.require('decide', recheckUser(context, 'developer'));
      // What the author decides is new content, which nobody has approved or tested.
      const isAuthor = context.user.name === proposal.author;
      const revised = { revision: proposal.revision + 1, decisions: decisionsInReport(all, report) };
      const noOpEdits = uniqueBy([...unshown(now.proposal), ...left], ({ key }) => key);
      const decided = { ...now.proposal, decisions: all, noOpEdits, ...(isAuthor && revised) };
      auditedAct(context, decided, 'decide', { kind: 'decided', objects: settled.map(({ object }) => object) });
      return { conflicts: report.conflicts, decisions: report.decisions };
    }),
} satisfies Handlers;
