/** Messages about a checkout itself. */
import { unique } from '../../merge-engine/basics.ts';
import type { Checkout } from '../checkout/checkout.ts';
import type { Discarded, Undone } from '../checkout/undo.ts';
import type { WorkInProject } from '../protocol/operations/projects.ts';
import { MAIN } from '../protocol/versions.ts';
import { counted, lines } from './layout.ts';

type CheckoutSummary = Pick<Checkout['info'], 'master' | 'branch' | 'projects' | 'version'>;

export const REOPEN = 'If the folder is open in the Administration Tool, open it again before you save.';

export function checkoutText(checkout: CheckoutSummary): string {
  return `Checkout of ${subjectOf(checkout)}, at ${versionOf(checkout)}.`;
}

export function checkedOutText(checkout: CheckoutSummary & { folder: string; files: number }): string {
  return lines(
    `Checked out ${subjectOf(checkout)} at ${versionOf(checkout)}: ${counted(checkout.files, 'file')}.`,
    `Next: open ${checkout.folder} in the Administration Tool, as MDS XML.`,
  );
}

/** What a new checkout has not taken from an old one. */
export function leftBehindText(
  old: string,
  { folder, otherChangeCount }: { folder: string; otherChangeCount: number },
): string {
  if (otherChangeCount === 0) return `${old} is as it was, and is no longer needed.`;
  return lines(
    `Keep ${old} for now. Besides your edits, it differs from the master in ${counted(otherChangeCount, 'object')}.`,
    'That is newer work in the master, what you had included, or versions that a restore has lost, your own too. Those are not taken along.',
    `To see them: mud compare "${folder}" "${old}"`,
  );
}

export const UNANSWERED_PUBLISH = 'A publish has had no answer, and may have gone through.';

export const OUTDATED_CONFLICTS = 'The folder has changed since its conflicts were found, so they may be out of date.';

export function wentThroughText(version: number): string {
  return `The publish that got no answer went through, as version ${version}.`;
}

/** Where edits that were undone in the folder may still be. */
function elsewhereText({ isPublishUnanswered, hasProposal }: Omit<Undone, 'changes'>): string {
  return lines(
    isPublishUnanswered && `${UNANSWERED_PUBLISH} If it did, what it sent is still in the master.`,
    hasProposal &&
      'What you proposed is not undone: it stays in its proposal or, once that is published, in the master.',
  );
}

/** The message after undoing the edits to one object. `changes` lists what that changed in the folder. */
export function restoredText(changes: string, undone: Undone): string {
  return lines(
    'Undid your edits, with these changes to the folder:',
    changes,
    undone.copy && `The files as they were are in ${undone.copy}.`,
    elsewhereText(undone),
  );
}

export function discardedText(discarded: Discarded): string {
  const { files, copy, published } = discarded;
  const later = published ? 'later ' : '';
  return lines(
    published !== undefined && `${wentThroughText(published)} What it sent is in the master, and is not discarded.`,
    files > 0 ? `Discarded your ${later}edits to ${counted(files, 'file')}.` : `There were no ${later}edits.`,
    copy && `A copy is in ${copy}.`,
    elsewhereText(discarded),
  );
}

export function closedText({ sharedWith }: Discarded): string {
  return sharedWith
    ? `This folder is no checkout any more. The checkout stays open in ${sharedWith}.`
    : 'The checkout is closed.';
}

/** What removing a project does to its open checkouts and proposals. Empty if it has none. */
export function workWithoutProjectText({ checkouts = [], proposals = [] }: WorkInProject): string {
  const owners = unique(checkouts.map(({ user }) => user)).join(', ');
  const numbers = proposals.map(({ number, author }) => `${number} by ${author}`).join(', ');
  const work = [
    ...(checkouts.length > 0 ? [`${counted(checkouts.length, 'open checkout')} (of ${owners})`] : []),
    ...(proposals.length > 0 ? [`${counted(proposals.length, 'open proposal')} (${numbers})`] : []),
  ];
  if (work.length === 0) return '';
  return `It has ${work.join(' and ')}. Their work on this project cannot be published, unless the removal is reverted.`;
}

function subjectOf({ projects }: CheckoutSummary): string {
  return projects ? projects.map((name) => `"${name}"`).join(', ') : 'everything';
}

function versionOf({ version, master, branch }: CheckoutSummary): string {
  return `version ${version} of ${master}${branch === MAIN ? '' : `, on the branch ${branch}`}`;
}
