import { reachable, unique } from '../collections.ts';
import type { PropertyRule } from '../format/rule.ts';
import { fileTypesOf, hasGeneratedName, propertyRule, typesWith } from '../format/table.ts';
import type { ModelObject } from './object.ts';
import type { Outline, Structure, Use } from './outline.ts';

/** A repository's objects as structure only. Code that is given this cannot read what `structureOf` leaves out. */
export interface ModelStructure<O extends Structure = Structure> {
  outline(id: string): O | undefined;
  /** An object's children, nested and top-level. Naming their type spares a search. */
  childrenOf(id: string, type?: string): readonly O[];
  nestedIn(id: string): readonly O[];
  /** The links that refer to an object. With `type`, only those in files of that top-level type. */
  usesOf(id: string, type?: string): readonly Use<O>[];
  /** The top-level objects of a type. */
  ofType(type: string): readonly O[];
}

/** A repository as objects. Everything but `object` answers from outlines. */
export interface Model extends ModelStructure<Outline> {
  object(id: string): ModelObject | undefined;
}

/** Makes a search for an object's uses through properties of one kind. It reads only folders that can have them. */
export function usesThrough(holds: (rule: PropertyRule) => boolean | undefined) {
  const folders = fileTypesOf(typesWith(holds));
  return <O extends Structure>(model: ModelStructure<O>, id: string): Use<O>[] =>
    folders
      .flatMap((folder) => model.usesOf(id, folder))
      .filter(({ user, link }) => holds(propertyRule(user.type, link.property)));
}

/** An object's type, or an empty text if it is not there. */
export function typeOf(model: ModelStructure, id: string | undefined): string {
  return model.outline(id ?? '')?.type ?? '';
}

/** The ids of the objects that refer to any of these, or mention it. */
export function usersOf(model: Model, ids: Iterable<string>): string[] {
  return unique([...ids].flatMap((id) => model.usesOf(id).map(({ user }) => user.id)));
}

/** The object and those above it, nearest first. */
export function withAncestors<O extends Structure>(model: ModelStructure<O>, id: string | undefined): O[] {
  const found: O[] = [];
  const outlineOf = (each: string | undefined) => (each ? model.outline(each) : undefined);
  for (let next = outlineOf(id); next && !found.includes(next); next = outlineOf(next.parent)) found.push(next);
  return found;
}

/** The object itself or, where Oracle's tools make its name up, the nearest above it that people know by name. */
export function namedOwnerOf(model: Model, id: string): string {
  return withAncestors(model, id).find(({ type }) => !hasGeneratedName(type))?.id ?? id;
}

/** The top-level object whose file holds this one. */
export function rootOf<O extends Structure>(model: ModelStructure<O>, id: string): O | undefined {
  let outline = model.outline(id);
  while (outline && outline.file === undefined)
    outline = outline.parent === undefined ? undefined : model.outline(outline.parent);
  return outline;
}

export function pathOf(model: Model, id: string): string | undefined {
  return rootOf(model, id)?.file;
}

/** The ids of these objects and of all below them. */
export function withDescendants(model: ModelStructure, ids: Iterable<string>): Set<string> {
  return reachable(ids, (id) => model.childrenOf(id).map((child) => child.id));
}
