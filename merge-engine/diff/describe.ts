/** Describes facts for people: names for ids, readable text for formulas, and never a password. */
import { MAPPED_COLUMN } from '../format/logical.ts';
import { isReference, targetOf } from '../format/references.ts';
import { OWNER, propertyLabel } from '../format/table.ts';
import { type Fact, isFormula } from '../model/fact.ts';
import { readableText } from '../model/meaning/formula.ts';
import { type Model, rootOf } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { childOf, type XmlElement } from '../xml/element.ts';

export interface PropertyRef {
  /** Oracle's name for the attribute or element. */
  property: string;
  label: string;
  /** The entry's name, in a list whose entries have content: the column of a mapping, say. */
  entry?: string | undefined;
  /** The id of the object that a list entry is about. */
  subject?: string | undefined;
}

export const MASK = '********';
/** The mark that replaces a secret until it is masked. No XML can hold this character. */
const SECRET_MARK = '\0';
const SECRET_NAME = /passw(?:or)?d|pwd|secret/i;
/** A pattern for a secret after `lead`, which it captures. `:PASSWORD` and `VALUEOF` only stand for a secret. */
const secretAfter = (lead: string) =>
  new RegExp(String.raw`(${lead})(?!\s|['"]?(?::password\b|valueof\s*\())(?:"[^"]*"|'[^']*'|\{[^}]*\}|[^;&\s]+)`, 'gi');
/** The patterns for secrets in a connection string, a JDBC address and a URL. */
const IN_ANY_TEXT = [
  secretAfter(`(?:${SECRET_NAME.source})=`),
  /(jdbc:oracle:\w+:[^\s/@]+\/)[^\s@]+(?=@)/gi,
  /(:\/\/[^\s/:@]+:)[^\s/@]+(?=@)/g,
];
/** The patterns for secrets in scripts. They skip descriptions, where such words are mostly plain English. */
const IN_SCRIPTS = [
  secretAfter(String.raw`(?:${SECRET_NAME.source})\s*=\s*`),
  /(\bidentified\s+by\s+)(?:"[^"]*"|'[^']*'|[^;\s]+)/gi,
];
const HIDDEN_ATTRIBUTES = new Set(['mdsid', 'refId', 'objectTypeId']);

export function describeProperty(fact: Fact, model: Model): PropertyRef {
  const { type, property } = fact;
  const entry = fact.entry !== undefined && contentOf(fact, model) !== '' ? entryName(fact, model) : undefined;
  const subject = fact.entry === fact.targets[0] ? fact.entry : undefined;
  return { property: property.replace(/^[@#]/, ''), label: propertyLabel(type, property), entry, subject };
}

/** A fact's value as text, or null if it has none. Formulas do not qualify the columns of `holder`'s table. */
export function describeValue(fact: Fact | undefined, model: Model, holder: string, tidy = trimmed): string | null {
  return withoutSecrets(fact, model, holder, tidy)?.replaceAll(SECRET_MARK, MASK) ?? null;
}

/** Describes the versions of one fact, each by its own model. Outer spaces are kept if nothing else differs. */
export function describeVersions(
  versions: readonly (readonly [Fact | undefined, Model])[],
  holder: string,
): (string | null)[] {
  const texts = versions.map(([fact, model]) => describeValue(fact, model, holder));
  const meanings = new Set(versions.map(([fact]) => fact?.meaning ?? ''));
  if (new Set(texts).size >= meanings.size) return texts;
  return versions.map(([fact, model]) => describeValue(fact, model, holder, (text) => text));
}

/** Whether a fact is a password, or has one somewhere in it. */
export function holdsSecret(fact: Fact, model: Model, holder: string): boolean {
  return withoutSecrets(fact, model, holder)?.includes(SECRET_MARK) === true;
}

function withoutSecrets(fact: Fact | undefined, model: Model, holder: string, tidy = trimmed): string | null {
  if (!fact?.meaning) return typeof fact?.value === 'string' && fact.value !== '' ? fact.value : null;
  if (isSecret(fact)) return SECRET_MARK;
  const text = contentOf(fact, model, rootOf(model, holder)?.id, tidy) || entryName(fact, model);
  const patterns = fact.property === 'Description' ? IN_ANY_TEXT : [...IN_ANY_TEXT, ...IN_SCRIPTS];
  return patterns.reduce((masked, pattern) => masked.replace(pattern, `$1${SECRET_MARK}`), text);
}

export function isSecret({ rule, entry = '' }: Fact): boolean {
  return rule.secret === true || SECRET_NAME.test(entry);
}

function entryName({ entry = '', targets }: Fact, model: Model): string {
  return targets[0] === entry ? refTo(entry, model).name : entry;
}

function contentOf(fact: Fact, model: Model, table?: string, tidy = trimmed): string {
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

function trimmed(text: string): string {
  return text.trim();
}

function nameOrText(text: string, model: Model): string {
  return isReference(text) ? refTo(targetOf(text), model).name : text;
}
