/** Detects a side that deletes so much that it is more likely a mistake than a change. */
import type { Delta } from '../../diff/deltas.ts';
import { MudError } from '../../errors.ts';
import { mdsidOf } from '../../format/references.ts';
import type { Repository } from '../../model/repository.ts';

/** How many of the original's files a change deletes, if that is over half of them. */
export function massDeletionIn(
  original: Repository,
  deltas: readonly Delta[],
): { deleted: number; held: number } | undefined {
  const deleted = deltas.filter(({ id, after }) => !after && original.outline(id)?.file !== undefined).length;
  const held = deleted > 0 ? original.snapshot.paths().length : 0;
  return deleted * 2 > held ? { deleted, held } : undefined;
}

/** Refuses a side that does not come from the original, or that has lost most of it. */
export function refuseMassDeletion(
  original: Repository,
  name: string,
  side: Repository,
  deltas: readonly Delta[],
): void {
  const deletion = massDeletionIn(original, deltas);
  if (!deletion) return;
  const isKept = ({ id }: { id: string }) => mdsidOf(id) === id && side.outline(id) !== undefined;
  if (!original.outlines().some(isKept))
    throw new MudError(
      'input/unrelated-base',
      `The base shares no id with ${name}, so it cannot tell what was deleted from what was added.`,
      'If one of them was rebuilt, match objects by name. If there is no common ancestor, give an empty repository as the base.',
      { side: name },
    );
  throw new MudError(
    'input/side-lacks-files',
    `This would delete ${deletion.deleted} of the base's ${deletion.held} files, which ${name} does not have.`,
    `If ${name} is incomplete, put the files back. If it has them under other ids, match objects by name. If it is meant, allow the deletion.`,
    { side: name, deleted: deletion.deleted, held: deletion.held },
  );
}
