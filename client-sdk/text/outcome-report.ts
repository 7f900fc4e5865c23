/** The outcome of a checkout's merge, publish, proposal or refresh, for a terminal. */
import type { Checkout } from '../checkout/checkout.ts';
import type { Outcome } from '../checkout/submit.ts';
import { conflictsPage, proposalPage } from '../protocol/pages.ts';
import { changeList, MOST_LISTED, type UnfoldOption } from './changes.ts';
import { REOPEN, wentThroughText } from './checkouts.ts';
import { conflictReport } from './conflicts.ts';
import { counted, lines, paragraphs } from './layout.ts';
import { type CheckoutAction, skippedNotice, summarizeOutcome } from './outcomes.ts';
import { needsText } from './proposal-report.ts';
import { mergeRemarks } from './reports.ts';
import { noticeText, sentenceText } from './sentences.ts';
import { checkoutLabels } from './side-labels.ts';

export function outcomeReport(
  action: CheckoutAction,
  outcome: Outcome,
  checkout: Checkout['info'],
  { unfold }: UnfoldOption,
): string {
  const { conflicts, changes, skipped, published } = outcome;
  const { isStopped, headline, changesTitle } = summarizeOutcome(action, outcome);
  const title = `${sentenceText(headline)}${changesTitle ? ` ${changesTitle}:` : ''}`;
  return paragraphs(
    published !== undefined && wentThroughText(published),
    conflictReport(conflicts, checkoutLabels(checkout.branch), { command: 'mud resolve', unfold }),
    conflicts.length > 0 &&
      `Or decide side by side, after \`mud open\` has signed you in: ${conflictsPage(checkout.url, checkout)}`,
    !isStopped && lines(title, changeList(changes, { most: MOST_LISTED, unfold })),
    mergeRemarks(outcome, { unfold }),
    skipped.length > 0 && lines(noticeText(skippedNotice(outcome)), 'Next: mud refresh'),
    lines(isStopped && title, nextStep(action, outcome, checkout.url)),
  );
}

function nextStep(
  action: CheckoutAction,
  { proposal, rewritten, isProtected }: Outcome,
  server: string,
): string | false {
  if (isProtected) return 'The branch is protected, so no lock is taken. Next: `mud propose -m TEXT`.';
  if (action === 'merge') return 'You hold the lock. Next: `mud publish -m TEXT`, or `mud abort`.';
  if (proposal) return lines(needsText(proposal), `Its page: ${proposalPage(server, proposal)}`);
  return rewritten > 0 && `${counted(rewritten, 'file')} in the folder changed. ${REOPEN}`;
}
