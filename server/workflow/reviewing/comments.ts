import { MudError } from '../../../merge-engine/basics.ts';
import type { ObjectRef } from '../../../merge-engine/index.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { Context, Handlers } from '../context.ts';
import { editsOf } from '../developing/merging.ts';
import { requireOriginal } from './merge-preview.ts';
import { changeProposal, recordAct, reviewOf } from './proposal.ts';
import type { Review } from './review.ts';

function commentIn({ entries, proposal: { number } }: Review, id: number) {
  const entry = entries.find((each) => each.id === id);
  if (entry?.kind === 'commented') return entry;
  throw new MudError(
    'not-found/unknown-comment',
    `Proposal ${number} has no comment ${id}.`,
    'See them in the proposal.',
    { proposal: number, id },
  );
}

/** Finds the object of a new thread. The thread keeps its id, and so stays with it through revisions and renames. */
function objectIn(context: Context, proposal: Proposal, object: string): Promise<ObjectRef> {
  const master = context.masters.get(proposal.master);
  const { head } = master.findBranch(proposal.branch) ?? master.branch();
  requireOriginal(context, proposal);
  const input = { proposal: editsOf(context, proposal), head, object };
  return context.jobs.run('findInProposal', input, { git: master.versions.git });
}

export const COMMENTS = {
  async commentOnProposal({ text, object: typed, replyTo, ...named }, context) {
    if (typed !== undefined && replyTo !== undefined)
      throw new MudError(
        'input/invalid-request',
        'A reply is about the object of its thread.',
        'Name an object or a comment, not both.',
      );
    const object = typed === undefined ? undefined : await objectIn(context, reviewOf(context, named).proposal, typed);
    return changeProposal(context, named, (review) => {
      const { proposal } = review;
      const first = { thread: context.state.proposals.nextEntryId(proposal), object };
      const { thread, object: about } = replyTo === undefined ? first : commentIn(review, replyTo);
      return { comment: recordAct(context, proposal, { kind: 'commented', text, thread, object: about }) };
    });
  },

  settleThread: ({ comment, isSettled, ...named }, context) =>
    changeProposal(context, named, (review) => {
      recordAct(context, review.proposal, { kind: 'settled', thread: commentIn(review, comment).thread, isSettled });
      return {};
    }),
} satisfies Handlers;
