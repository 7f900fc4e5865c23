import type { XmlElement } from '../../xml/element.ts';
import type { HierarchyPath } from './hierarchies.ts';
import type { Scope } from './scope.ts';

/** An element of an item, with what it and those above it say of the names in it. */
export interface Context {
  node: XmlElement;
  /** Its tag, without a prefix. */
  tag: string;
  scope: Scope;
  hierarchy: HierarchyPath | undefined;
  parent: Context | undefined;
}

/** The nearest element above that has a tag. */
export function enclosing({ parent }: Context, tag: string): Context | undefined {
  return parent && (parent.tag === tag ? parent : enclosing(parent, tag));
}
