import { Checkout, type MergeOptions, type PublishOptions } from '../../checkout/checkout.ts';
import type { Outcome } from '../../checkout/submit.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { checkedOutText } from '../../text/checkouts.ts';
import { type CheckoutAction, summarizeOutcome } from '../../text/outcomes.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { confirm, isInteractive, showProgress, usageError } from '../terminal.ts';

export async function checkout({
  args: [folder = ''],
  options,
}: Invocation<{ project?: string[]; all?: boolean; branch?: string }>): Promise<Result> {
  if (Boolean(options.project) === Boolean(options.all)) {
    throw usageError('Say what to check out: --project NAME, or --all.', 'See the projects with `mud project list`.');
  }
  const { client, master } = await serverFor(options);
  const created = await Checkout.create(client, folder, {
    master,
    branch: options.branch,
    projects: options.project,
    onProgress: showProgress('Checking out'),
  });
  const json = { folder: created.folder, ...created.info };
  return { json, text: checkedOutText(json) };
}

export async function merge({ options }: Invocation<MergeOptions & UnfoldOption>): Promise<Result> {
  const { dryRun, wait, withConnections, allowMassDelete } = options;
  const here = checkoutAt(options);
  showProgress('Merging');
  const outcome = await here.merge({ dryRun, wait, withConnections, allowMassDelete, isShown: !options.json });
  return resultOf(dryRun ? 'preview' : 'merge', here, outcome, options);
}

export async function publish({ options }: Invocation<PublishOptions & UnfoldOption>): Promise<Result> {
  const { message, wait, withConnections, allowMassDelete } = options;
  const here = checkoutAt(options);
  if (isInteractive(options)) await confirmDirectPublish(here);
  showProgress('Publishing');
  const outcome = await here.publish({ message, wait, withConnections, allowMassDelete, isShown: !options.json });
  return resultOf('publish', here, outcome, options);
}

/** Asks before a publish goes round the checkout's proposal. A protected branch refuses it anyway. */
async function confirmDirectPublish(here: Checkout): Promise<void> {
  const [{ id, master, branch }, client] = [here.info, await here.client()];
  const [{ ownProposalsIn }, { directPublishQuestion, proposalInCheckout }] = await Promise.all([
    import('../../checkout/watch-proposals.ts'),
    import('../../text/proposals.ts'),
  ]);
  const proposal = proposalInCheckout(await ownProposalsIn(client, master), id);
  if (!proposal) return;
  const { branches } = await client.call('listBranches', { master });
  if (!branches.find(({ name }) => name === branch)?.protection) await confirm(directPublishQuestion(proposal));
}

export async function propose({ options }: Invocation<PublishOptions & UnfoldOption>): Promise<Result> {
  const { message, withConnections, allowMassDelete } = options;
  const here = checkoutAt(options);
  showProgress('Proposing');
  return resultOf('propose', here, await here.propose({ message, withConnections, allowMassDelete }), options);
}

export async function refresh({ args, options }: Invocation<UnfoldOption>): Promise<Result> {
  const here = checkoutAt(options);
  showProgress('Refreshing');
  return resultOf('refresh', here, await here.refresh({ include: args }), options);
}

export async function abort({ options }: Invocation): Promise<Result> {
  const json = await checkoutAt(options).abort();
  return {
    json,
    text: `Any pending merge is dropped, with its decisions. ${json.unlocked ? 'The lock is released' : 'You held no lock'}, and your edits are as they were.`,
  };
}

function resultOf(action: CheckoutAction, here: Checkout, outcome: Outcome, options: UnfoldOption): Result {
  const text = async () =>
    (await import('../../text/outcome-report.ts')).outcomeReport(action, outcome, here.info, options);
  return { json: outcome, text, needsPerson: summarizeOutcome(action, outcome).isStopped ?? false };
}
