/** Replaces parts of values in an XML file, and leaves every other byte as it is. */
import { type TextEdit, withEdits } from '../text-edits.ts';
import { decode, encode } from './encoding.ts';
import { withoutEntities } from './entities.ts';

/** A span of an attribute or a text, as `readXml` gives those. Elements are counted in document order. */
export interface Replacement extends TextEdit {
  element: number;
  attribute?: string | undefined;
}

/** A stretch of the source that holds a value, or a part of one. */
interface Run {
  start: number;
  source: string;
  context: 'attribute' | 'text' | 'section';
  /** For each character of its value and for its end, the offset in `source`. It is worked out on first use. */
  offsets?: number[];
}

const MARKUP = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<\/[^>]*>|<((?:[^>"']+|"[^"]*"|'[^']*')*)>|[^<]+/gs;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/dg;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** The file with the replacements, which must not overlap. Undefined if its encoding is one that is only read. */
export function replaceInXml(bytes: Uint8Array, path: string, replacements: Replacement[]): Uint8Array | undefined {
  const { text, encoding, byteOrderMark } = decode(bytes, path);
  const values = valuesIn(text);
  const edits = replacements.flatMap((each) => editsFor(each, values.get(keyOf(each)) ?? [], encoding));
  edits.sort((one, other) => one.start - other.start || one.end - other.end);
  return encode((byteOrderMark ? '\ufeff' : '') + withEdits(text, edits), encoding);
}

function keyOf({ element, attribute = '' }: Pick<Replacement, 'element' | 'attribute'>): string {
  return `${element} ${attribute}`;
}

/** Where each value of a well-formed document stands. */
function valuesIn(text: string): Map<string, Run[]> {
  const values = new Map<string, Run[]>();
  let [element, runs] = [-1, [] as Run[]];
  for (const { 0: whole, 1: section, 2: tag, index } of text.matchAll(MARKUP)) {
    if (section !== undefined) runs.push({ start: index + '<![CDATA['.length, source: section, context: 'section' });
    else if (!whole.startsWith('<')) runs.push({ start: index, source: whole, context: 'text' });
    else if (whole.startsWith('</')) runs = [];
    if (tag === undefined) continue;
    runs = [];
    values.set(keyOf({ element: ++element }), runs);
    for (const { 1: attribute, 2: double, 3: single, indices } of whole.matchAll(ATTRIBUTE)) {
      const start = index + ((indices?.[2] ?? indices?.[3])?.[0] ?? 0);
      values.set(keyOf({ element, attribute }), [{ start, source: double ?? single ?? '', context: 'attribute' }]);
    }
  }
  return values;
}

/** The edits of the source. A span that goes over several runs is written into the first. */
function editsFor({ start, end, text }: Replacement, all: Run[], encoding: string) {
  // White space around CDATA is layout, as it is to the reader.
  const isLayout = all.every(({ context, source }) => context === 'section' || (context === 'text' && !source.trim()));
  const edits: TextEdit[] = [];
  let passed = 0;
  for (const run of all.filter(({ context }) => !isLayout || context === 'section')) {
    run.offsets ??= offsetsIn(run);
    const { offsets } = run;
    const length = offsets.length - 1;
    const sourceOffset = (offset: number) => run.start + (offsets[Math.max(0, Math.min(offset - passed, length))] ?? 0);
    if (start < passed + length && (end > passed || start === passed)) {
      const written = edits.length === 0 ? escaped(text, run, encoding) : '';
      edits.push({ start: sourceOffset(start), end: sourceOffset(end), text: written });
    }
    passed += length;
  }
  return edits;
}

function offsetsIn({ source, context }: Run): number[] {
  const units = context === 'section' ? /\r\n|./gs : /&[^;]*;|\r\n|./gs;
  const offsets = [...source.matchAll(units)].flatMap(({ 0: unit, index }) =>
    unit.length > 2 && withoutEntities(unit).length === 2 ? [index, index] : [index],
  );
  return [...offsets, source.length];
}

function escaped(text: string, { context, source }: Run, encoding: string): string {
  const special = context === 'attribute' ? /[&<>"']/g : source.includes('&quot;') ? /[&<>"]/g : /[&<>]/g;
  const fitting = (value: string) =>
    value.replace(/[^ -~]/gu, (each) => (encode(each, encoding) ? each : `&#${each.codePointAt(0)};`));
  const plain = fitting(text.replace(special, (character) => ESCAPES[character] ?? character));
  if (context !== 'section') return plain;
  return /[\]>]/.test(text) || fitting(text) !== text ? `]]>${plain}<![CDATA[` : text;
}
