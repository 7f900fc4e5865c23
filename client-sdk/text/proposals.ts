/** Proposals in words, for the command line, the page and webhooks alike. */
import { groupBy, unique } from '../../merge-engine/basics.ts';
import type { ObjectRef } from '../../merge-engine/index.ts';
import type { ServerEvent } from '../protocol/schemas/resources.ts';
import type { ProposalEntry, ProposalInfo, Protection } from '../protocol/schemas/reviews.ts';
import { mayWidenAccess } from './effects.ts';
import { counted, firstFew, firstLine, namedInline } from './layout.ts';
import type { Tone } from './sentences.ts';

export type Comment = Extract<ProposalEntry, { kind: 'commented' }>;

export interface Thread {
  id: number;
  object: ObjectRef | undefined;
  comments: Comment[];
  isSettled: boolean;
}

const WAITS_FOR_TEXTS: Record<NonNullable<ProposalInfo['waitsFor']>, string> = {
  review: 'waits for your review',
  mending: 'waits for you to mend it',
  publishing: 'waits for you to publish it',
  reading: 'changes objects of a project that you lead',
};

/** What a proposal waits for the user to do. Undefined if it does not. */
export function waitsForText({ waitsFor, status }: ProposalInfo): string | undefined {
  if (!waitsFor) return undefined;
  return status === 'declined' ? 'was declined, and waits for your answer' : WAITS_FOR_TEXTS[waitsFor];
}

/** What the author of a declined proposal that waits for them is to do. */
export const DECLINED_TEXT = 'It leaves your list once you comment on it or propose again, or after two weeks.';

/** What closing a proposal does to its checkout. It claims no edits there, since those may have been undone since. */
export function checkoutStateText({ isInCheckout, author }: ProposalInfo): string {
  return isInCheckout === false
    ? `The checkout of ${author} has since been discarded, published or closed, so its changes may be nowhere but in the proposal.`
    : `The checkout of ${author} is not touched, and the proposal keeps its changes.`;
}

/** The open or declined proposal that a direct publish of a checkout would go round. */
export function proposalInCheckout(proposals: ProposalInfo[], checkout: string): ProposalInfo | undefined {
  const newest = proposals.find((each) => each.checkout === checkout && each.isInCheckout);
  return newest?.status === 'open' || newest?.status === 'declined' ? newest : undefined;
}

export function directPublishQuestion({ number, message, status }: ProposalInfo): string {
  const name = `proposal ${number}, "${firstLine(message)}",`;
  return status === 'open'
    ? `Publishing withdraws your open ${name} and skips its review. Publish even so?`
    : `Your ${name} was declined. Publish this folder even so, without a review?`;
}

export function lapsedApprovalsText({
  lapsedApprovers = [],
}: Pick<ProposalInfo, 'lapsedApprovers'>): string | undefined {
  if (lapsedApprovers.length === 0) return undefined;
  return `The approval of ${lapsedApprovers.join(', ')} no longer counts: it was not given for the access that this now widens.`;
}

/** Why a proposal's effects are not known. Undefined for one that is closed, or can be merged. */
export function unknownEffectsText({ standing }: ProposalInfo): string | undefined {
  const until = {
    conflicts: 'its conflicts are decided',
    errors: 'its errors are mended',
    refused: 'it can be merged',
  };
  if (!standing || standing.state === 'clean' || standing.state === 'empty') return undefined;
  return `Its effects on access, names and results are not known until ${until[standing.state]}.`;
}

/** What the lead of another project is to do about a proposal that waits for them. */
export const READING_TEXT =
  'It changes objects of a project that you lead. It does not need your approval, and leaves your list once you comment on it.';

/** A proposal's comment threads, oldest first. A reply reopens a settled thread. */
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

