/**
 * Reads XML that is written as Oracle's tools write it: nothing but elements, attributes in double quotes, text and CDATA.
 * That is several times as quick as the parser. It leaves anything else, well-formed or not, to the parser.
 */
import { rememberedByName } from '../collections.ts';
import type { XmlElement } from './element.ts';
import { withoutEntities } from './entities.ts';
import { Fault } from './malformed.ts';
import { CONTROL, withNewlines } from './text.ts';

const PROLOG = /<\?xml(?: (?:version|encoding|standalone)="[\w.-]*"){1,3} ?\?>[ \t\r\n]*/y;
const START_TAG = /<[A-Za-z][\w:.-]*(?: [A-Za-z][\w:.-]*="[ !#-;=-\ufffd]*"){0,100} ?\/?>/y;
const NAME = /[\w:.-]*/y;
const LAYOUT = /[ \t\r\n]*/y;
const MOST_LEVELS = 32;

/**
 * A name as an interned string, which is quick to compare and keeps no file's text alive. It is empty for a name such
 * as `constructor`, which every object has and the parser therefore changes or refuses.
 */
const internedName = rememberedByName((name) =>
  name in {} || name === 'prototype' ? '' : (Object.keys({ [name]: 1 })[0] ?? ''),
);

/** The root element, or undefined unless the source is plain and well-formed. */
export function readPlain(source: string): XmlElement | undefined {
  try {
    return new PlainReader(source).document();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

class PlainReader {
  readonly #source: string;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
  }

  document(): XmlElement | undefined {
    this.#skip(PROLOG);
    const root = this.#element(1);
    this.#skip(LAYOUT);
    return this.#at === this.#source.length ? root : undefined;
  }

  /** Skips a match of `pattern`, and returns whether there was anything to skip. */
  #skip(pattern: RegExp): boolean {
    const start = this.#at;
    pattern.lastIndex = start;
    if (pattern.test(this.#source)) this.#at = pattern.lastIndex;
    return this.#at > start;
  }

  #element(level: number): XmlElement | undefined {
    const source = this.#source;
    const start = this.#at;
    if (level > MOST_LEVELS || !this.#skip(START_TAG)) return undefined;
    const end = this.#at;
    this.#at = start + 1;
    this.#skip(NAME);
    const tag = internedName(source.slice(start + 1, this.#at));
    const attributes = this.#attributes(end);
    if (!tag || !attributes) return undefined;
    if (source[end - 2] === '/') return { tag, attributes, children: [], text: '', spread: false };
    return this.#content(tag, attributes, level);
  }

  /** The attributes of a start tag that matched `START_TAG`. Undefined if a name is repeated or reserved. */
  #attributes(end: number): Record<string, string> | undefined {
    const source = this.#source;
    const attributes: Record<string, string> = {};
    // What ends the tag is shorter than any attribute.
    for (let at = this.#at; end - at > ' />'.length; ) {
      const equals = source.indexOf('=', at);
      const name = internedName(source.slice(at + 1, equals));
      if (!name || attributes[name] !== undefined) return undefined;
      at = source.indexOf('"', equals + 2) + 1;
      attributes[name] = withoutEntities(source.slice(equals + 2, at - 1));
    }
    this.#at = end;
    return attributes;
  }

  #content(tag: string, attributes: Record<string, string>, level: number): XmlElement | undefined {
    const source = this.#source;
    const children: XmlElement[] = [];
    let text = '';
    const start = this.#at;
    let hasLayout = this.#skip(LAYOUT);
    if (source[this.#at] !== '<') {
      this.#at = source.indexOf('<', start);
      const plain = source.slice(start, this.#at);
      if (this.#at === -1 || source[this.#at + 1] !== '/' || CONTROL.test(plain)) return undefined;
      text = withoutEntities(withNewlines(plain));
    }
    while (source[this.#at + 1] !== '/') {
      if (source[this.#at + 1] === '!') {
        const end = source.startsWith('<![CDATA[', this.#at) ? source.indexOf(']]>', this.#at) : -1;
        const section = source.slice(this.#at + '<![CDATA['.length, end);
        if (end === -1 || CONTROL.test(section)) return undefined;
        text += withNewlines(section);
        this.#at = end + ']]>'.length;
      } else {
        const child = this.#element(level + 1);
        if (!child) return undefined;
        children.push(child);
      }
      hasLayout = this.#skip(LAYOUT) || hasLayout;
    }
    const end = this.#at + tag.length + 2;
    const isClosed = source[this.#at] === '<' && source[end] === '>' && source.slice(this.#at + 2, end) === tag;
    if (!isClosed || (children.length > 0 && text !== '')) return undefined;
    this.#at = end + 1;
    return { tag, attributes, children, text, spread: hasLayout && text === '' };
  }
}
