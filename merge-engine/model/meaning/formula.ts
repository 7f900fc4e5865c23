import { MudError } from '../../errors.ts';
import { referenceTo } from '../../format/references.ts';
import { objectTypeOf } from '../../format/type-codes.ts';
import { type NameUse, withOperands } from '../../formula/bind.ts';
import { quoted, tokensOf } from '../../formula/tokens.ts';
import { isPlainName } from '../../formula/words.ts';
import { childOf, element, type XmlElement } from '../../xml/element.ts';
import { operandsOf } from '../fact.ts';
import { type Model, pathOf } from '../model.ts';
import { qualifiedName } from '../names.ts';
import type { Outline } from '../outline.ts';

/** The readable text that the file holds, which may be stale. */
export function storedText(formula: XmlElement): string {
  return childOf(formula, 'ExprTextDesc')?.text ?? '';
}

/** The formula with its operands named as they are in the model, or undefined if one of them is not there. */
export function textWithQualifiedNames(formula: XmlElement, model: Model): string | undefined {
  return filledIn(formula, (id) => qualifiedName(model, id));
}

function filledIn(formula: XmlElement, nameOf: (id: string) => string | undefined): string | undefined {
  const template = childOf(formula, 'ExprText')?.text;
  const names = operandsOf(formula).map(nameOf);
  if (!template || names.includes(undefined)) return undefined;
  return withNames(template, names);
}

/** A stored formula's text, or a part of it, with names in place of its placeholders. */
export function withNames(text: string, names: readonly (string | undefined)[]): string {
  if (names.length === 0) return text;
  // Only a string or a comment can hold what looks like a placeholder and is none.
  const inert = /['#]|--|\/[*/]/.test(text)
    ? tokensOf(text).filter(({ kind }) => kind === 'string' || kind === 'comment')
    : [];
  return text.replace(/"%(\d+)"/g, (placeholder, place: string, at: number) =>
    inert.some(({ start, end }) => start < at && at < end) ? placeholder : (names[Number(place) - 1] ?? placeholder),
  );
}

/** A formula's text as people read it. The columns of `table` go by their unqualified names. */
export function readableText(formula: XmlElement, model: Model, table?: string): string {
  const text = filledIn(formula, (id) => {
    const operand = model.outline(id);
    if (!operand || table === undefined || operand.parent !== table) return qualifiedName(model, id);
    return isPlainName(operand.name) ? operand.name : quoted(operand.name);
  });
  return text ?? (storedText(formula) || (childOf(formula, 'ExprText')?.text ?? ''));
}

export function withStoredText(formula: XmlElement, text: string): XmlElement {
  return {
    ...formula,
    children: formula.children.map((child) => (child.tag === 'ExprTextDesc' ? { ...child, text } : child)),
  };
}

/**
 * A formula from readable text, in the place of `template`. `resolve` gets each name as written, and without
 * its quotes. A name that it does not know is an error: a formula is never left pointing at nothing.
 */
export function formulaFrom(
  text: string,
  template: XmlElement,
  model: Model,
  resolve: (name: string, bare: string, use: NameUse) => Outline | undefined,
): XmlElement {
  const { pattern, operands } = withOperands(text, (name, use) => {
    const operand = resolve(name, name.replace(/^"|"$/g, '').replaceAll('""', '"'), use);
    if (operand || use === 'session variable') return operand;
    const wanted = use === 'variable' ? use : 'column or level';
    throw new MudError(
      'input/unresolved-name',
      `The formula names ${name}, which is no single ${wanted}.`,
      'Give its qualified name.',
      { name },
    );
  });
  const references = operands.map(({ id, type }) =>
    element('RefObject', { refId: '', ...objectTypeOf(type), objectRef: referenceTo(id, pathOf(model, id) ?? '') }),
  );
  const list = references.length > 0 ? [element('ObjectRefList', {}, references)] : [];
  const formula = { ...template, children: [element('ExprText', {}, pattern), element('ExprTextDesc'), ...list] };
  return withStoredText(formula, textWithQualifiedNames(formula, model) ?? text);
}
