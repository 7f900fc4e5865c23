import { unlessMain } from '../../protocol/versions.ts';
import { counted, firstFew, lines, listing, localTime, named, paragraphs } from '../../text/layout.ts';
import { holderText, lockText, projectsText, queueText } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor, unknownCheckout } from '../context.ts';

export async function showLock({ options }: Invocation): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const json = await client.call('getLock', { master, branch });
  return {
    json,
    text: lines(lockText(json.holder, branch), (json.holder || json.queue.length > 0) && queueText(json)),
  };
}

export async function breakLock({ options }: Invocation): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const json = await client.call('breakLock', { master, branch });
  return {
    json,
    text: json.holder
      ? `Broke the lock that was held by ${holderText({ ...json.holder, expires: undefined })}.`
      : `${branch ?? 'The master'} was not locked.`,
  };
}

export async function listCheckouts({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'listCheckouts', {});
  const rows = json.checkouts.map(({ id, user, branch, projects, opened, version, behind, conflictCount }) => [
    id,
    user,
    projectsText(projects),
    localTime(opened),
    [
      `version ${version}${unlessMain(branch) ? ` on ${branch}` : ''}`,
      behind > 0 && `${behind} behind`,
      conflictCount > 0 && counted(conflictCount, 'open conflict'),
    ]
      .filter(Boolean)
      .join(', '),
  ]);
  const owner = (id: string) => json.checkouts.find((each) => each.id === id)?.user;
  const shared = json.overlaps.map(({ object, checkouts }) => `  ${named(object)}: ${checkouts.map(owner).join(', ')}`);
  return {
    json,
    text: paragraphs(
      listing(['Id', 'Who', 'What', 'Since', 'At'], rows, 'No checkout is open.'),
      shared.length > 0 && lines('Edited in several:', firstFew(shared, 20)),
    ),
  };
}

export async function closeCheckout({ args: [checkout = ''], options }: Invocation): Promise<Result> {
  const { client } = await serverFor(options);
  const json = await client.call('closeCheckout', { checkout }).catch(unknownCheckout(checkout));
  return { json, text: `Closed the checkout ${json.id} of ${json.user}. Its folder is untouched.` };
}
