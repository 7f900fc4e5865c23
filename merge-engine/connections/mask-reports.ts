/**
 * Masks reports that have been made already. A version's record keeps the words that it was given, and a variable may
 * have become a password since, or be one on another branch. So a server does this to all that it answers.
 */
import { FORMULA_RULES } from '../check/formula-rules.ts';
import type { ObjectRef } from '../model/names.ts';
import { MASK, withoutPasswords, withoutStrings } from './password-patterns.ts';
import { withoutValue } from './passwords.ts';
import { givesValue, holdsValue } from './variables.ts';

/** What a change, an object's details, a conflict and a finding have of values. */
export interface Reported {
  object: ObjectRef;
  properties?: unknown;
  property?: { property?: string };
  involved?: ObjectRef[];
  choice?: { value?: string };
  rule?: string;
  message?: string;
}

/** All that is reported about an object, at any depth of an answer. */
export function reportsIn(answer: unknown, found: Reported[] = []): Reported[] {
  if (typeof answer !== 'object' || answer === null) return found;
  if (typeof (answer as Partial<Reported>).object?.type === 'string') found.push(answer as Reported);
  for (const value of Object.values(answer)) reportsIn(value, found);
  return found;
}

/** Whether it takes the holders of passwords to mask a report. */
export function mayQuoteVariable({ object, involved, properties, rule }: Reported): boolean {
  const hasValues = (properties ?? rule ?? involved) !== undefined;
  return hasValues && [object, ...(involved ?? [])].some(({ type }) => holdsValue(type));
}

/** Masks a report in place. `typed` are the values that its reader has just given, which a client may send again. */
export function maskReport(report: Reported, holders: ReadonlySet<string>, typed: readonly string[]): void {
  const { object, properties, involved = [], choice } = report;
  const isHolder = holders.has(object.id);
  const masked = (text: string, property = '') =>
    withoutPasswords(
      isHolder && givesValue(object.type, property) ? withoutValue(text, object.type, MASK) : text,
      property,
      MASK,
    );
  for (const each of Array.isArray(properties) ? properties : [])
    replaceTexts(each, ['before', 'after', 'value'], (text) => masked(text, each.property));
  const property = report.property?.property;
  const isAboutHolder = isHolder || involved.some(({ id }) => holders.has(id));
  const inConflict = (text: string) =>
    masked(isAboutHolder && property !== 'Description' ? withoutStrings(text, MASK) : text, property);
  replaceTexts(report, ['original', 'ours', 'theirs'], inConflict);
  replaceTexts(choice, ['value'], (text) => (typed.includes(text) ? text : inConflict(text)));
  if (isHolder && FORMULA_RULES.some(({ id }) => id === report.rule))
    report.message = 'Its value has a fault. It is a password, and is not shown.';
}

function replaceTexts(holder: unknown, fields: string[], replace: (text: string) => string): void {
  const record: Record<string, unknown> = Object(holder);
  for (const field of fields) if (typeof record[field] === 'string') record[field] = replace(record[field]);
}
