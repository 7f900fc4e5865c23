import { Checkout, type MergeOptions, type PublishOptions } from '../../checkout/checkout.ts';
import type { Outcome } from '../../checkout/submit.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { checkedOutText, leftBehindText } from '../../text/checkouts.ts';
import { lines, paragraphs } from '../../text/layout.ts';
import { type CheckoutAction, summarizeOutcome } from '../../text/outcomes.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { confirm, isInteractive, showProgress, usageError } from '../terminal.ts';

interface CheckoutFlags {
  project?: string[];
  all?: boolean;
  branch?: string;
  from?: string;
}

export async function checkout({ args: [folder = ''], options }: Invocation<CheckoutFlags>): Promise<Result> {
  if (options.from !== undefined) return checkoutFrom(folder, options.from, options);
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

async function checkoutFrom(
  folder: string,
  from: string,
  options: Invocation<CheckoutFlags>['options'],
): Promise<Result> {
  if (options.all) throw usageError('With --from, the new checkout holds what the old one does.', 'Leave out --all.');
  const old = checkoutAt({ ...options, C: from });
  const {
    checkout: created,
    outcome,
    otherChangeCount,
  } = await Checkout.createFrom(await old.client(), folder, old, {
    branch: options.branch,
    projects: options.project,
    onProgress: showProgress('Checking out'),
  });
  const refreshed = resultOf('refresh', created, outcome, {});
  const changes = refreshed.needsPerson ? [] : (await created.status()).changes;
  const json = { folder: created.folder, ...created.info, changes, conflicts: outcome.conflicts, otherChangeCount };
  const text = async () => {
    const { changeList } = await import('../../text/changes.ts');
    const edits =
      changes.length > 0
        ? lines('Your edits are in it:', changeList(changes, {}))
        : 'It has no edits that the master lacks.';
    const report = refreshed.needsPerson
      ? lines(await refreshed.text(), `Run those commands in ${created.folder}.`)
      : edits;
    return paragraphs(checkedOutText(json), report, leftBehindText(old.folder, json));
  };
  return { json, text, needsPerson: refreshed.needsPerson };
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

function resultOf(action: CheckoutAction, here: Checkout, outcome: Outcome, options: UnfoldOption) {
  const text = async () =>
    (await import('../../text/outcome-report.ts')).outcomeReport(action, outcome, here.info, options);
  return { json: outcome, text, needsPerson: summarizeOutcome(action, outcome).isStopped ?? false };
}
