/** The report on one proposal, for a terminal. */
import type { ProposalDetails } from '../protocol/operations/reviews.ts';
import type { ProposalEntry, ProposalInfo } from '../protocol/schemas/reviews.ts';
import type { UnfoldOption } from './changes.ts';
import { conflictReport, decisionList } from './conflicts.ts';
import { effectsText } from './effects.ts';
import { gainNotice } from './gains.ts';
import { indented, lines, localTime, named, paragraphs, table } from './layout.ts';
import {
  actionText,
  checkoutStateText,
  DECLINED_TEXT,
  lapsedApprovalsText,
  type Need,
  needsOf,
  READING_TEXT,
  readyText,
  remarkIn,
  stateOf,
  type Thread,
  threadsOf,
  unknownEffectsText,
} from './proposals.ts';
import { mergeRemarks, projectsText } from './reports.ts';
import { noticeText } from './sentences.ts';
import { checkoutLabels } from './side-labels.ts';

/** The text of `mud proposal show`. `changes` is the report of the proposal's changes. */
export function proposalReport(details: ProposalDetails, changes: string, { unfold }: UnfoldOption): string {
  const { proposal, conflicts, decisions, entries } = details;
  const { number, author, branch, projects, revision, message, status } = proposal;
  const sideLabels = checkoutLabels(branch, author);
  const threads = threadsOf(entries);
  return paragraphs(
    lines(
      `Proposal ${number} to ${branch}, by ${author}: ${stateOf(proposal).text}`,
      `Revision ${revision}, from a checkout of ${projectsText(projects)}.`,
    ),
    indented(message),
    changes,
    conflictReport(conflicts, sideLabels, { command: `mud resolve --proposal ${number}`, unfold }),
    decisionList(decisions, sideLabels, { unfold }),
    mergeRemarks({ ...details, version: proposal.version, withheld: [] }, { unfold }),
    unknownEffectsText(proposal),
    threads.length > 0 && lines('Comments', indented(paragraphs(threads.map(threadText)))),
    lines('History', indented(table(entries.flatMap(historyRow)))),
    status === 'open' && needsText(proposal),
    proposal.waitsFor === 'reading' && READING_TEXT,
    status === 'declined' && proposal.waitsFor !== null && DECLINED_TEXT,
  );
}

/** The effects of a whole proposal, for commands that show only a part of it, or none. */
export function proposalEffectsText(
  { proposal, effects, analyses, gains }: ProposalDetails,
  options: UnfoldOption,
): string {
  const tense = proposal.version === null ? 'planned' : 'done';
  if (!effects) return lines(noticeText(gainNotice(gains, tense)), unknownEffectsText(proposal));
  return lines(
    `The effects of all of revision ${proposal.revision}:`,
    indented(effectsText({ effects, analyses }, tense, options)),
  );
}

/** Where the changes of a declined or withdrawn proposal are, and how to get them back. */
export function whereChangesAre(proposal: ProposalInfo): string {
  const patch = `\`mud proposal diff ${proposal.number} --format xudml\` gives them as a patch for \`mud apply\`.`;
  return `${checkoutStateText(proposal)} ${patch}`;
}

function threadText({ object, comments, isSettled }: Thread): string {
  return lines(
    (object || isSettled) && `${object ? named(object) : 'On the whole'}${isSettled ? ' (settled)' : ''}`,
    comments.map(({ id, user, time, revision, text }) =>
      lines(`#${id}  ${user}, ${localTime(time)}, on revision ${revision}`, indented(text, 4)),
    ),
  );
}

function historyRow(entry: ProposalEntry): string[][] {
  if (entry.kind === 'commented' || entry.kind === 'settled') return [];
  const remark = remarkIn(entry);
  return [[localTime(entry.time), lines(`${entry.user} ${actionText(entry)}`, remark && indented(remark))]];
}

/** What an open proposal still needs, or how to publish it. Empty for a closed one. */
export function needsText(proposal: ProposalInfo): string {
  const { number, standing, may } = proposal;
  if (!standing) return '';
  const details: Partial<Record<Need['kind'], string>> = {
    conflicts: `: mud conflicts --proposal ${number}`,
    refused: `: ${standing.refusal}`,
  };
  const needs = needsOf(proposal).map(({ kind, text }) => text + (details[kind] ?? ''));
  if (needs.length > 0) return lines(lapsedApprovalsText(proposal), 'It needs:', indented(lines(needs)));
  return lines(
    lapsedApprovalsText(proposal),
    readyText(proposal),
    may.includes('publish') ? `It is ready. Next: mud proposal publish ${number}` : 'It is ready to be published.',
  );
}
