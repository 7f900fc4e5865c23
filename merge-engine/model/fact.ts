import { unique } from '../collections.ts';
import { MAY_MENTION, mentionsIn } from '../format/mentions.ts';
import { isFormulaId, isReference, targetOf } from '../format/references.ts';
import type { PropertyRule } from '../format/rule.ts';
import { OWNER, propertyRule } from '../format/table.ts';
import { tokensOf, tokenTextsOf } from '../formula/tokens.ts';
import { childOf, mapTree, type XmlElement } from '../xml/element.ts';

export type FactValue = string | readonly XmlElement[];

/**
 * The unit of change: an attribute, a value, or one entry of a list. An object is a set of facts,
 * and a merge decides each on its own.
 */
export class Fact {
  readonly type: string;
  /** The property's name: `@name` for an attribute, otherwise the tag. */
  readonly property: string;
  /** The key of the list entry that this is. A wrapped list also has a fact without one, for its wrapper. */
  readonly entry: string | undefined;
  readonly value: FactValue;
  readonly key: string;
  readonly rule: PropertyRule;
  #meaning: string | undefined;
  #targets: string[] | undefined;

  constructor(type: string, property: string, value: FactValue, entry?: string) {
    this.type = type;
    this.property = property;
    this.value = value;
    this.entry = entry;
    this.key = entry === undefined ? property : `${property}:${entry}`;
    this.rule = propertyRule(type, property);
  }

  /** The value in a normal form, without what saving changes. It is empty for a fact that could be left out. */
  get meaning(): string {
    this.#meaning ??= meaningOf(this);
    return this.#meaning;
  }

  /** The ids that the fact refers to. An entry's first target is the object that it is about. */
  get targets(): readonly string[] {
    this.#targets ??= this.references.map(targetOf);
    return this.#targets;
  }

  /** The variables that the fact names in text. */
  get mentions(): readonly string[] {
    const texts = this.mentioningTexts;
    return texts.length > 0 ? unique(texts.flatMap((text) => mentionsIn(text))) : texts;
  }

  get mentioningTexts(): string[] {
    const { value, rule } = this;
    const texts: string[] = [];
    if (rule.prose || rule.merge === 'cosmetic' || rule.merge === 'copy') return texts;
    if (typeof value === 'string') return MAY_MENTION.test(value) ? [value] : texts;
    for (const node of value) addMentioningTexts(node, texts);
    return texts;
  }

  get references(): string[] {
    if (typeof this.value === 'string') return isReference(this.value) ? [this.value] : [];
    const subject = this.rule.key && this.value[0]?.attributes[this.rule.key];
    const found = subject && isReference(subject) ? [subject] : [];
    for (const node of this.value) addReferences(node, found);
    return found.length > 1 ? unique(found) : found;
  }

  get elements(): readonly XmlElement[] {
    return typeof this.value === 'string' ? [] : this.value;
  }

  with(value: FactValue): Fact {
    return new Fact(this.type, this.property, value, this.entry);
  }
}

export function sameMeaning(one: Fact | undefined, other: Fact | undefined): boolean {
  return one === other || (one?.meaning ?? '') === (other?.meaning ?? '');
}

/** Whether two facts mean the same, or would but for the spacing of their formulas. */
export function sameButForSpacing(one: Fact | undefined, other: Fact | undefined): boolean {
  return sameMeaning(one, other) || (one && withoutSpacing(one).meaning) === (other && withoutSpacing(other).meaning);
}

/** The fact with the same spacing between any two tokens of its formulas. */
export function withoutSpacing(fact: Fact): Fact {
  const respace = (node: XmlElement) =>
    node.tag === 'ExprText' ? { ...node, text: tokenTextsOf(node.text).join('\n') } : node;
  return typeof fact.value === 'string' ? fact : fact.with(fact.value.map((root) => mapTree(root, respace)));
}

/** The key that tells a list entry from its siblings. */
export function entryKey(rule: PropertyRule, entry: XmlElement): string {
  const key = rule.key ? (entry.attributes[rule.key] ?? '') : (addReferences(entry, [])[0] ?? entry.text);
  return isReference(key) ? targetOf(key) : key;
}

export function isFormula(node: XmlElement): boolean {
  return childOf(node, 'ExprText') !== undefined || isFormulaId(node.attributes.mdsid ?? '');
}

function addReferences(node: XmlElement, found: string[]): string[] {
  for (const name in node.attributes) {
    const value = node.attributes[name] ?? '';
    if (isReference(value)) found.push(value);
  }
  for (const child of node.children) addReferences(child, found);
  return found;
}

function addMentioningTexts(node: XmlElement, found: string[]): void {
  if (isFormula(node)) {
    const text = formulaText(node);
    // In a formula, unlike in SQL that is sent on, a string is only a string.
    const tokens = MAY_MENTION.test(text)
      ? tokensOf(text).filter(({ kind }) => kind !== 'string' && kind !== 'comment')
      : [];
    if (tokens.length > 0)
      found.push(
        tokens.map((token, place) => (tokens[place - 1]?.end === token.start ? '' : ' ') + token.text).join(''),
      );
    return;
  }
  if (MAY_MENTION.test(node.text)) found.push(node.text);
  for (const name in node.attributes)
    if (MAY_MENTION.test(node.attributes[name] ?? '')) found.push(node.attributes[name] ?? '');
  for (const child of node.children) addMentioningTexts(child, found);
}

/** A formula's text with placeholders or, if it has none, its readable text. */
export function formulaText(formula: XmlElement): string {
  return childOf(formula, 'ExprText')?.text || (childOf(formula, 'ExprTextDesc')?.text ?? '');
}

export function operandsOf(formula: XmlElement): string[] {
  return (childOf(formula, 'ObjectRefList')?.children ?? []).map((operand) =>
    targetOf(operand.attributes.objectRef ?? ''),
  );
}

function meaningOf({ value, rule, property }: Fact): string {
  if (rule.merge === 'cosmetic' || rule.merge === 'copy') return '';
  if (rule.merge === 'children') return 'nested';
  if (typeof value === 'string') {
    if (property !== OWNER && isDefault(value, rule.default ?? '')) return '';
    return `=${isReference(value) ? targetOf(value) : value}`;
  }
  const meanings = value.map(elementMeaning);
  return (rule.merge === 'keyed' ? meanings.sort() : meanings).join('');
}

function isDefault(value: string, fallback: string): boolean {
  return value === fallback || (fallback === '0' && /^0*\.?0+$/.test(value));
}

/** The attributes that only repeat what an element's place and its references say. */
const DERIVED_ATTRIBUTES = new Set(['mdsid', 'refId', 'objectTypeId']);

function elementMeaning(node: XmlElement): string {
  const formula = isFormula(node);
  const attributes = Object.entries(node.attributes)
    .filter(([name]) => !DERIVED_ATTRIBUTES.has(name) && !(formula && name === 'name'))
    .map(([name, value]) => JSON.stringify([name, isReference(value) ? targetOf(value) : value]))
    .sort();
  const readableIsDerived = formula && Boolean(childOf(node, 'ExprText')?.text);
  const children = node.children.filter((child) => !(readableIsDerived && child.tag === 'ExprTextDesc'));
  const content =
    attributes.join('') + (node.text.trim() && JSON.stringify(node.text)) + children.map(elementMeaning).join('');
  return content && `<${node.tag}${content}>`;
}
