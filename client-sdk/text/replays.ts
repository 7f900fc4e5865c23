/** The summary of a revert, a pick or a merge of branches, for the terminal and the page. */
import type { ReplayOutcome } from '../protocol/operations/branches.ts';
import type { Report } from '../protocol/schemas/resources.ts';
import { parseVersionNumber, type VersionRef } from '../protocol/versions.ts';
import { counted } from './layout.ts';

export interface ReplaySummary {
  /** What was done, or would be done once nothing stops it. The list of changes follows it. */
  headline: string;
  /** Whether there is no reason to make a version. */
  isNeedless: boolean;
}

export function summarizeRevert(reverted: VersionRef, { version, changes }: Report): ReplaySummary {
  if (changes.length === 0) return { headline: `Nothing of version ${reverted} is left to undo.`, isNeedless: true };
  const headline = version === null ? 'Reverting would change:' : `Version ${version} undoes version ${reverted}.`;
  return { headline, isNeedless: false };
}

export function summarizePick(outcome: ReplayOutcome): ReplaySummary {
  return summarize(`version ${outcome.source}`, outcome, outcome.incoming > 0);
}

export function summarizeBranchMerge(source: string, outcome: ReplayOutcome): ReplaySummary {
  const { incoming, decisions } = outcome;
  const number = parseVersionNumber(source);
  const from = number === undefined ? `of ${source}` : `up to version ${number}`;
  const what = `${incoming > 0 ? counted(incoming, 'version') : 'all'} ${from}`;
  return summarize(what, outcome, incoming + decisions.length > 0);
}

/** Summarizes a pick or a merge. `addsHistory` says that the version records something, even if no object changes. */
function summarize(what: string, { version, into, changes }: ReplayOutcome, addsHistory: boolean): ReplaySummary {
  const needed = (headline: string) => ({ headline, isNeedless: false });
  if (version !== null) {
    const ending = changes.length > 0 ? ':' : ', and changes nothing there.';
    return needed(`Version ${version} brings ${what} into ${into}${ending}`);
  }
  if (changes.length > 0) return needed(`Bringing ${what} into ${into} would change:`);
  if (addsHistory) return needed(`There is nothing in ${what} that would change ${into}. ${STILL_WORTH_MAKING}`);
  return { headline: `${into} has ${what} already.`, isNeedless: true };
}

const STILL_WORTH_MAKING = 'The version is still worth making: with it, none of this is brought or asked again.';

export function revertedMergeText({ merge, by }: { merge: number; by: number }): string {
  return `Version ${by} reverted the merge in version ${merge}, so what that brought is undone here. To have it back, revert version ${by}.`;
}

/** The sentence that names the versions which a pick builds on and its target lacks. Undefined if there are none. */
export function neededVersionsText({ source, into, needs = [] }: ReplayOutcome): string | undefined {
  const numbers = needs.map(({ version }) => version).join(', ');
  const versions = `${needs.length > 1 ? 'versions' : 'version'} ${numbers}`;
  return needs.length > 0 ? `Version ${source} builds on ${versions}, which ${into} does not have.` : undefined;
}
