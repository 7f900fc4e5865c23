/** A fact in words: names for ids, and readable text for formulas. It may hold a password: see `diff/describe.ts`. */
import { SECRET_MARK, SECRET_NAME } from '../connections/password-patterns.ts';
import { MAPPED_COLUMN } from '../format/logical.ts';
import { isReference, targetOf } from '../format/references.ts';
import { OWNER } from '../format/table.ts';
import { childOf, type XmlElement } from '../xml/element.ts';
import { type Fact, isFormula } from './fact.ts';
import { readableText } from './meaning/formula.ts';
import type { Model } from './model.ts';
import { refTo } from './names.ts';

const HIDDEN_ATTRIBUTES = new Set(['mdsid', 'refId', 'objectTypeId']);

export function entryName({ entry = '', targets }: Fact, model: Model): string {
  return targets[0] === entry ? refTo(entry, model).name : entry;
}

/** A fact's content as text. An element or an attribute that is named as a password is only marked. */
export function contentOf(fact: Fact, model: Model, table?: string, tidy = trimmed): string {
  const { value, property, rule, entry: subject } = fact;
  if (typeof value === 'string') return property === OWNER ? refTo(value, model).name : nameOrText(value, model);
  const isKey = (name: string, text: string) =>
    subject !== undefined && (name === rule.key || (isReference(text) && targetOf(text) === subject));
  const inWords = (node: XmlElement, depth: number): string => {
    if (node.tag === MAPPED_COLUMN) return '';
    if (isFormula(node)) return tidy(readableText(node, model, table));
    const title = node.attributes.name ?? childOf(node, 'Name')?.text ?? node.tag;
    if (SECRET_NAME.test(title)) return `${title} ${SECRET_MARK}`;
    const attributes = Object.entries(node.attributes)
      .filter(([name, text]) => !HIDDEN_ATTRIBUTES.has(name) && !(depth === 0 && isKey(name, text)))
      .map(([name, text]) => [name, SECRET_NAME.test(name) ? SECRET_MARK : text] as const)
      .map(([name, text]) =>
        isReference(text) || name === 'value' ? nameOrText(text, model) : `${name} ${tidy(text)}`,
      );
    const text = node.text === subject ? '' : tidy(node.text);
    const parts = [...attributes, text, ...node.children.map((child) => inWords(child, depth + 1))];
    return parts.filter(Boolean).join(', ');
  };
  return value
    .map((node) => inWords(node, 0))
    .filter(Boolean)
    .join('; ');
}

export function trimmed(text: string): string {
  return text.trim();
}

function nameOrText(text: string, model: Model): string {
  return isReference(text) ? refTo(targetOf(text), model).name : text;
}
