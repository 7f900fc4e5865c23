import type { ProposalDetails } from '../../protocol/operations/reviews.ts';
import type { ProposalInfo } from '../../protocol/schemas/reviews.ts';
import { isStopped } from '../../protocol/stopped.ts';
import { changeList, MOST_LISTED, type UnfoldOption } from '../../text/changes.ts';
import { conflictReport } from '../../text/conflicts.ts';
import { effectLabels } from '../../text/effects.ts';
import { counted, firstLine, lines, listing, localTime, nextPage, paragraphs } from '../../text/layout.ts';
import { needsText, proposalEffectsText, proposalReport, whereChangesAre } from '../../text/proposal-report.ts';
import { actionText, approvedEarlier, needsOf, stateOf } from '../../text/proposals.ts';
import { mergeRemarks } from '../../text/reports.ts';
import { checkoutLabels } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, numberOf, serverFor } from '../context.ts';
import { changesResult, type DocumentOptions, patchResult } from '../documents.ts';
import { type SeenAs, shownTo } from '../shown.ts';
import { confirm, isInteractive, say, showProgress, usageError } from '../terminal.ts';

interface ReviewFlags {
  message?: string;
  revision?: number;
}

async function proposalAt({ args, options }: Invocation) {
  const proposal = numberOf('proposal', args[0]);
  const { client, master } = await serverFor(options);
  return { client, target: { master, proposal } };
}

/** Calls `send` with the revision that the user names, or else with the one that they last saw. */
async function withSeenRevision<T>(
  invocation: Invocation<ReviewFlags>,
  seenAs: SeenAs,
  send: (found: Awaited<ReturnType<typeof proposalAt>>, revision: number | undefined) => Promise<T>,
): Promise<T> {
  const found = await proposalAt(invocation);
  const shown = (await shownTo({ ...found, ...found.target })).revision(found.target.proposal, seenAs);
  const result = await send(found, invocation.options.revision ?? shown.read());
  shown.forget();
  return result;
}

function resultOf(json: { proposal: ProposalInfo }, done: string): Result {
  return { json, text: lines(done, needsText(json.proposal)) };
}

type Filters = { waiting?: boolean; closed?: boolean; all?: boolean; branch?: string; author?: string; page?: number };

export async function list({ options }: Invocation<Filters>): Promise<Result> {
  const [which = 'open', second] = (['waiting', 'closed', 'all'] as const).filter((each) => options[each]);
  if (second) throw usageError(`--${which} and --${second} ask for different lists.`, 'Give one of them.');
  const { branch, author, page } = options;
  const json = await callMaster(options, 'listProposals', { which, branch, author, page });
  const rows = json.proposals.map((each) => [
    each.number,
    each.branch,
    each.author,
    localTime(each.updated),
    stateOf(each).text,
    each.standing?.effects ? effectLabels(each.standing.effects).join(', ') || 'none' : '',
    each.waitsFor ?? '',
    firstLine(each.message),
  ]);
  const none =
    which === 'waiting' ? 'No proposal waits for you.' : `There is no ${which === 'all' ? '' : `${which} `}proposal.`;
  const headings = ['Number', 'Branch', 'Author', 'Changed', 'State', 'Effects', 'Your turn', 'Message'];
  return { json, text: lines(listing(headings, rows, none), nextPage(json.more, page)) };
}

export async function show(invocation: Invocation<DocumentOptions>): Promise<Result> {
  const { client, target } = await proposalAt(invocation);
  const json = await client.call('getProposal', target);
  const { number, revision, status } = json.proposal;
  const shown = await shownTo({ client, ...target });
  if (status === 'open') shown.revision(number, 'shown').save(revision);
  if (showsEffects(invocation.options)) shown.saveEffects(json.proposal);
  const approved = status === 'open' ? approvedEarlier(json.entries, shown.user, revision) : undefined;
  return changesResult(json, invocation.options, (changes) =>
    paragraphs(
      proposalReport(json, changes, invocation.options),
      approved !== undefined &&
        `You approved revision ${approved}. See what has changed since with \`mud proposal diff ${number} --since ${approved}\`.`,
    ),
  );
}

export async function diff(
  invocation: Invocation<DocumentOptions & { since?: number; revision?: number }>,
): Promise<Result> {
  const { options } = invocation;
  const { since, revision, format } = options;
  if (format === 'xudml' && since !== undefined)
    throw usageError('A patch holds a whole revision.', 'Leave out --since, or choose another --format.');
  if (format !== 'xudml' && revision !== undefined)
    throw usageError('An earlier revision comes only as a patch.', 'Pass --format xudml, or compare with --since.');
  const { client, target } = await proposalAt(invocation);
  if (format === 'xudml')
    return patchResult(
      await client.call('getProposalPatch', { ...target, revision }),
      options,
      'Ask its author for them.',
    );
  const changed = since === undefined ? undefined : await client.call('compareRevisions', { ...target, since });
  const details = await client.call('getProposal', target);
  const { proposal, changes, effects, analyses } = details;
  const json = { revision: proposal.revision, changes, ...changed, effects, analyses };
  const shown = await shownTo({ client, ...target });
  shown.revision(target.proposal, 'shown').save(json.revision);
  if (showsEffects(options)) shown.saveEffects(proposal);
  return changesResult(json, options, (report) =>
    paragraphs(report || 'No differences.', proposalEffectsText(details, options)),
  );
}

export async function comment(
  invocation: Invocation<{ message: string; object?: string; reply?: number }>,
): Promise<Result> {
  const { message: text, object, reply: replyTo } = invocation.options;
  const { client, target } = await proposalAt(invocation);
  const json = await client.call('commentOnProposal', { ...target, text, object, replyTo });
  return { json, text: `#${json.comment.id}: you ${actionText(json.comment, `proposal ${target.proposal}`)}.` };
}

