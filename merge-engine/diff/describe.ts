/** Describes facts for people: names for ids, readable text for formulas, and never a password. */
import { MASK, SECRET_MARK, withoutPasswords } from '../connections/password-patterns.ts';
import { isPasswordValue, isSecret, withoutValue } from '../connections/passwords.ts';
import { propertyLabel } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { contentOf, entryName, trimmed } from '../model/fact-text.ts';
import { type Model, rootOf } from '../model/model.ts';

export interface PropertyRef {
  /** Oracle's name for the attribute or element. */
  property: string;
  label: string;
  /** The entry's name, in a list whose entries have content: the column of a mapping, say. */
  entry?: string | undefined;
  /** The id of the object that a list entry is about. */
  subject?: string | undefined;
}

export function describeProperty(fact: Fact, model: Model): PropertyRef {
  const { type, property } = fact;
  const entry = fact.entry !== undefined && contentOf(fact, model) !== '' ? entryName(fact, model) : undefined;
  const subject = fact.entry === fact.targets[0] ? fact.entry : undefined;
  return { property: property.replace(/^[@#]/, ''), label: propertyLabel(type, property), entry, subject };
}

/** A fact's value as text, or null if it has none. Formulas do not qualify the columns of `holder`'s table. */
export function describeValue(fact: Fact | undefined, model: Model, holder: string): string | null {
  return describeVersions([[fact, model]], holder)[0] ?? null;
}

/** Describes the versions of one fact, each by its own model. Outer spaces are kept if nothing else differs. */
export function describeVersions(
  versions: readonly (readonly [Fact | undefined, Model])[],
  holder: string,
): (string | null)[] {
  const [present] = versions.flatMap(([fact]) => fact ?? []);
  const models = versions.map(([, model]) => model);
  const isPassword = present !== undefined && isPasswordValue(present, models, holder);
  const described = (tidy: (text: string) => string) =>
    versions.map(
      ([fact, model]) => withoutSecrets(fact, model, holder, isPassword, tidy)?.replaceAll(SECRET_MARK, MASK) ?? null,
    );
  const texts = described(trimmed);
  const meanings = new Set(versions.map(([fact]) => fact?.meaning ?? ''));
  return new Set(texts).size >= meanings.size ? texts : described((text) => text);
}

/** Whether a fact is a password, or has one somewhere in it. */
export function holdsSecret(fact: Fact, model: Model, holder: string): boolean {
  return withoutSecrets(fact, model, holder, isPasswordValue(fact, [model], holder))?.includes(SECRET_MARK) === true;
}

function withoutSecrets(
  fact: Fact | undefined,
  model: Model,
  holder: string,
  isPassword: boolean,
  tidy = trimmed,
): string | null {
  if (!fact?.meaning) return typeof fact?.value === 'string' && fact.value !== '' ? fact.value : null;
  if (isSecret(fact)) return SECRET_MARK;
  const text = contentOf(fact, model, rootOf(model, holder)?.id, tidy) || entryName(fact, model);
  return withoutPasswords(isPassword ? withoutValue(text, fact.type) : text, fact.property);
}
