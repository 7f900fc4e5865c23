import type { XmlElement } from './element.ts';
import { encode } from './encoding.ts';

/** The choices that a tool makes when it saves a file, which have no bearing on meaning. */
export interface FileStyle {
  encoding: string;
  byteOrderMark: boolean;
  lineEnd: string;
  /** The white space after the last tag. */
  ending: string;
}

export const DEFAULT_STYLE: FileStyle = { encoding: 'UTF-8', byteOrderMark: false, lineEnd: '\n', ending: '' };

export function sameStyle(one: FileStyle, other: FileStyle): boolean {
  return one.encoding === other.encoding && one.byteOrderMark === other.byteOrderMark && one.lineEnd === other.lineEnd;
}

/** Writes XML as Oracle's tools do: one element a line, text in CDATA. It falls back to UTF-8 if `encode` fails. */
export function writeXml(root: XmlElement, style: FileStyle): Uint8Array {
  const declared = style.encoding.startsWith('UTF-16') ? 'UTF-16' : style.encoding;
  const body = `<?xml version="1.0" encoding="${declared}" ?>\n${markupOf(root)}`;
  const text = (style.byteOrderMark ? '\ufeff' : '') + body.replaceAll('\n', style.lineEnd) + style.ending;
  return encode(text, style.encoding) ?? writeXml(root, { ...style, encoding: 'UTF-8' });
}

export function markupOf(root: XmlElement): string {
  const lines: string[] = [];
  addLines(root, lines);
  addComments(root.trailingComments, lines);
  return lines.join('\n');
}

function addComments(comments: readonly string[] | undefined, lines: string[]): void {
  for (const comment of comments ?? []) lines.push(`<!--${comment}-->`);
}

function addLines(node: XmlElement, lines: string[]): void {
  addComments(node.comments, lines);
  if (node.text !== '') addComments(node.closingComments, lines);
  let start = `<${node.tag}`;
  for (const [name, value] of Object.entries(node.attributes)) start += ` ${name}="${escapeAttribute(value)}"`;
  if (node.text !== '') {
    lines.push(`${start}>${asCdata(node.text)}</${node.tag}>`);
  } else if (node.children.length > 0 || node.spread || node.closingComments?.length) {
    lines.push(`${start}>`);
    for (const child of node.children) addLines(child, lines);
    addComments(node.closingComments, lines);
    lines.push(`</${node.tag}>`);
  } else {
    lines.push(Object.keys(node.attributes).length > 0 ? `${start}/>` : `${start}></${node.tag}>`);
  }
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

function escapeAttribute(value: string): string {
  return value.replace(/[&<>"'\t\n\r]/g, (char) => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`);
}

function asCdata(text: string): string {
  return `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;
}
