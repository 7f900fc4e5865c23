import type { Files } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Work } from '../../merge-engine/index.ts';

/** A checkout's edits, from the files of its request. */
export async function editsIn(files: Files): Promise<Work['edits']> {
  const parts = new Map<string, Map<string | undefined, Uint8Array | null>>();
  for await (const { path, part, bytes } of files) parts.set(path, (parts.get(path) ?? new Map()).set(part, bytes));
  return new Map(
    [...parts].map(([path, both]) => {
      const [before, after] = [both.get('before'), both.get('after')];
      if (before !== undefined && after !== undefined) return [path, { before, after }];
      throw new MudError(
        'input',
        `${path} was sent without both its parts.`,
        'Send `before` and `after` for each file.',
      );
    }),
  );
}
