import { reachable, unique } from '../collections.ts';
import type { PropertyRule } from '../format/rule.ts';
import { fileTypesOf, hasGeneratedName, propertyRule, typesWith } from '../format/table.ts';
import type { ModelObject } from './object.ts';
import type { Outline, Use } from './outline.ts';

/** A repository as objects. Everything but `object` answers from outlines. */
export interface Model {
  outline(id: string): Outline | undefined;
  object(id: string): ModelObject | undefined;
  /** Nested and top-level ones. Naming the type spares a search. */
  childrenOf(id: string, type?: string): readonly Outline[];
  nestedIn(id: string): readonly Outline[];
  /** With `type`, only the uses in files of that top-level type. */
  usesOf(id: string, type?: string): readonly Use[];
  /** The top-level objects of a type. */
  ofType(type: string): readonly Outline[];
}

/** A search for the uses of an object through properties of one kind. It reads only the folders that can have them. */
export function usesThrough(holds: (rule: PropertyRule) => boolean | undefined): (model: Model, id: string) => Use[] {
  const folders = fileTypesOf(typesWith(holds));
  return (model, id) =>
    folders
      .flatMap((folder) => model.usesOf(id, folder))
      .filter(({ user, link }) => holds(propertyRule(user.type, link.property)));
}

/** The ids of the objects that refer to any of these, or mention it. */
export function usersOf(model: Model, ids: Iterable<string>): string[] {
  return unique([...ids].flatMap((id) => model.usesOf(id).map(({ user }) => user.id)));
}

/** The object and those above it, nearest first. */
export function withAncestors(model: Model, id: string | undefined): Outline[] {
  const found: Outline[] = [];
  for (
    let next = id && model.outline(id);
    next && !found.includes(next);
    next = next.parent && model.outline(next.parent)
  )
    found.push(next);
  return found;
}

/** The object itself or, where Oracle's tools make its name up, the nearest above it that people know by name. */
export function namedOwnerOf(model: Model, id: string): string {
  return withAncestors(model, id).find(({ type }) => !hasGeneratedName(type))?.id ?? id;
}

/** The top-level object whose file holds this one. */
export function rootOf(model: Model, id: string): Outline | undefined {
  let outline = model.outline(id);
  while (outline && outline.file === undefined)
    outline = outline.parent === undefined ? undefined : model.outline(outline.parent);
  return outline;
}

export function pathOf(model: Model, id: string): string | undefined {
  return rootOf(model, id)?.file;
}

/** The ids of these objects and of all below them. */
export function withDescendants(model: Model, ids: Iterable<string>): Set<string> {
  return reachable(ids, (id) => model.childrenOf(id).map((child) => child.id));
}
