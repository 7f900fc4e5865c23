import { MAIN } from '../../protocol/versions.ts';
import { counted, firstLine, lines, listing, localTime, table } from '../../text/layout.ts';
import { protectionText } from '../../text/proposals.ts';
import { holderName } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor } from '../context.ts';

export async function listBranches({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'listBranches', {});
  const rows = json.branches.map(({ name, head, ahead, behind, checkoutCount, lock, protection }) => [
    name,
    head.version,
    localTime(head.time),
    name === MAIN ? '' : `${ahead} ahead, ${behind} behind`,
    [
      protection && `protected by ${protectionText(protection)}`,
      checkoutCount > 0 && counted(checkoutCount, 'checkout'),
      lock.holder && `locked by ${holderName(lock.holder)}`,
    ]
      .filter(Boolean)
      .join(', '),
  ]);
  return { json, text: table([['Branch', 'Version', 'Changed', 'Against main', ''], ...rows]) };
}

export async function addBranch({ args: [name = ''], options }: Invocation<{ from?: string }>): Promise<Result> {
  const json = await callMaster(options, 'addBranch', { name, from: options.from });
  return {
    json,
    text: lines(
      `The branch ${json.name} starts at version ${json.head.version}.`,
      `Next: mud checkout FOLDER --project NAME --branch ${json.name}`,
    ),
  };
}

export async function removeBranch({ args: [name = ''], options }: Invocation<{ abandon?: boolean }>): Promise<Result> {
  const json = await callMaster(options, 'removeBranch', { name, unmerged: options.abandon ? 'abandon' : undefined });
  return { json, text: `Removed ${json.name}. To bring it back: mud branch add ${json.name} --from ${json.version}` };
}

export async function protect({
  args: [name = ''],
  options,
}: Invocation<{ approvals?: number; require?: string[] }>): Promise<Result> {
  const { approvals, require: tests } = options;
  const json = await callMaster(options, 'protectBranch', { name, approvals, tests });
  return {
    json,
    text: lines(
      `${json.name} takes work only by proposal, with ${protectionText(json)}.`,
      json.approvals > 0 && 'Administrators approve, and so do leads. Next: mud project grant PROJECT USER --lead',
    ),
  };
}

export async function unprotect({ args: [name = ''], options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'unprotectBranch', { name });
  return { json, text: `${json.name} is not protected: developers may publish to it directly.` };
}

export async function listTags({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'listTags', {});
  const rows = json.tags.map(({ name, version: { version, branch, time, message } }) => [
    name,
    version,
    branch,
    localTime(time),
    firstLine(message),
  ]);
  const none = 'There is no tag yet. Next: `mud tag add NAME`.';
  return { json, text: listing(['Tag', 'Version', 'Branch', 'When', 'Message'], rows, none) };
}

export async function addTag({ args: [name = '', version], options }: Invocation): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('addTag', { master, name, version: version ?? at });
  return { json, text: `${json.name} names version ${json.version.version}: "${firstLine(json.version.message)}"` };
}

export async function removeTag({ args: [name = ''], options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'removeTag', { name });
  return { json, text: `Removed ${json.name}. To bring it back: mud tag add ${json.name} ${json.version.version}` };
}
