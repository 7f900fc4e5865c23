import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor, versionNumber } from '../context.ts';
import { working } from '../terminal.ts';
import { type ChangesFormat, changesResult } from '../text/changes.ts';

export async function diff({ args, options }: Invocation<{ format?: ChangesFormat }>): Promise<Result> {
  if (args.length === 0) return changesResult(await checkoutAt(options).status(), options.format);
  const [from = 1, given] = args.map(versionNumber);
  const { client, master } = await serverFor(options);
  working('Comparing');
  const to = given ?? (await client.call('listVersions', { master, limit: 1 })).versions[0]?.version ?? 1;
  return changesResult(await client.call('compareVersions', { master, from, to }), options.format);
}
