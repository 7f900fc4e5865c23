import { MAIN, unlessMain } from '../../protocol/versions.ts';
import { counted, firstFew, lines, listing, localTime, named, paragraphs } from '../../text/layout.ts';
import { holderText, lockText, projectsText, queueText } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor, unknownCheckout } from '../context.ts';
import { shownTo } from '../shown.ts';
import { confirm, isInteractive } from '../terminal.ts';

/** The record of the lock that a person was last shown. A program, which reads JSON, has none. */
async function shownLock(target: Awaited<ReturnType<typeof serverFor>>, { json }: Invocation['options']) {
  return json ? undefined : (await shownTo(target)).preview<string>(`lock of ${target.branch?.toLowerCase() ?? MAIN}`);
}

export async function showLock({ options }: Invocation): Promise<Result> {
  const target = await serverFor(options);
  const { client, master, branch } = target;
  const [json, shown] = await Promise.all([client.call('getLock', { master, branch }), shownLock(target, options)]);
  json.fingerprint ? shown?.save(json.fingerprint) : shown?.forget();
  return {
    json,
    text: lines(lockText(json.holder, branch), (json.holder || json.queue.length > 0) && queueText(json)),
  };
}

export async function breakLock({ options }: Invocation): Promise<Result> {
  const target = await serverFor(options);
  const [{ client, master, branch }, shown] = [target, await shownLock(target, options)];
  let fingerprint = shown?.read();
  // A refusal names the new holder, so the break after it is of a lock that was shown.
  shown?.forget();
  if (isInteractive(options)) {
    const now = await client.call('getLock', { master, branch });
    if (now.holder && now.fingerprint !== fingerprint)
      await confirm(`${lockText(now.holder, branch)}\nBreak the lock?`);
    fingerprint = now.fingerprint ?? fingerprint;
  }
  const json = await client.call('breakLock', { master, branch, fingerprint });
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
