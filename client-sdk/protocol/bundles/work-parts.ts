/**
 * Encodes a checkout's edits as the parts of a bundle. Each edited file has `before` and `after`, and `before.N` and
 * `after.N` for each past update that replaced it. An empty part `updates` says that the client logs its updates. They
 * are parts because an older server ignores an unknown part, but refuses an unknown field.
 */
import { MudError, remembered } from '../../../merge-engine/basics.ts';
import type { CheckoutMergeInput, EditedFiles } from '../../../merge-engine/index.ts';
import type { BundledFile, Files } from './bundle.ts';

export type SentWork = Pick<CheckoutMergeInput, 'edits' | 'updates'>;

type Parts = { before?: Uint8Array | null; after?: Uint8Array | null };
type Contents = Map<string, Parts>;

export function workAsParts({ edits, updates }: SentWork): BundledFile[] {
  const both = (files: EditedFiles, suffix: string) =>
    [...files].flatMap(([path, { before, after }]) => [
      { path, part: `before${suffix}`, bytes: before },
      { path, part: `after${suffix}`, bytes: after },
    ]);
  const [path] = edits.keys();
  return [
    ...both(edits, ''),
    ...(updates && path !== undefined ? [{ path, part: 'updates', bytes: new Uint8Array() }] : []),
    ...(updates ?? []).flatMap((files, index) => both(files, `.${index + 1}`)),
  ];
}

export async function readSentWork(files: Files): Promise<SentWork> {
  const edits: Contents = new Map();
  const updates = new Map<number, Contents>();
  let tracksUpdates = false;
  for await (const { path, part = '', bytes } of files) {
    const edit = remembered(edits, path, (): Parts => ({}));
    const [, when, position] = /^(before|after)(?:\.(\d{1,9}))?$/.exec(part) ?? [];
    tracksUpdates ||= part === 'updates' || position !== undefined;
    if (when !== 'before' && when !== 'after') continue;
    const update =
      position === undefined ? undefined : remembered(updates, Number(position), (): Contents => new Map());
    (update ? remembered(update, path, (): Parts => ({})) : edit)[when] = bytes;
  }
  const inOrder = [...updates].sort(([one], [other]) => one - other);
  return {
    edits: requireBothParts(edits, ''),
    updates: tracksUpdates ? inOrder.map(([position, update]) => requireBothParts(update, `.${position}`)) : undefined,
  };
}

function requireBothParts(contents: Contents, suffix: string): EditedFiles {
  return new Map(
    [...contents].map(([path, { before, after }]) => {
      if (before !== undefined && after !== undefined) return [path, { before, after }];
      throw new MudError(
        'input/invalid-request',
        `${path} was sent without both its parts.`,
        `Send \`before${suffix}\` and \`after${suffix}\` for each file.`,
        { path },
      );
    }),
  );
}
