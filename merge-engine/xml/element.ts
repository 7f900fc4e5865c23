export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The element's text. It is empty when there are children: the format has no mixed content. */
  readonly text: string;
  /** Whether the element is written as a start and an end tag on two lines, even with nothing between. */
  readonly spread?: boolean;
  /** The comments in front of the element. */
  readonly comments?: readonly string[];
  /** The comments in front of the element's end tag. */
  readonly closingComments?: readonly string[];
  /** The comments after the root element. */
  readonly trailingComments?: readonly string[];
}

export function element(
  tag: string,
  attributes: Record<string, string> = {},
  content: string | readonly XmlElement[] = '',
): XmlElement {
  return typeof content === 'string'
    ? { tag, attributes, children: [], text: content }
    : { tag, attributes, children: content, text: '', spread: true };
}

export function childOf(parent: XmlElement, tag: string): XmlElement | undefined {
  return parent.children.find((child) => child.tag === tag);
}

/** The element and all below it, in document order. */
export function descendants(root: XmlElement, found: XmlElement[] = []): XmlElement[] {
  found.push(root);
  for (const child of root.children) descendants(child, found);
  return found;
}

/** Rebuilds a tree from the top down: `change` sees an element before its children. */
export function mapTree(root: XmlElement, change: (node: XmlElement) => XmlElement): XmlElement {
  const changed = change(root);
  if (changed.children.length === 0) return changed;
  return { ...changed, children: changed.children.map((child) => mapTree(child, change)) };
}

export function withAttributes(node: XmlElement, attributes: Record<string, string>): XmlElement {
  return { ...node, attributes: { ...node.attributes, ...attributes } };
}

export function isEmpty({ text, children }: XmlElement): boolean {
  return text.trim() === '' && children.length === 0;
}
