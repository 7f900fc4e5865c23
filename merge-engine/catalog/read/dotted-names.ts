/** The names in a formula's tokens, with the place of each part, which the syntax tree does not keep. */
import type { Span, Token } from '../../formula/tokens.ts';
import { type Part, partAt } from './source.ts';

export interface DottedName extends Span {
  parts: Part[];
  /** The word in front of it, in upper case. */
  after: string;
}

/** Every word and quoted name, with those that dots join to it. `XSA('owner'.'name')` counts as one part. */
export function dottedNamesIn(all: Token[]): DottedName[] {
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const names: DottedName[] = [];
  for (let place = 0; place < tokens.length; place++) {
    const [token, previous, last] = [tokens[place], tokens[place - 1], names.at(-1)];
    if (token?.kind !== 'word' && token?.kind !== 'quoted') {
      if (token?.text === '.' && last && last.end === previous?.end) last.end = token.end;
      continue;
    }
    const length = lengthOfDataSet(tokens, place);
    const text = tokens
      .slice(place, place + length)
      .map((each) => each.text)
      .join('');
    place += length - 1;
    const [part, end] = [partAt(text, token.start, 'word'), tokens[place]?.end ?? token.end];
    if (last && previous?.text === '.' && last.end === previous.end) {
      last.parts.push(part);
      last.end = end;
    } else names.push({ start: token.start, end, parts: [part], after: previous?.text.toUpperCase() ?? '' });
  }
  return names;
}

/** How many tokens the name of a data set has, if one starts here, and otherwise 1. */
function lengthOfDataSet(tokens: Token[], start: number): number {
  if (tokens[start]?.text.toUpperCase() !== 'XSA' || tokens[start + 1]?.text !== '(') return 1;
  const closing = tokens.slice(start, start + 8).findIndex(({ text }) => text === ')');
  return Math.max(1, closing + 1);
}
