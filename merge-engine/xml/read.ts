import { mapTree, type XmlElement } from './element.ts';
import { decode, decodeXudml } from './encoding.ts';
import { firstExcessElement, readAny, withoutSections } from './parse.ts';
import { readPlain } from './plain.ts';
import { withNewlines } from './text.ts';
import type { FileStyle } from './write.ts';

export interface XmlDocument {
  root: XmlElement;
  style: FileStyle;
}

/** Parses an XML file. XUDML may have any number of elements, and `decodeXudml` says which encodings. */
export function readXml(bytes: Uint8Array, path: string, { isXudml = false } = {}): XmlDocument {
  const { text, encoding, byteOrderMark } = (isXudml ? decodeXudml : decode)(bytes, path);
  const root = (firstExcessElement(text, isXudml) === -1 ? readPlain(text) : undefined) ?? readAny(text, path, isXudml);
  const ending = text.slice(text.trimEnd().length);
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  return { root: withoutPrefix(root), style: { encoding, byteOrderMark, lineEnd, ending } };
}

/** The line on which each element of a well-formed file starts, in document order. */
export function linesOfElements(bytes: Uint8Array, path: string): number[] {
  const lines = withoutSections(withNewlines(decodeXudml(bytes, path).text)).split('\n');
  return lines.flatMap((line, place) => (line.match(/<(?![/!?])/g) ?? []).map(() => place + 1));
}

/** The tree without the root's namespace prefix, which some XML libraries give the default namespace when they save. */
function withoutPrefix(root: XmlElement): XmlElement {
  const prefix = root.tag.slice(0, root.tag.indexOf(':') + 1);
  if (prefix === '') return root;
  const strip = (node: XmlElement) =>
    node.tag.startsWith(prefix) ? { ...node, tag: node.tag.slice(prefix.length) } : node;
  const attributes = Object.entries(root.attributes).map(([name, value]) => [
    `${name}:` === `xmlns:${prefix}` ? 'xmlns' : name,
    value,
  ]);
  return { ...mapTree(root, strip), attributes: Object.fromEntries(attributes) };
}
