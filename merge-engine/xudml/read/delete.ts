import { isDefined } from '../../collections.ts';
import { propertyRule, typeRule } from '../../format/table.ts';
import { withDescendants } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import { withoutFacts } from '../../model/object.ts';
import { type Outline, targetsOf, type Use } from '../../model/outline.ts';
import type { XmlElement } from '../../xml/element.ts';
import type { Reading } from './declare.ts';
import { takeOut } from './relate.ts';
import { described } from './source.ts';

/** An object that a statement of the patch gives content to. */
export interface Wanted {
  node: XmlElement;
  id: string;
}

/** An object goes with what is below it, and with its entries in lists. Anything else that needs it stops the patch. */
export function deleteObjects({ source, directory, draft }: Reading, wanted: Wanted[]): void {
  const deletions = source.objects.flatMap((declaration) => {
    const known = declaration.verb === 'delete' ? directory.identify(declaration) : undefined;
    return known ? { node: declaration.node, ids: [...withDescendants(draft, [known.id])] } : [];
  });
  const names = draft.copy();
  const gone = new Set(deletions.flatMap(({ ids }) => ids));
  for (const { ids } of deletions) {
    for (const { user } of ids.flatMap((id) => draft.usesOf(id))) {
      if (gone.has(user.id) || !joinsOnly(user, gone)) continue;
      gone.add(user.id);
      ids.push(user.id);
    }
  }
  for (const { node, id } of wanted.filter((each) => gone.has(each.id)))
    source.refuse(
      node,
      `the patch both declares and deletes ${refTo(id, names).name}. To replace an object, name the old one by its uid in <DELETE>.`,
    );
  for (const id of gone) draft.remove(id);
  for (const { ids } of deletions) {
    for (const { id, parent, type } of ids.map((each) => names.outline(each)).filter(isDefined)) {
      draft.update(parent ?? '', (owner) => withoutFacts(owner, ({ key }) => key === `${type}:${id}`));
      for (const use of draft.usesOf(id)) if (onlyLists(use, id)) takeOut(draft, use.user.id, use.link.property, id);
    }
  }
  for (const { node, ids } of deletions) {
    const uses = ids
      .flatMap((id) => draft.usesOf(id))
      .filter(({ user, link }) => propertyRule(user.type, link.property).merge !== 'copy');
    for (const { user } of uses)
      source.refuse(
        node,
        `${described(node)} cannot be deleted: the ${objectInWords(refTo(user.id, names))} needs it.`,
      );
  }
}

/** A join has no parent, but lies within whatever holds both of its tables. */
function joinsOnly(outline: Outline, tables: ReadonlySet<string>): boolean {
  const [claim] = typeRule(outline.type).claims;
  if (claim?.by !== 'ends' || outline.file === undefined) return false;
  return claim.properties.every((end) => tables.has(targetsOf(outline, end)[0] ?? ''));
}

function onlyLists({ user, link }: Use, id: string): boolean {
  const { merge, weak, essential, mirrors, defines } = propertyRule(user.type, link.property);
  const isListing =
    merge !== 'value' &&
    !essential &&
    Boolean(weak || mirrors || defines || user.type === 'User' || user.type === 'Group');
  return link.targets[0] === id && isListing;
}