export async function settle(invocation: Invocation<{ reopen?: boolean }>): Promise<Result> {
  const [comment, isSettled] = [numberOf('comment', invocation.args[1]), !invocation.options.reopen];
  const { client, target } = await proposalAt(invocation);
  const json = await client.call('settleThread', { ...target, comment, isSettled });
  return { json, text: `The thread of comment ${comment} is ${isSettled ? 'settled' : 'open again'}.` };
}

function showsEffects({ json, format = 'text', output }: Invocation<DocumentOptions>['options']): boolean {
  return !json && format === 'text' && output === undefined;
}

/** Shows the effects on a terminal, and asks whether to go on. The server refuses one who may not, without a question. */
async function confirmEffects(details: ProposalDetails, right: 'approve' | 'publish', options: UnfoldOption) {
  if (!details.proposal.may.includes(right)) return;
  say(proposalEffectsText(details, options));
  await confirm(`Do you ${right} revision ${details.proposal.revision}?`);
}

/** Approves what was last shown or, if nothing was, what the result shows. On a terminal, that is shown first. */
export async function approve(invocation: Invocation<ReviewFlags & UnfoldOption>): Promise<Result> {
  const { options } = invocation;
  const { client, target } = await proposalAt(invocation);
  const [shown, details] = await Promise.all([shownTo({ client, ...target }), client.call('getProposal', target)]);
  const { proposal, effects, analyses } = details;
  const shownRevision = shown.revision(target.proposal, 'shown');
  const revision = options.revision ?? shownRevision.read() ?? proposal.revision;
  const seen = options.json ? undefined : shown.effects(target.proposal, revision);
  const asks = isInteractive(options) && !seen && revision === proposal.revision;
  if (asks) await confirmEffects(details, 'approve', options);
  const fingerprint = seen ?? proposal.standing?.fingerprint;
  const json = await client.call('approveProposal', { ...target, revision, fingerprint, text: options.message });
  shownRevision.forget();
  if (!options.json) shown.saveEffects(proposal);
  const done = `Approved revision ${json.proposal.revision} of proposal ${json.proposal.number}.`;
  return {
    json: { ...json, effects, analyses },
    text: paragraphs(done, !asks && proposalEffectsText(details, options), needsText(json.proposal)),
  };
}

export async function decline(invocation: Invocation<ReviewFlags & { message: string }>): Promise<Result> {
  const json = await withSeenRevision(invocation, 'shown', ({ client, target }, revision) =>
    client.call('declineProposal', { ...target, revision, text: invocation.options.message }),
  );
  const { number, author } = json.proposal;
  return resultOf(
    json,
    lines(`Declined proposal ${number}, which now waits for ${author}.`, whereChangesAre(json.proposal)),
  );
}

export async function withdraw(invocation: Invocation): Promise<Result> {
  const { client, target } = await proposalAt(invocation);
  const json = await client.call('withdrawProposal', target);
  return resultOf(json, lines(`Withdrew proposal ${target.proposal}.`, whereChangesAre(json.proposal)));
}

export async function verdict(
  invocation: Invocation<ReviewFlags & { pass?: boolean; fail?: boolean }>,
): Promise<Result> {
  const [test = '', { pass: passed = false, fail = false, message }] = [invocation.args[1], invocation.options];
  if (passed === fail) throw usageError('Say how the test went.', 'Give one of --pass and --fail.');
  const json = await withSeenRevision(invocation, 'exported', ({ client, target }, revision) =>
    client.call('giveVerdict', { ...target, revision, test, passed, text: message }),
  );
  const { revision, number } = json.proposal;
  return resultOf(json, `Revision ${revision} of proposal ${number} has ${passed ? 'passed' : 'failed'} ${test}.`);
}

export async function publish(
  invocation: Invocation<UnfoldOption & { revision?: number; wait?: number }>,
): Promise<Result> {
  const { options } = invocation;
  const { revision, wait, unfold } = options;
  const { client, target } = await proposalAt(invocation);
  let fingerprint = options.json
    ? undefined
    : (await shownTo({ client, ...target })).effects(target.proposal, revision);
  if (!fingerprint && isInteractive(options)) {
    const details = await client.call('getProposal', target);
    if (needsOf(details.proposal).length === 0) await confirmEffects(details, 'publish', options);
    fingerprint = details.proposal.standing?.fingerprint;
  }
  showProgress('Publishing');
  const json = await client.call('publishProposal', { ...target, revision, fingerprint, wait });
  const { conflicts, changes, version, proposal } = json;
  const { number, author } = proposal;
  const needsPerson = isStopped(json);
  const done =
    version === null
      ? `Proposal ${number} left nothing to change, and is closed.`
      : `Proposal ${number} is published, as version ${version}.`;
  const cause =
    conflicts.length > 0
      ? `${counted(conflicts.length, 'conflict')} to decide`
      : `${author} must mend the errors above`;
  const text = paragraphs(
    conflictReport(conflicts, checkoutLabels(proposal.branch, author), {
      command: `mud resolve --proposal ${number}`,
      unfold,
    }),
    !needsPerson && lines(done, changeList(changes, { most: MOST_LISTED, unfold })),
    mergeRemarks({ ...json, withheld: [] }, { unfold }),
    needsPerson
      ? `Nothing was published: ${cause}.`
      : `Next: ${author} brings the checkout up to date with \`mud refresh\`.`,
  );
  return { json, text, needsPerson };
}
