import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor, versionNumber } from '../context.ts';
import { working } from '../terminal.ts';
import { changesResult } from '../text/changes.ts';
import { type PatchOptions, patchResult } from '../text/patch.ts';

export async function diff({ args, options }: Invocation<PatchOptions>): Promise<Result> {
  const { format, withPasswords } = options;
  if (args.length === 0) {
    const here = checkoutAt(options);
    return format === 'xudml'
      ? patchResult(await here.patch({ withPasswords }))
      : changesResult(await here.status(), format);
  }
  const [from = 1, given] = args.map(versionNumber);
  const { client, master } = await serverFor(options);
  working('Comparing');
  const to = given ?? (await client.call('listVersions', { master, limit: 1 })).versions[0]?.version ?? 1;
  if (format === 'xudml') return patchResult(await client.call('makePatch', { master, from, to, withPasswords }));
  return changesResult(await client.call('compareVersions', { master, from, to }), format);
}
