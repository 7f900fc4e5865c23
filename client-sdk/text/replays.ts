/** The summary of a revert, a pick, a merge of branches or an import, for the terminal and the page. */
import type { ReplayOutcome } from '../protocol/operations/branches.ts';
import type { ImportOutcome } from '../protocol/operations/imports.ts';
import type { Report } from '../protocol/schemas/resources.ts';
import { parseVersionNumber, type VersionRef } from '../protocol/versions.ts';
import { counted } from './layout.ts';
import type { Sentence } from './sentences.ts';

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
  const what = outcome.picked?.length === 0 ? 'all the versions with that text' : versionsText(pickedIn(outcome));
  return summarize(what, outcome, outcome.incoming > 0);
}

/** The numbers of a pick's versions. An older server names its one version as the source. */
function pickedIn({ picked, source }: ReplayOutcome): number[] {
  return picked?.map(({ version }) => version) ?? [source];
}

function versionsText(numbers: number[]): string {
  return `${numbers.length > 1 ? 'versions' : 'version'} ${numbers.join(', ')}`;
}

/** Why a version is among those of a pick. */
export const PICK_REASONS = { named: 'named', message: 'has the text', revert: 'reverts one', needed: 'needed' };

/** Says which of several picks has stopped them, if later ones may stop them again. */
export function stoppedPickText(outcome: ReplayOutcome): string | undefined {
  const later = pickedIn(outcome).filter((version) => version > (outcome.stoppedAt ?? version));
  if (outcome.stoppedAt === undefined) return undefined;
  return `It stops at version ${outcome.stoppedAt}.${later.length > 0 ? ` Then ${versionsText(later)} may raise more.` : ''}`;
}

export function summarizeBranchMerge(source: string, outcome: ReplayOutcome): ReplaySummary {
  const { incoming, decisions } = outcome;
  const number = parseVersionNumber(source);
  const from = number === undefined ? `of ${source}` : `up to version ${number}`;
  const what = `${incoming > 0 ? counted(incoming, 'version') : 'all'} ${from}`;
  return summarize(what, outcome, incoming + decisions.length > 0);
}

export function summarizeImport(outcome: ImportOutcome): ReplaySummary {
  const { name, into, hasChanges, importedIn } = outcome;
  if (importedIn)
    return { headline: `Version ${importedIn} has imported this very copy into ${into}.`, isNeedless: true };
  if (!hasChanges) return { headline: 'The copy has no change to import.', isNeedless: true };
  return summarize(`the changes of ${name}`, outcome, true);
}

/** What an import takes for the state that its copy started from. */
export function baseSentence({ kind, version }: ImportOutcome['base']): Sentence {
  if (version === undefined) return ['another outside copy'];
  return kind === 'import' ? ['the copy that ', { version }, ' imported'] : [{ version }];
}

/** Summarizes a pick, a merge or an import. `addsHistory` says that the version records something, even if no object changes. */
function summarize(
  what: string,
  { version, into, changes }: Pick<ReplayOutcome, 'version' | 'into' | 'changes'>,
  addsHistory: boolean,
): ReplaySummary {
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
export function neededVersionsText(outcome: ReplayOutcome): string | undefined {
  const { source, into, needs = [] } = outcome;
  const subject = pickedIn(outcome).length > 1 ? 'The pick' : `Version ${source}`;
  const versions = versionsText(needs.map(({ version }) => version));
  return needs.length > 0 ? `${subject} builds on ${versions}, which ${into} does not have.` : undefined;
}
