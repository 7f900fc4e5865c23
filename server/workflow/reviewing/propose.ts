import { isStopped, type ProposalInfo, type Report, type SentWork, trace } from '../../../client-sdk/index.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import type { AttributedDecision, PublishRequest } from '../../storage/state/pending-merges.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import { conflictKey } from '../attributed-decisions.ts';
import type { Context } from '../context.ts';
import type { Merged } from '../developing/merging.ts';
import { mergeStatusAfter } from './merge-preview.ts';
import { announce, infoOf, inProposalQueue } from './proposal.ts';
import { Review } from './review.ts';

interface ProposalRequest {
  message: string;
  request: PublishRequest;
  sent: SentWork;
  /** Merges as a publish would, with the checkout's own decisions on top of these. */
  merge(remembered: AttributedDecision[]): Promise<Merged & { decisions: AttributedDecision[] }>;
}

/** Keeps a checkout's edits for review, unless a publish of them would be stopped or change nothing. */
export function propose(
  context: Context,
  checkoutNow: () => OpenCheckout,
  { message, request, sent, merge }: ProposalRequest,
): Promise<{ report: Report; proposal?: ProposalInfo }> {
  const { state, masters } = context;
  return inProposalQueue(context, checkoutNow().id, async () => {
    const earlier = state.proposals.fromCheckout(checkoutNow().id).find(takesNextRevision);
    const merged = await merge(earlier?.decisions ?? []);
    const { report } = merged;
    if (isStopped(report) || report.changes.length === 0) return { report };
    const { id, master, branch, user, version: handedOut, scope, refreshDecisions, ...checkout } = checkoutNow();
    const { history } = masters.get(master).versions;
    const commit = history.commitOf(handedOut) ?? '';
    const projects = checkout.projects?.length === merged.projects.length ? merged.projects : checkout.projects;
    const content = { message, request, handedOut, commit, scope, projects, carried: refreshDecisions };
    const { proposal, entry } = state.database.transaction(() => {
      const before =
        earlier ?? state.proposals.add({ master, branch, author: user, checkout: id }, history.highestProposal);
      const decisions = decisionsInReport(merged.decisions, report);
      const proposal: Proposal = {
        ...before,
        status: 'open',
        revision: before.revision + 1,
        isHeld: true,
        decisions,
        noOpEdits: merged.noOpEdits ?? [],
      };
      state.contents.add(proposal, content, report.changes, {
        edits: merged.edits ?? sent.edits,
        updates: merged.updates,
      });
      state.merges.drop(id);
      return { proposal, entry: state.proposals.saveWithEntry(proposal, user, { kind: 'proposed', text: message }) };
    });
    trace.publish('server: proposal saved');
    announce(context, proposal, entry);
    return { report, proposal: infoOf(context, new Review(state, proposal), mergeStatusAfter(merged)) };
  });
}

/** Whether new work becomes this proposal's next revision: it is open, or the work answers its decline. */
function takesNextRevision({ status, isHeld }: Proposal, index: number): boolean {
  return status === 'open' || (index === 0 && status === 'declined' && isHeld);
}

/** The decisions that a report shows. One that no reviewer sees must not take effect when the branch moves. */
export function decisionsInReport(decisions: AttributedDecision[], report: Report): AttributedDecision[] {
  const shown = new Set(report.decisions.map(conflictKey));
  return decisions.filter((decision) => shown.has(conflictKey(decision)));
}
