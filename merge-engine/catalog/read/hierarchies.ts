/** Which hierarchy a level in an item belongs to. The XML says so in several ways, and mostly some elements above. */
import type { XmlElement } from '../../xml/element.ts';
import { type Scope, subjectAreaOf } from './scope.ts';
import { partsIn } from './source.ts';
import { localName, scopeGivenBy } from './xml.ts';

/** A subject area, a table and a hierarchy. */
export type HierarchyPath = (string | null)[];

/** The children that say which column or hierarchy their parent is about. */
const POINTERS = ['groupType', 'columnRef', 'formula', 'column'];

export class Hierarchies {
  readonly #byColumnId = new Map<string, HierarchyPath>();

  constructor(root: XmlElement, scope: Scope) {
    this.#collect(root, scope);
  }

  /** The hierarchy that an element is about, if it says. */
  of(node: XmlElement, scope: Scope): HierarchyPath | undefined {
    const pointer = node.children.find(({ tag }) => POINTERS.includes(localName(tag)));
    const candidates = [node, ...(pointer ? [pointer, ...pointer.children.slice(0, 1)] : [])];
    const named = candidates.map((each) => namedBy(each, scope)).find(Boolean);
    const columnId = candidates.findLast(({ attributes }) => attributes.columnID)?.attributes.columnID;
    return named ?? (columnId === undefined ? undefined : this.#byColumnId.get(columnId));
  }

  #collect(node: XmlElement, outer: Scope): void {
    const [scope, { columnID }] = [scopeGivenBy(node) ?? outer, node.attributes];
    const path = namedBy(node, scope);
    if (path && columnID && !this.#byColumnId.has(columnID)) this.#byColumnId.set(columnID, path);
    for (const child of node.children) this.#collect(child, scope);
  }
}

function namedBy({ attributes }: XmlElement, scope: Scope): HierarchyPath | undefined {
  const { hierarchyID, tableName = '', dimensionID = '' } = attributes;
  if (!hierarchyID && !dimensionID) return undefined;
  const textsIn = (text: string) => partsIn(text).map((part) => part.text);
  const parts = hierarchyID ? [...textsIn(tableName), hierarchyID] : textsIn(dimensionID);
  if (parts.length === 2) return [subjectAreaOf(scope), ...parts];
  return parts.length === 3 ? parts : undefined;
}
