/** The report on one proposal, for a terminal. */
import type { ProposalDetails } from '../protocol/operations/reviews.ts';
import type { ProposalEntry, ProposalInfo } from '../protocol/schemas/reviews.ts';
import type { UnfoldOption } from './changes.ts';
import { conflictReport, decisionList, sideLabelsOf } from './conflicts.ts';
import { indented, lines, localTime, named, paragraphs, table } from './layout.ts';
import {
  actionText,
  type Need,
  needsOf,
  READING_TEXT,
  readyText,
  remarkIn,
  stateOf,
  type Thread,
  threadsOf,
} from './proposals.ts';
import { mergeRemarks, projectsText } from './reports.ts';

/** The text of `mud proposal show`. `changes` is the report of the proposal's changes. */
export function proposalReport(details: ProposalDetails, changes: string, { unfold }: UnfoldOption): string {
  const { proposal, conflicts, decisions, entries } = details;
  const { number, author, branch, projects, revision, message, status } = proposal;
  const sideLabels = sideLabelsOf({ kind: 'publish', author });
  const threads = threadsOf(entries);
  return paragraphs(
    lines(
      `Proposal ${number} to ${branch}, by ${author}: ${stateOf(proposal).text}`,
      `Revision ${revision}, from a checkout of ${projectsText(projects)}.`,
    ),
    indented(message),
    changes,
    conflictReport(conflicts, sideLabels, `mud resolve --proposal ${number}`),
    decisionList(decisions, sideLabels),
    mergeRemarks({ ...details, version: proposal.version, withheld: [] }, { unfold }),
    threads.length > 0 && lines('Comments', indented(paragraphs(threads.map(threadText)))),
    lines('History', indented(table(entries.flatMap(historyRow)))),
    status === 'open' && needsText(proposal),
    proposal.waitsFor === 'reading' && READING_TEXT,
  );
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
  if (needs.length > 0) return lines('It needs:', indented(lines(needs)));
  return lines(
    readyText(proposal),
    may.includes('publish') ? `It is ready. Next: mud proposal publish ${number}` : 'It is ready to be published.',
  );
}
