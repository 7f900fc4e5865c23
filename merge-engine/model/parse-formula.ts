import { MudError } from '../errors.ts';
import { referenceTo } from '../format/references.ts';
import { objectTypeOf } from '../format/type-codes.ts';
import { element, type XmlElement } from '../xml/element.ts';
import { spelledOut, withStoredText } from './formula.ts';
import { type Model, pathOf } from './model.ts';
import type { Outline } from './outline.ts';

const KEYWORDS = new RegExp(
  `^(${[
    'and|or|not|in|is|null|like|between|case|when|then|else|end|as|by|at|using|distinct|all|from|for|escape|true|false',
    'both|leading|trailing|dense|sparse|asc|desc|partition|order|group|nq_session|sql_tsi_\\w+|current_\\w+',
    'date|time|timestamp|datetime|char|character|varchar|varying|int|integer|smallint|double|precision|float|real|numeric|decimal|bit',
  ].join('|')})$`,
  'i',
);

/** A string literal, a number, or a name in quoted or bare parts, with the `(` that would make it a function. */
const TOKENS =
  /'(?:[^']|'')*'|\d[\w.]*|(NQ_SESSION\.)?((?:"(?:[^"]|"")*"|[\p{L}_][\p{L}\w$#]*)(?:\.+(?:"(?:[^"]|"")*"|[\p{L}_][\p{L}\w$#]*))*)(\s*\()?/giu;

/** Readable text with a placeholder for each name that `resolve` knows, and those objects in their order. */
export function withOperands<T extends { id: string }>(
  text: string,
  resolve: (name: string, isSessionVariable: boolean) => T | undefined,
): { pattern: string; operands: T[] } {
  const operands: T[] = [];
  const pattern = text.replace(TOKENS, (token, scope = '', name?: string, call = '') => {
    if (name === undefined || (!name.includes('"') && (call || KEYWORDS.test(name)))) return token;
    const operand = resolve(name, scope !== '');
    if (!operand) return token;
    if (!operands.some(({ id }) => id === operand.id)) operands.push(operand);
    return `${scope}"%${operands.findIndex(({ id }) => id === operand.id) + 1}"${call}`;
  });
  return { pattern, operands };
}

/**
 * A formula from readable text, in the place of `template`. `resolve` gets each name as written, and without
 * its quotes. A name that it does not know is an error: a formula is never left pointing at nothing.
 */
export function formulaFrom(
  text: string,
  template: XmlElement,
  model: Model,
  resolve: (name: string, bare: string) => Outline | undefined,
): XmlElement {
  const { pattern, operands } = withOperands(text, (name, isSessionVariable) => {
    const operand = resolve(name, name.replace(/^"|"$/g, ''));
    if (operand || isSessionVariable) return operand;
    throw new MudError(
      'input',
      `The formula names ${name}, which is no single column, level or variable.`,
      'Give its qualified name.',
    );
  });
  const references = operands.map(({ id, type }) =>
    element('RefObject', { refId: '', ...objectTypeOf(type), objectRef: referenceTo(id, pathOf(model, id) ?? '') }),
  );
  const list = references.length > 0 ? [element('ObjectRefList', {}, references)] : [];
  const formula = { ...template, children: [element('ExprText', {}, pattern), element('ExprTextDesc'), ...list] };
  return withStoredText(formula, spelledOut(formula, model) ?? text);
}
