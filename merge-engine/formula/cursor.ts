import { type Bracket, type Brackets, bracketsIn } from './brackets.ts';
import { type Fault, faultAt } from './faults.ts';
import type { Span, Token } from './tokens.ts';
import { ARGUMENT_WORDS } from './words.ts';

/** The deepest that brackets, calls, queries, CASEs and signs may nest. The limit prevents a stack overflow. */
export const MOST_NESTING = 200;

const NEEDS_OPERANDS = /^([*/]|\|\||[<>=!^]+)$/;

export class SyntaxFault extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault.message);
    this.fault = fault;
  }
}

/** A place in a formula's tokens. It only moves forward, so parsing takes linear time. */
export class Cursor {
  readonly #tokens: Token[];
  readonly #length: number;
  readonly #symbols: string[];
  readonly #brackets: Brackets;
  #place = 0;
  #depth = 0;

  constructor(tokens: Token[], length: number) {
    this.#tokens = tokens.filter(({ kind }) => kind !== 'comment');
    this.#length = length;
    this.#symbols = this.#tokens.map((token, place) => symbolOf(token, this.#tokens[place + 1]));
    this.#brackets = bracketsIn(this.#symbols);
  }

  peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#place + ahead];
  }

  /** A token's sign, or its word in upper case. It is empty for any other, and for the start of a qualified name. */
  symbol(ahead = 0): string {
    return this.#symbols[this.#place + ahead] ?? '';
  }

  isName(ahead = 0): boolean {
    const kind = this.peek(ahead)?.kind;
    return kind === 'word' || kind === 'quoted';
  }

  /** The bracket that a token opens, if it opens one. */
  bracket(ahead = 0): Bracket | undefined {
    return this.#brackets.byPlace.get(this.#place + ahead);
  }

  next(): Token {
    const token = this.peek() ?? this.fail('a value');
    this.#place++;
    return token;
  }

  /** Takes the next token if it is one of these. */
  take(...symbols: string[]): string | undefined {
    const symbol = this.symbol();
    if (!symbols.includes(symbol)) return undefined;
    this.#place++;
    return symbol;
  }

  expect(...symbols: string[]): void {
    if (!this.take(...symbols)) this.fail(symbols.join(' or '));
  }

  /** Takes the symbol that closes `opening`. If the formula ends first, the fault is at the opening. */
  close(opening: Token, symbol: string): void {
    if (!this.peek()) throw new SyntaxFault(faultAt(opening, `this ${opening.text} has no ${symbol}`, true));
    this.expect(symbol);
  }

  get start(): number {
    return this.peek()?.start ?? this.#length;
  }

  since(start: number): Span {
    return { start, end: this.peek(-1)?.end ?? start };
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > MOST_NESTING)
      throw new SyntaxFault({
        start: this.start,
        end: this.start,
        message: `it nests more than ${MOST_NESTING} deep`,
        isCertain: false,
      });
    const result = read();
    this.#depth--;
    return result;
  }

  fail(wanted: string, isCertain = this.#isCertainFault()): never {
    const token = this.peek();
    const { start } = this;
    const message = token
      ? `${token.text.slice(0, 40)} stands where ${wanted} is needed`
      : `it ends where ${wanted} is needed`;
    throw new SyntaxFault({ start, end: token?.end ?? start, message, isCertain });
  }

  /** Whether a fault here is certain. Some forms of the language have an empty list, or an empty clause. */
  #isCertainFault(): boolean {
    const [previous, symbol] = [this.symbol(-1), this.symbol()];
    if (!this.peek()) return this.#tokens.length > 0;
    if (!this.#brackets.arePaired) return true;
    if (symbol === ')') return previous !== '(' && !ARGUMENT_WORDS.has(previous);
    return NEEDS_OPERANDS.test(symbol) && (this.#place === 0 || /^([-+*/]|\|\|)$/.test(previous));
  }
}

function symbolOf({ kind, text }: Token, next: Token | undefined): string {
  if (kind === 'word') return next?.text === '.' ? '' : text.toUpperCase();
  return kind === 'sign' ? text : '';
}
