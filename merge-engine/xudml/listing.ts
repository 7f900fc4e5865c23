/** The lists that repeat a link from its other end, such as a database's list of the pools that name it. */
import { unique } from '../collections.ts';
import { propertyRule } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { type Outline, targetsOf } from '../model/outline.ts';
import { xudmlParentOf } from './names.ts';
import { shapeOf } from './table/shapes.ts';

/** The list in which a parent of one type keeps its children of another, if it has one. */
export function listingOf(parent: string, child: string) {
  for (const field of shapeOf(parent)?.fields ?? [])
    if (field.kind === 'list' && field.mds && field.entry === `Ref${child}` && propertyRule(parent, field.mds).mirrors)
      return { property: field.mds, entry: field.entry, attribute: field.attribute };
  return undefined;
}

/** The ids of an object and its siblings of one type, in order. Undefined if they have no order. */
export function siblingsOf(model: Model, outline: Outline): string[] | undefined {
  const parent = model.outline(xudmlParentOf(outline) ?? '');
  if (!parent) return undefined;
  if (outline.file === undefined) return model.nestedIn(parent.id).map(({ id }) => id);
  const listing = listingOf(parent.type, outline.type);
  return listing && targetsOf(parent, listing.property);
}

/** Whether an object's parent fails to list it. Real masters have this fault, as with an init block's variables. */
export function isUnlisted(model: Model, outline: Outline): boolean {
  return outline.file !== undefined && siblingsOf(model, outline)?.includes(outline.id) === false;
}

/** The ids of the objects of `type` whose `property` refers to this one. */
export function holdersOf(model: Model, id: string, { type, property }: { type: string; property: string }): string[] {
  const uses = model.usesOf(id).filter(({ user, link }) => user.type === type && link.property === property);
  return unique(uses.map(({ user }) => user.id));
}
