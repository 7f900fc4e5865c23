/** The summary of a checkout's merge, publish, proposal or refresh, for the terminal and the page. */
import type { Outcome } from '../checkout/submit.ts';
import { isStopped } from '../protocol/stopped.ts';
import { counted } from './layout.ts';
import type { Notice, Sentence } from './sentences.ts';

export type CheckoutAction = 'preview' | 'merge' | 'publish' | 'propose' | 'refresh';

interface OutcomeSummary {
  /** Whether conflicts or errors kept the action from going through. */
  isStopped?: boolean;
  headline: Sentence;
  /** The words that introduce the outcome's changes, where those need an introduction. */
  changesTitle?: string;
}

const STOPPED: Record<CheckoutAction, string> = {
  preview: 'This cannot be published yet',
  merge: 'This cannot be published yet',
  publish: 'Nothing was published',
  propose: 'Nothing was proposed',
  refresh: 'The checkout is unchanged',
};

export function summarizeOutcome(action: CheckoutAction, outcome: Outcome): OutcomeSummary {
  const { length } = outcome.conflicts;
  // Errors stop a publish, and not a refresh.
  if (action === 'refresh' ? length === 0 : !isStopped(outcome)) return summarizeSuccess(action, outcome);
  const cause = length > 0 ? `${counted(length, 'conflict')} to decide` : 'the errors must be mended first';
  return { isStopped: true, headline: [`${STOPPED[action]}: ${cause}.`] };
}

function summarizeSuccess(action: CheckoutAction, outcome: Outcome): OutcomeSummary {
  const { version, checkoutVersion, changes, skipped, proposal } = outcome;
  const checkoutIsAt = `The checkout is at version ${checkoutVersion}.`;
  switch (action) {
    case 'preview':
    case 'merge':
      if (changes.length === 0) return { headline: ['There is nothing to publish.'] };
      return {
        headline: ['It merges cleanly.'],
        changesTitle: `${outcome.isProtected ? 'It' : 'Publishing'} would change`,
      };
    case 'publish':
      if (version === null) return { headline: [`There was nothing to publish. ${checkoutIsAt}`] };
      return { headline: ['Published ', { version }, '.', ...withdrawalSentence(outcome)] };
    case 'propose':
      if (!proposal) return { headline: [NOTHING_TO_PROPOSE] };
      return { headline: proposedSentence(proposal.number, proposal.revision), changesTitle: 'It would change' };
    case 'refresh':
      if (changes.length === 0) return { headline: [`${checkoutIsAt} Nothing new came.`] };
      return {
        headline: [checkoutIsAt],
        changesTitle: skipped.length > 0 ? 'These are waiting in the master' : 'From the master',
      };
  }
}

const NOTHING_TO_PROPOSE =
  'There is nothing to propose: the branch has all that this folder has. An open proposal stays as it is.';

function withdrawalSentence({ withdrawnProposal: proposal }: Outcome): Sentence {
  return proposal ? [' That has withdrawn your ', { proposal }, '.'] : [];
}

function proposedSentence(proposal: number, revision: number): Sentence {
  if (revision === 1) return ['Opened ', { proposal }, '.'];
  return [`Sent revision ${revision} of `, { proposal }, `, in place of revision ${revision - 1}.`];
}

export function skippedNotice({ skipped }: Outcome): Notice {
  return {
    tone: 'warning',
    title: 'These files were saved meanwhile, so the folder was not brought up to date. They are as you saved them',
    items: skipped.map((path) => [path]),
  };
}
