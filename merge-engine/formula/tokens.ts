/** Cuts a formula into tokens. Every character but spacing is in one, so this never fails. */

/** Where something stands in a formula's text. `end` is not included. */
export interface Span {
  start: number;
  end: number;
}

export interface Token extends Span {
  /** The token's class. `unclosed` is a string, name or comment with no end, and `stray` an unknown character. */
  kind: 'word' | 'quoted' | 'string' | 'number' | 'sign' | 'comment' | 'unclosed' | 'stray';
  text: string;
}

const SPACE = /[ \t\r\n\f\v]*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['comment', /(?:--|\/\/|#)[^\r\n]*/y],
  ['number', /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:[df](?![\p{L}\w]))?/iuy],
  ['word', /:?[\p{L}_][\p{L}\p{M}\p{N}_$#]*/uy],
  ['sign', /<>|[<>!^]=|\|\||[-+*/=<>(),.{}]/y],
  ['stray', /./suy],
];

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = endOf(SPACE, text, 0) ?? 0; start < text.length; ) {
    const [kind, end] = enclosedAt(text, start) ?? matchedAt(text, start);
    tokens.push({ kind, text: text.slice(start, end), start, end });
    start = endOf(SPACE, text, end) ?? end;
  }
  return tokens;
}

/** A formula's tokens as text, which is the same however the formula is spaced. */
export function tokenTextsOf(text: string): string[] {
  return tokensOf(text).map((token) => token.text);
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A quoted name or a string, without its quotes. */
export function unquoted({ text }: Token): string {
  const quote = text.charAt(0);
  return text.slice(1, -1).replaceAll(quote + quote, quote);
}

function enclosedAt(text: string, start: number): [Token['kind'], number] | undefined {
  if (text.startsWith('/*', start)) {
    const end = text.indexOf('*/', start + 2);
    return end === -1 ? ['unclosed', text.length] : ['comment', end + 2];
  }
  const quote = text.charAt(start);
  if (quote !== "'" && quote !== '"') return undefined;
  let end = text.indexOf(quote, start + 1);
  while (end !== -1 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
  return end === -1 ? ['unclosed', text.length] : [quote === "'" ? 'string' : 'quoted', end + 1];
}

function matchedAt(text: string, start: number): [Token['kind'], number] {
  for (const [kind, pattern] of PATTERNS) {
    const end = endOf(pattern, text, start);
    if (end !== undefined) return [kind, end];
  }
  return ['stray', start + 1];
}

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}
