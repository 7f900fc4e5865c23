/** Reads any XML with fast-xml-parser, and says what is wrong with a malformed file. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import type { XmlElement } from './element.ts';
import { withoutEntities } from './entities.ts';
import { conflictMarker, Fault, lineAt, malformed } from './malformed.ts';
import { CONTROL, withNewlines } from './text.ts';

/** The deepest nesting allowed, which keeps every recursive walk within the stack. Real files nest seven deep. */
const MAX_DEPTH = 64;
/** The most elements allowed in an MDS XML file, since each takes memory. This many are 60 MB of a real file. */
const MAX_ELEMENTS = 500_000;

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  ignoreDeclaration: true,
  ignorePiTags: true,
  cdataPropName: '#cdata',
  commentPropName: '#comment',
  jPath: false,
  updateTag(tag, path) {
    if (typeof path === 'string' || path.getDepth() <= MAX_DEPTH) return tag;
    throw new Fault(`elements nest deeper than ${MAX_DEPTH} levels.`, `<${tag}`);
  },
});

/** The parser's node: one key that is its tag, and its attributes under `:@`. */
type ParsedNode = Record<string, unknown>;

export function readAny(text: string, path: string, isXudml: boolean): XmlElement {
  const source = withNewlines(text);
  validate(source, path, isXudml);
  return parse(source, path);
}

/** Throws unless the source is acceptable XML. The parser itself accepts cut-off files and much else. */
function validate(source: string, path: string, isXudml: boolean): void {
  if (source.trim() === '') throw malformed(path, 1, 'the file is empty.');
  const declaration = findInMarkup(source, /<!(?!--|\[CDATA\[)/);
  if (declaration !== -1) {
    throw malformed(
      path,
      lineAt(source, declaration),
      'a DOCTYPE is not allowed.',
      'Remove it: no repository needs one.',
    );
  }
  // The other markers can be lines of a text, such as a heading's underline. Among elements, parsing finds them.
  const marker = findInMarkup(source, /^<{7}/m);
  if (marker !== -1) throw conflictMarker(path, lineAt(source, marker));
  const control = source.search(CONTROL);
  if (control !== -1) throw malformed(path, lineAt(source, control), 'a control character, which XML cannot hold.');
  const excess = firstExcessElement(source, isXudml);
  if (excess !== -1) throw malformed(path, lineAt(source, excess), `the file has more than ${MAX_ELEMENTS} elements.`);
  const verdict = XMLValidator.validate(source.trimStart());
  if (verdict === true) return;
  if (isCutOff(source))
    throw malformed(path, lineAt(source, source.trimEnd().length), 'the file is cut off before its end.');
  throw malformed(
    path,
    lineAt(source, source.search(/\S/)) + verdict.err.line - 1,
    `not well-formed XML. ${verdict.err.msg}`,
  );
}

/** Whether malformed XML only lacks its end. If so, a fault that is appended to it is the first one found. */
function isCutOff(source: string): boolean {
  if (source.lastIndexOf('<') > source.lastIndexOf('>')) return true;
  const extended = `${withoutSections(source).trimStart()}\n<`;
  const verdict = XMLValidator.validate(extended);
  return verdict !== true && verdict.err.line === lineAt(extended, extended.length);
}

/** The offset of the first element beyond the limit, or -1. */
export function firstExcessElement(source: string, isXudml: boolean): number {
  if (isXudml || source.length <= 4 * MAX_ELEMENTS) return -1;
  const starts = /<[^/!?]/g;
  for (let count = 0; count <= MAX_ELEMENTS; count++) if (!starts.test(source)) return -1;
  return starts.lastIndex;
}

/** The offset of the first match outside CDATA and comments, or -1. Those may hold any text. */
function findInMarkup(source: string, pattern: RegExp): number {
  if (!pattern.test(source)) return -1;
  return withoutSections(source).search(pattern);
}

/** The source with its CDATA sections and comments blanked out. Offsets and lines stay the same. */
export function withoutSections(source: string): string {
  return source.replace(/<!\[CDATA\[.*?(\]\]>|$)|<!--.*?(-->|$)/gs, (section) => section.replace(/[^\n]/g, ' '));
}

function parse(source: string, path: string): XmlElement {
  try {
    const top = toElement('document', {}, parser.parse(source));
    const [root, second] = top.children;
    if (!root || second) throw new Fault('a file must hold exactly one top element.', `<${second?.tag ?? ''}`);
    if (!/>$/.test(source.trimEnd()))
      throw new Fault('text after the end of the XML.', source.slice(source.lastIndexOf('>')));
    return top.closingComments ? { ...root, trailingComments: top.closingComments } : root;
  } catch (error) {
    if (!(error instanceof Fault))
      throw error instanceof Error ? malformed(path, 1, `not well-formed XML. ${error.message}`) : error;
    const line = lineAt(source, source.lastIndexOf(error.excerpt));
    throw /^([=>|])\1{6}/.test(error.excerpt) ? conflictMarker(path, line) : malformed(path, line, error.message);
  }
}

function toElement(tag: string, attributes: Record<string, string>, nodes: ParsedNode[]): XmlElement {
  const children: XmlElement[] = [];
  let comments: string[] = [];
  let plain = '';
  let text = '';
  let sections: string | undefined;
  for (const node of nodes) {
    const name = tagOf(node);
    if (name === '#text') {
      plain += node[name];
      text += withoutEntities(String(node[name]));
    } else if (name === '#cdata') {
      sections = (sections ?? '') + innerText(node[name]);
      text += innerText(node[name]);
    } else if (name === '#comment') {
      comments.push(innerText(node[name]));
    } else {
      const child = toElement(name, attributesOf(node), node[name] as ParsedNode[]);
      children.push(comments.length > 0 ? { ...child, comments: [...comments, ...(child.comments ?? [])] } : child);
      comments = [];
    }
  }
  // White space around children or CDATA is layout, which formatters add freely.
  const onlyLayout = !/[^ \t\n]/.test(plain);
  if (onlyLayout) text = sections ?? '';
  if (children.length > 0 && text !== '') {
    const excerpt = plain.trim().split('\n')[0] || text;
    throw new Fault('text stands where only elements may.', excerpt);
  }
  const node = { tag, attributes, children, text, spread: plain !== '' && text === '' };
  if (comments.length === 0) return node;
  // Text is written in one piece, so a comment within it goes in front.
  return text === '' ? { ...node, closingComments: comments } : { ...node, comments };
}

function tagOf(node: ParsedNode): string {
  for (const key in node) if (key !== ':@') return key;
  return '#text';
}

function innerText(nodes: unknown): string {
  return String((nodes as ParsedNode[])[0]?.['#text'] ?? '');
}

function attributesOf(node: ParsedNode): Record<string, string> {
  const attributes = (node[':@'] ?? {}) as Record<string, string>;
  for (const name in attributes) {
    const value = attributes[name] ?? '';
    if (!/[&<\t\n]/.test(value)) continue;
    if (value.includes('<')) throw new Fault(`"<" in the attribute ${name} must be written "&lt;".`, value);
    attributes[name] = withoutEntities(value.replace(/[\t\n]/g, ' '));
  }
  return attributes;
}
