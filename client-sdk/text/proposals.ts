/** Proposals in words, for the command line, the page and webhooks alike. */
import { groupBy, unique } from '../../merge-engine/basics.ts';
import type { ObjectRef } from '../../merge-engine/index.ts';
import type { Lacking, ProposalEntry, ProposalInfo, Protection } from '../protocol/review-schemas.ts';
import type { ServerEvent } from '../protocol/schemas.ts';
import { counted, firstLine, mentioned, some } from './layout.ts';

export type Comment = Extract<ProposalEntry, { kind: 'commented' }>;

export interface Thread {
  id: number;
  object: ObjectRef | undefined;
  comments: Comment[];
  isSettled: boolean;
}

export const WAITING: Record<NonNullable<ProposalInfo['waitsFor']>, string> = {
  review: 'waits for your review',
  mending: 'waits for you to mend it',
  publishing: 'waits for you to publish it',
};

/** In the order in which they were begun. A reply opens a settled thread again. */
export function threadsOf(entries: ProposalEntry[]): Thread[] {
  const inThreads = entries.filter((entry) => entry.kind === 'commented' || entry.kind === 'settled');
  return [...groupBy(inThreads, ({ thread }) => thread)].map(([id, all]) => {
    const comments = all.filter((entry) => entry.kind === 'commented');
    const last = all.at(-1);
    return { id, object: comments[0]?.object, comments, isSettled: last?.kind === 'settled' && last.isSettled };
  });
}

/** The last revision that a user approved, if the proposal has had another since. */
export function approvedEarlier(entries: ProposalEntry[], user: string, revision: number): number | undefined {
  const last = entries.findLast((entry) => entry.kind === 'approved' && entry.user === user)?.revision;
  return last === revision ? undefined : last;
}

/** What the entry's user did. `it` is what to call the proposal. */
export function actText(entry: ProposalEntry, it = 'it'): string {
  switch (entry.kind) {
    case 'proposed':
      return entry.revision === 1 ? `opened ${it}` : `sent revision ${entry.revision} of ${it}`;
    case 'commented':
      return `commented on ${entry.object ? `${mentioned(entry.object)} in ` : ''}${it}`;
    case 'settled':
      return `${entry.isSettled ? 'settled' : 'reopened'} thread ${entry.thread} of ${it}`;
    case 'decided':
      return `decided ${counted(entry.objects.length, 'conflict')} of ${it}, on ${some(unique(entry.objects.map(({ name }) => name)), 3).join(', ')}`;
    case 'approved':
      return `approved revision ${entry.revision} of ${it}`;
    case 'tested':
      return `reported that revision ${entry.revision} of ${it} ${entry.passed ? 'passed' : 'failed'} ${entry.test}`;
    case 'declined':
      return `declined ${it}`;
    case 'withdrawn':
      return `withdrew ${it}${entry.version ? `, by publishing its checkout as version ${entry.version}` : ''}`;
    case 'published':
      return entry.version
        ? `published ${it} as version ${entry.version}`
        : `closed ${it}, which left nothing to change`;
  }
}

/** What its user wrote with it. The text of a revision is the proposal's own message. */
export function remarkIn(entry: ProposalEntry): string | undefined {
  return 'text' in entry && entry.kind !== 'proposed' ? entry.text : undefined;
}

export function proposalNews({ proposal, entry }: Extract<ServerEvent, { type: 'proposal' }>): string {
  const said = remarkIn(entry);
  const it = `proposal ${proposal.number} ("${firstLine(proposal.message)}")`;
  return `${entry.user} ${actText(entry, it)}${said ? `: "${firstLine(said)}"` : '.'}`;
}

/** A few words, as for a list. */
export function stateText({ status, version, standing, lacking, verdicts }: ProposalInfo): string {
  if (!standing) return version === null ? status : `published as version ${version}`;
  if (standing.state === 'conflicts') return counted(standing.conflictCount, 'conflict');
  if (standing.state === 'errors') return 'fails the check';
  if (standing.state === 'refused') return 'cannot be merged';
  const failed = verdicts.flatMap(({ test, passed }) => (passed ? [] : test));
  if (failed.length > 0) return `failed ${failed.join(', ')}`;
  const needs = [...(lacking?.approvals.length ? ['approval'] : []), ...(lacking?.tests ?? [])];
  if (needs.length > 0) return `needs ${needs.join(', ')}`;
  return standing.state === 'empty' ? 'nothing left to change' : 'ready';
}

export function lackingTexts({ approvals, tests }: Lacking): string[] {
  return [
    ...approvals.map(
      ({ project, count, leads }) =>
        `${counted(count, 'approval')}${project ? ` for "${project}"` : ''}, from ${[...leads, 'an administrator'].join(' or ')}`,
    ),
    ...tests.map((test) => `a pass of the test ${test}`),
  ];
}

export function protectionText({ approvals, tests }: Protection): string {
  return `${counted(approvals, 'approval')}${tests.length > 0 ? ` and a pass of ${tests.join(', ')}` : ''}`;
}
