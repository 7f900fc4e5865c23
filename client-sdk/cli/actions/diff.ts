import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor, versionRef } from '../context.ts';
import { changesResult, comparisonResult, type DocumentOptions, patchResult } from '../documents.ts';
import { showProgress } from '../terminal.ts';

export async function diff({ args, options }: Invocation<DocumentOptions>): Promise<Result> {
  const { format, withPasswords } = options;
  if (args.length === 0) {
    const here = checkoutAt(options);
    return format === 'xudml'
      ? patchResult(await here.patch({ withPasswords }), options)
      : changesResult(await here.status(), options);
  }
  const [from = 1, given] = args.map((each) => versionRef(each));
  const { client, master, at } = await serverFor(options);
  showProgress('Comparing');
  const to = given ?? at ?? (await client.call('listVersions', { master, limit: 1 })).versions[0]?.version ?? 1;
  if (format === 'xudml')
    return patchResult(await client.call('makePatch', { master, from, to, withPasswords }), options);
  return comparisonResult(await client.call('compareVersions', { master, from, to }), options);
}
