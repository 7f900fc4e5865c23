import { type Span, type Token, tokensOf } from '../../formula/tokens.ts';
import { withEdits } from '../../text-edits.ts';
import { type Part, partAt, type Source } from './source.ts';
import { type PresentationVariable, presentationVariablesIn } from './variables.ts';

const SETTINGS = /^\((?:\s*SET\s+VARIABLE\b[^;]*;?)+/i;
const SETTING = /(?<=(?:VARIABLE\s|,)\s{0,20})(?:"[^"]+"|\w+)(?=\s*=)/gi;

/** An item's Logical SQL, made fit for the parser. Every character keeps its place. */
export class SqlText {
  /** The text in brackets. The parser takes a query only so, and around a formula they change nothing. */
  readonly source: Source;
  /** The same without any `SET VARIABLE`, and with a constant for each presentation variable. */
  readonly code: string;
  readonly tokens: Token[];
  readonly variables: PresentationVariable[];
  /** The session variables that a `SET VARIABLE` names. */
  readonly settings: Part[];
  #tokenByOffset: Token[] | undefined;

  constructor({ text, value, offset }: Source) {
    this.source = { text: `(${text}\n)`, value, offset: offset - 1 };
    this.variables = presentationVariablesIn(this.source.text);
    const masked = withConstantsFor(this.variables, this.source.text);
    const prefix = SETTINGS.exec(masked)?.[0] ?? '(';
    this.settings = [...prefix.matchAll(SETTING)].map(({ 0: name, index }) => partAt(name, index, 'word'));
    this.code = '('.padEnd(prefix.length) + masked.slice(prefix.length).replace(/;(?=\s*\)$)/, ' ');
    this.tokens = tokensOf(this.code);
  }

  /** What stands in a span as it was written. */
  textIn({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  hasVariableIn(span: Span): boolean {
    return this.variables.length > 0 && this.textIn(span) !== this.code.slice(span.start, span.end);
  }

  kindAt(offset: number): Token['kind'] | undefined {
    if (!this.#tokenByOffset) {
      this.#tokenByOffset = new Array(this.code.length);
      for (const token of this.tokens) this.#tokenByOffset.fill(token, token.start, token.end);
    }
    return this.#tokenByOffset[offset]?.kind;
  }
}

/** A variable that continues a word becomes part of that word. */
function withConstantsFor(variables: Span[], text: string): string {
  const edits = variables.map(({ start, end }) => {
    const continuesWord = /[\w}]/.test(text.charAt(start - 1));
    return { start, end, text: (continuesWord ? '' : ':').padEnd(end - start, 'v') };
  });
  return withEdits(text, edits);
}