/** What an entry's user did, as in "approved revision 2 of it". `it` is what to call the proposal. */
export function actionText(entry: ProposalEntry, it = 'it'): string {
  switch (entry.kind) {
    case 'proposed':
      return entry.revision === 1 ? `opened ${it}` : `sent revision ${entry.revision} of ${it}`;
    case 'commented':
      return `commented on ${entry.object ? `${namedInline(entry.object)} in ` : ''}${it}`;
    case 'settled':
      return `${entry.isSettled ? 'settled' : 'reopened'} thread ${entry.thread} of ${it}`;
    case 'decided':
      return `decided ${counted(entry.objects.length, 'conflict')} of ${it}, on ${firstFew(unique(entry.objects.map(({ name }) => name)), 3).join(', ')}`;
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

/** The text that a user wrote with an entry. A revision has none, since its text is the proposal's own message. */
export function remarkIn(entry: ProposalEntry): string | undefined {
  return 'text' in entry && entry.kind !== 'proposed' ? entry.text : undefined;
}

export function proposalNews({ proposal, entry }: Extract<ServerEvent, { type: 'proposal' }>): string {
  const remark = remarkIn(entry);
  const it = `proposal ${proposal.number} ("${firstLine(proposal.message)}")`;
  return `${entry.user} ${actionText(entry, it)}${remark ? `: "${firstLine(remark)}"` : '.'}`;
}

const STATUS_TONES = { open: undefined, published: 'info', declined: 'danger', withdrawn: undefined } as const;

/** A proposal's state in a few words, as for a list. */
export function stateOf(proposal: ProposalInfo): { text: string; tone: Tone | undefined } {
  const { status, version, standing, lacking, verdicts } = proposal;
  if (!standing)
    return { text: version === null ? status : `published as version ${version}`, tone: STATUS_TONES[status] };
  if (standing.state === 'conflicts') return { text: counted(standing.conflictCount, 'conflict'), tone: 'danger' };
  if (standing.state === 'errors') return { text: 'fails the check', tone: 'danger' };
  if (standing.state === 'refused') return { text: 'cannot be merged', tone: 'danger' };
  const failed = verdicts.flatMap(({ test, passed }) => (passed ? [] : test));
  if (failed.length > 0) return { text: `failed ${failed.join(', ')}`, tone: 'danger' };
  const needs = [...(lacking?.approvals.length ? ['approval'] : []), ...(lacking?.tests ?? [])];
  if (needs.length > 0) return { text: `needs ${needs.join(', ')}`, tone: 'warning' };
  if (standing.state === 'empty') return { text: 'nothing left to change', tone: 'success' };
  return { text: 'ready', tone: mayWidenAccess(standing.effects) ? 'warning' : 'success' };
}

/** Something that an open proposal needs before it can be published. */
export interface Need {
  kind: 'conflicts' | 'errors' | 'refused' | 'approval' | 'test';
  tone: Tone;
  text: string;
}

export function needsOf(proposal: ProposalInfo): Need[] {
  const { approvals = [], tests = [] } = proposal.lacking ?? {};
  return [
    ...needsToMerge(proposal),
    ...approvals.map(({ project, count, leads }): Need => {
      const from = [...leads, 'an administrator'].join(' or ');
      const text = `${counted(count, 'approval')}${project ? ` for "${project}"` : ''}, from ${from}`;
      return { kind: 'approval', tone: 'warning', text };
    }),
    ...tests.map((test): Need => ({ kind: 'test', tone: 'warning', text: `a pass of the test ${test}` })),
  ];
}

function needsToMerge({ author, branch, standing }: ProposalInfo): Need[] {
  const need = (kind: Need['kind'], text: string): Need[] => [{ kind, tone: 'danger', text }];
  switch (standing?.state) {
    case 'conflicts':
      return need('conflicts', `a decision on ${counted(standing.conflictCount, 'conflict')}`);
    case 'errors':
      return need('errors', `its errors mended: ${author} refreshes, mends them and proposes again`);
    case 'refused':
      return need('refused', `a new revision, since it cannot be merged into ${branch}`);
    default:
      return [];
  }
}

/** What publishing does with a proposal that needs nothing more. */
export function readyText({ branch, standing }: ProposalInfo): string {
  return standing?.state === 'empty'
    ? `${branch} has all of it already, so publishing only closes it.`
    : `It merges into version ${standing?.head}, the newest of ${branch}.`;
}

export function protectionText({ approvals, tests }: Protection): string {
  return `${counted(approvals, 'approval')}${tests.length > 0 ? ` and a pass of ${tests.join(', ')}` : ''}`;
}
