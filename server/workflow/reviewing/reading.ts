import { MudError } from '../../../merge-engine/basics.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import { detailsWithEffects } from '../browsing/version-details.ts';
import type { Context, Handlers } from '../context.ts';
import { editsOf } from '../developing/merging.ts';
import { passwordHoldersOf } from '../passwords.ts';
import { EMPTY_REPORT } from '../reports.ts';
import { mergePreviewOf, requireOriginal } from './merge-preview.ts';
import { infoOf, reviewOf } from './proposal.ts';

function atRevision(proposal: Proposal, revision = proposal.revision): Proposal {
  const { number, revision: newest } = proposal;
  if (revision <= newest) return { ...proposal, revision };
  throw new MudError(
    'not-found/unknown-revision',
    `Proposal ${number} has no revision ${revision}.`,
    `Its newest is ${newest}.`,
    { revision, newest },
  );
}

/** What a closed proposal did, or would have done when it was proposed. */
async function closedProposalReport(context: Context, proposal: Proposal, version: number | null) {
  const { version: _, ...nothing } = { ...EMPTY_REPORT, losses: [], affected: [] };
  if (version === null) return { ...nothing, changes: context.state.contents.changesOf(proposal) };
  const master = context.masters.get(proposal.master);
  const { details, affected } = await detailsWithEffects(context, master, version, { withColumns: true });
  const { changes, decisions, unlisted, gains, effects, analyses } = details;
  return {
    ...nothing,
    changes,
    decisions,
    unlisted,
    gains,
    effects,
    analyses,
    losses: effects?.losses ?? [],
    affected,
  };
}

export const READING = {
  async getProposal(input, context) {
    const review = reviewOf(context, input);
    const { proposal, entries } = review;
    if (proposal.status !== 'open') {
      const info = infoOf(context, review, undefined);
      return { proposal: info, ...(await closedProposalReport(context, proposal, info.version)), entries };
    }
    const { status, report, affected = [] } = await mergePreviewOf(context, proposal);
    const { version: _, changes, ...rest } = report ?? EMPTY_REPORT;
    const isMerged = status.state !== 'conflicts' && status.state !== 'refused';
    return {
      proposal: infoOf(context, review, status),
      changes: isMerged ? changes : context.state.contents.changesOf(proposal),
      ...rest,
      losses: rest.effects?.losses ?? [],
      affected,
      entries,
    };
  },

  async compareRevisions({ since, ...named }, context) {
    const { proposal } = reviewOf(context, named);
    const before = atRevision(proposal, since);
    for (const each of [before, proposal]) requireOriginal(context, each);
    const { git } = context.masters.get(proposal.master).versions;
    const input = { earlier: editsOf(context, before), later: editsOf(context, proposal) };
    return { revision: proposal.revision, changes: await context.jobs.run('compareRevisions', input, { git }) };
  },

  async getProposalPatch({ revision, ...named }, context) {
    const proposal = atRevision(reviewOf(context, named).proposal, revision);
    requireOriginal(context, proposal);
    const master = context.masters.get(proposal.master);
    const input = { ...editsOf(context, proposal), passwordHolders: [...(await passwordHoldersOf(context, master))] };
    return context.jobs.run('proposalPatch', input, { git: master.versions.git });
  },
} satisfies Handlers;
