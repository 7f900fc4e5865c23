/** Syntax faults in formulas, and messages that name the place and the character. */
import { type Span, type Token, tokensOf } from './tokens.ts';

export interface Fault extends Span {
  message: string;
  /** Whether the formula is surely wrong. Otherwise it may be a form of Oracle's that the parser does not know. */
  isCertain: boolean;
}

export function faultAt({ start, end }: Span, message: string, isCertain: boolean): Fault {
  return { start, end, message, isCertain };
}

/** Characters that word processors and web pages substitute: a pattern, its name, and what is needed instead. */
const LOOKALIKES: [RegExp, string, string][] = [
  [/\u2013/, 'an en dash', 'a minus (-)'],
  [/\u2014/, 'an em dash', 'a minus (-)'],
  [/[\u2010-\u2012\u2212]/, 'a typographic dash', 'a minus (-)'],
  [/[\u2018-\u201b\u2032\u00b4`]/, 'a curly quote', "a straight one (')"],
  [/[\u201c-\u201f\u2033\u00ab\u00bb]/, 'a curly quote', 'a straight one (")'],
  [/[\u00d7\u00b7]/, 'a multiplication sign', 'an asterisk (*)'],
  [/\u00f7/, 'a division sign', 'a slash (/)'],
  [/[\u2264\u2265\u2260]/, 'a mathematical sign', '<=, >= or <>'],
  [/[\u00a0\u202f]/, 'a non-breaking space', 'a plain space'],
  [/[\p{Zs}\p{Cf}\p{Cc}]/u, 'an invisible character', 'a plain space, or nothing'],
];

/** The message for a character that only looks like one of the language's, or undefined for any other. */
export function lookalikeMessage(character: string): string | undefined {
  const [, name, plain] = LOOKALIKES.find(([pattern]) => pattern.test(character)) ?? [];
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return name && `${name} (U+${code}) stands where ${plain} is needed`;
}

/** The fault at the first stray or unclosed token, if there is one. */
export function faultInTokens(tokens: Token[]): Fault | undefined {
  const token = tokens.find(({ kind }) => kind === 'stray' || kind === 'unclosed');
  if (!token) return undefined;
  const { text, start } = token;
  if (token.kind === 'unclosed') {
    const what = { "'": 'string', '"': 'quoted name' }[text.charAt(0)] ?? 'comment';
    return { start, end: start + 1, message: `this ${what} is never closed`, isCertain: true };
  }
  const message = lookalikeMessage(text);
  // Oracle's tools may pass over any kind of space.
  const isCertain = message !== undefined && !/\s/.test(text);
  return faultAt(token, message ?? `${text} is no part of the language`, isCertain);
}

/** The fault at the first comma within a span that has digits right on both sides, if there is one. */
export function decimalCommaFault(
  text: string,
  { start, end }: Span = { start: 0, end: text.length },
): Fault | undefined {
  const tokens = tokensOf(text);
  const comma = tokens.find((token, place) => {
    const [before, after] = [tokens[place - 1], tokens[place + 1]];
    const isBetweenDigits = before?.kind === 'number' && after?.kind === 'number' && before.end + 1 === after.start;
    return token.text === ',' && token.start >= start && token.start < end && isBetweenDigits;
  });
  return comma && faultAt(comma, 'a decimal comma stands where a point is needed', true);
}

const AROUND = 30;

/** A fault's place and message, with the text around it. `spell` may put names in place of placeholders. */
export function faultInWords(
  text: string,
  { start, message }: Pick<Fault, 'start' | 'message'>,
  spell = (part: string) => part,
): string {
  const [before, after] = [spell(text.slice(0, start)), spell(text.slice(start))];
  const lines = before.split('\n');
  const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}character ${(lines.at(-1)?.length ?? 0) + 1}`;
  const near = `${before.length > AROUND ? '…' : ''}${before.slice(-AROUND)}▸${after.slice(0, AROUND)}${after.length > AROUND ? '…' : ''}`;
  return `at ${place}, ${message}: ${near.replace(/[ \t\r\n]+/g, ' ').trim()}`;
}
