/** Settles a property conflict with a typed value that neither side had. */
import { newViolations, violationsNotIn } from '../../check/check.ts';
import { FORMULA_RULES } from '../../check/formula-rules.ts';
import { RULES } from '../../check/rules.ts';
import { isDefined } from '../../collections.ts';
import { isSecret } from '../../connections/passwords.ts';
import { setAttribute } from '../../edit/rename.ts';
import { MudError } from '../../errors.ts';
import { isReference, referenceTo } from '../../format/references.ts';
import { OPERAND_TYPES, OWNER, propertyRule, typeRule, typesWith } from '../../format/table.ts';
import type { NameUse } from '../../formula/bind.ts';
import { type Fact, type FactValue, isFormula, operandsOf } from '../../model/fact.ts';
import { bestMatches } from '../../model/find.ts';
import { formulaFrom } from '../../model/meaning/formula.ts';
import { pathOf, rootOf } from '../../model/model.ts';
import { fallbackView, refTo } from '../../model/names.ts';
import { withFact } from '../../model/object.ts';
import type { Outline } from '../../model/outline.ts';
import { descendants, withAttributes, type XmlElement } from '../../xml/element.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES } from '../three-way.ts';
import { adoptFacts } from './adopt.ts';
import { checkTypedText, type TextKind } from './typed-text.ts';

/** Whether one line of text can stand for the fact. A move, a key or a join tree needs a side. */
export function acceptsValue(fact: Fact): boolean {
  // Decisions are shown in the history, and a stored password is in Oracle's cipher, which nobody types.
  if (isSecret(fact)) return false;
  if (typeof fact.value === 'string')
    return (
      fact.property !== OWNER && !typeRule(fact.type).parent?.includes(fact.property) && !isListedBack(fact.property)
    );
  const [only, second] = fact.value;
  return only !== undefined && !second && withValue(only, (node) => node, '') !== undefined;
}

/** Whether the object that this attribute names keeps a list of those that name it, as an init block does. */
function isListedBack(property: string): boolean {
  return typesWith(({ mirrors }) => mirrors === property).length > 0;
}

/** Gives both sides a typed value. `keys` are the facts that are decided, and the first of them gets the value. */
export function applyValue(sides: Sides, id: string, keys: readonly string[], text: string): void {
  const [key = ''] = keys;
  const side = SIDES.find((each) => sides[each].object(id)?.facts.get(key)?.meaning) ?? 'ours';
  const template = sides[side].object(id);
  if (!template) return;
  const facts = keys.map((each) => template.facts.get(each)).filter(isDefined);
  // The other facts of a group take the value too where they only repeat it, as an init block's SQL does.
  const repeats = (fact: Fact) =>
    fact.key === key || (typeof fact.value !== 'string' && fact.targets.length === 0 && acceptsValue(fact));
  const wanted = facts.map((fact) => (repeats(fact) ? fact.with(valueFrom(sides, id, fact, text)) : fact));
  // The template's side may have changed more along with the fact, such as a column's mappings along with its formula.
  adoptFacts(sides[opposite(side)], sides[side], id, keys, sides.isOutside);
  for (const draft of [sides.ours, sides.theirs]) {
    for (const fact of wanted) {
      if (typeof fact.value === 'string') setAttribute(draft, id, fact.key, fact.value, sides.isOutside);
      else draft.update(id, (object) => withFact(object, fact));
    }
  }
  for (const fact of wanted) if (fact.key === key && textKindOf(fact) === 'formula') checkFormula(sides, id, fact);
}

function valueFrom(sides: Sides, id: string, fact: Fact, text: string): FactValue {
  checkTypedText(textKindOf(fact), text);
  const model = fallbackView([sides.ours, sides.theirs]);
  if (typeof fact.value !== 'string') {
    const table = rootOf(model, id)?.id ?? '';
    const rewrite = (formula: XmlElement) => {
      const near = [
        ...SIDES.flatMap((side) => sides[side].nestedIn(table)),
        ...operandsOf(formula).map((operand) => model.outline(operand)),
      ];
      const resolve = (name: string, bare: string, use: NameUse) => {
        const types = OPERAND_TYPES.filter((type) => (use !== 'object') === (typeRule(type).isNamedInText === true));
        return (
          near.find((outline) => outline?.name.toLowerCase() === bare.toLowerCase() && types.includes(outline.type)) ??
          lookUp(sides, name, types)
        );
      };
      return formulaFrom(text, formula, model, resolve);
    };
    return fact.value.map((node) => withValue(node, rewrite, text) ?? node);
  }
  if (!isReference(fact.value)) return text;
  const target = lookUp(sides, text, [model.outline(fact.targets[0] ?? '')?.type ?? '']);
  if (!target)
    throw new MudError(
      'input/unresolved-name',
      `${text} names no single object that fits here.`,
      'Give its whole qualified name.',
      { name: text },
    );
  return referenceTo(target.id, pathOf(model, target.id) ?? '');
}

/** The element with its one formula, value or text replaced, or undefined if it has no such thing. */
function withValue(
  node: XmlElement,
  rewrite: (formula: XmlElement) => XmlElement,
  text: string,
): XmlElement | undefined {
  if (isFormula(node)) return rewrite(node);
  const inner = node.children.findLast(({ tag }) => tag === 'Expr' || tag === 'Value');
  if (inner)
    return {
      ...node,
      children: node.children.map((child) => (child === inner ? (withValue(child, rewrite, text) ?? child) : child)),
    };
  if ('value' in node.attributes) return withAttributes(node, { value: text });
  return node.children.length === 0 && Object.keys(node.attributes).length === 0 && !node.spread
    ? { ...node, text }
    : undefined;
}

function lookUp(sides: Sides, name: string, types: string[]): Outline | undefined {
  for (const side of SIDES) {
    const [only, second] = bestMatches(sides.given[side], name, types).filter(
      ({ id }) => side === 'ours' || !sides.isOutside(id),
    );
    if (only) return second ? undefined : only;
  }
  return undefined;
}

/** The kind of text that a person has to type for a fact. */
export function textKindOf({ type, property, rule, elements }: Fact): TextKind {
  const example = propertyRule(type, property).default ?? '';
  if (elements.some((node) => descendants(node).some(isFormula))) return rule.foreign ? 'sql' : 'formula';
  if (property === '@name') return 'name';
  if (/^(true|false)$/.test(example)) return 'flag';
  if (/^\d+$/.test(example) || /^@([xy]|maxConn|maxRows|maxExecTime|memberCount)$/.test(property)) return 'number';
  return rule.essential && elements.length > 0 ? 'sql' : 'text';
}

/** Refuses a typed formula in which the check finds a fault that neither side's has. */
function checkFormula(sides: Sides, id: string, { entry }: Fact): void {
  const model = fallbackView([sides.ours, sides.theirs]);
  const rules = RULES.filter((rule) => FORMULA_RULES.includes(rule) || rule.id === 'variable-scope');
  const [fault] = violationsNotIn(sides.given.ours, newViolations(model, sides.given.theirs, [id, entry ?? id], rules));
  if (fault)
    throw new MudError(
      'input/unfit-formula',
      `That formula does not fit ${refTo(fault.id, model).name}. ${fault.message}`,
      fault.mend,
      { id: fault.id },
    );
}
