import { deleteObjects } from '../../edit/delete.ts';
import { withDescendants } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import type { Declared, ReadContext } from './declare.ts';
import { releaseClaimedLinks } from './relations.ts';
import { describeNode } from './source.ts';

export type DeclaredId = Pick<Declared, 'node' | 'id'>;

/** Applies a patch's `<DELETE>`. It refuses to delete what the patch also declares, or what another object needs. */
export function applyDeletions(
  { source, resolver, draft }: ReadContext,
  declared: Declared[],
  mapped: DeclaredId[],
): void {
  const statements = source.objects.flatMap((declaration) => {
    const known = declaration.verb === 'delete' ? resolver.identify(declaration) : undefined;
    return known ? [{ node: declaration.node, id: known.id }] : [];
  });
  const before = draft.copy();
  const ids = statements.map(({ id }) => id);
  releaseClaimedLinks(draft, declared, new Set(withDescendants(draft, ids)));
  const deletions = deleteObjects(draft, ids);
  const gone = new Set([...deletions.values()].flatMap(({ deleted }) => deleted));
  for (const { node, id } of [...declared, ...mapped].filter((each) => gone.has(each.id)))
    source.refuse(
      node,
      `the patch both declares and deletes ${refTo(id, before).name}. To replace an object, name the old one by its uid in <DELETE>.`,
    );
  for (const { node, id } of statements) {
    for (const user of deletions.get(id)?.neededBy ?? [])
      source.refuse(
        node,
        `${describeNode(node)} cannot be deleted: the ${objectInWords(refTo(user.id, before))} needs it.`,
      );
  }
}
