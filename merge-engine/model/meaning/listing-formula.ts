/** A formula that only lists its operands, as a source's content lists its levels. */
import { targetOf } from '../../format/references.ts';
import { childOf, element, type XmlElement } from '../../xml/element.ts';
import type { Fact } from '../fact.ts';

/** A listing formula's operands by id. It is empty without a formula, and undefined if that does more than list. */
export function listedOperandsOf(fact: Fact | undefined): Map<string, XmlElement> | undefined {
  const [formula] = fact?.elements ?? [];
  if (!fact?.meaning || !formula) return new Map();
  const call = /^\s*(\w+)\s*\((?:\s*"%\d+"\s*,?)*\s*\)\s*$/.exec(childOf(formula, 'ExprText')?.text ?? '')?.[1];
  if (call === undefined || call.toUpperCase() !== fact.rule.listCall) return undefined;
  const operands = childOf(formula, 'ObjectRefList')?.children ?? [];
  return new Map(operands.map((operand) => [targetOf(operand.attributes.objectRef ?? ''), operand]));
}

/** The formula with these operands in place of its own. Saving writes its readable text. */
export function withListedOperands(template: Fact, operands: readonly XmlElement[]): Fact {
  const places = operands.map((_, place) => `"%${place + 1}"`).join(', ');
  const children = [
    element('ExprText', {}, places && ` ${template.rule.listCall}(${places})`),
    element('ExprTextDesc'),
    ...(places ? [element('ObjectRefList', {}, operands)] : []),
  ];
  return template.with(template.elements.slice(0, 1).map((formula) => ({ ...formula, children })));
}
