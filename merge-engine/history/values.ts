/** The values of one object that history follows one by one: whatever a merge can take from one side or the other. */
import { type Fact, sameMeaning } from '../model/fact.ts';
import { listedOperandsOf, withListedOperands } from '../model/meaning/listing-formula.ts';
import {
  differingKeys,
  type ModelObject,
  objectOf,
  reorderedProperties,
  withFact,
  withFactOf,
} from '../model/object.ts';

export interface Value {
  /** The value's key in a `Write`. */
  key: string;
  /** The key of the value's fact. Without one, the value is the order of the list that `key` names. */
  fact?: string;
  /** The operand that is listed or not, if the fact only lists operands, as a source's content lists levels. */
  operand?: string;
}

type Version = ModelObject | undefined;

/** Whether a fact only repeats where another object says that it belongs. */
export function isListing({ rule, entry }: Fact): boolean {
  return entry !== undefined && (rule.merge === 'children' || rule.mirrors !== undefined);
}

export function isEntry({ fact = '' }: Value): boolean {
  return fact.includes(':');
}

export function valueOfFact(fact: string, operand?: string): Value {
  return operand ? { key: `${fact}:${operand}`, fact, operand } : { key: fact.replace(/^[@#]/, ''), fact };
}

export function valuesDiffering(one: Version, other: Version): Value[] {
  const values = differingKeys(one, other).flatMap((key): Value[] => {
    const [first, second] = [one?.facts.get(key), other?.facts.get(key)];
    const fact = first ?? second;
    if (!fact || isListing(fact)) return [];
    const [these, those] = fact.rule.listCall ? [listedOperandsOf(first), listedOperandsOf(second)] : [];
    if (!these || !those) return [valueOfFact(key)];
    const operands = [...these.keys(), ...those.keys()].filter((id) => these.has(id) !== those.has(id));
    return operands.map((operand) => valueOfFact(key, operand));
  });
  return [...values, ...(one && other ? reorderedProperties(one, other) : []).map((key) => ({ key }))];
}

/** The keys of the operands that only one of two versions lists. A `Change` has them only in words. */
export function operandKeysBetween(one: Version, other: Version): string[] {
  return valuesDiffering(one, other).flatMap(({ key, operand }) => (operand === undefined ? [] : key));
}

export function sameValue({ key, fact, operand }: Value, one: Version, other: Version): boolean {
  if (fact === undefined) return !one || !other || !reorderedProperties(one, other).includes(key);
  const [first, second] = [one?.facts.get(fact), other?.facts.get(fact)];
  if (operand === undefined) return sameMeaning(first, second);
  return !first?.targets.includes(operand) === !second?.targets.includes(operand);
}

/** Makes one value of an object what it is in `source`. */
export function withValueOf(object: ModelObject, { key, fact, operand }: Value, source: Version): ModelObject {
  if (fact === undefined) return withOrderOf(object, key, source);
  const [own, wanted] = [object.facts.get(fact), source?.facts.get(fact)];
  const [operands, template] = [listedOperandsOf(own), own ?? wanted];
  if (operand === undefined || !operands || !template) return withFactOf(object, fact, source);
  const element = listedOperandsOf(wanted)?.get(operand);
  element ? operands.set(operand, element) : operands.delete(operand);
  return withFact(object, withListedOperands(template, [...operands.values()]));
}

/** Puts the entries of a list that `source` has too into its order. The others stay where they are. */
export function withOrderOf(object: ModelObject, property: string, source: Version): ModelObject {
  const isShared = ({ key, property: list }: Fact) =>
    list === property && object.facts.has(key) && source?.facts.has(key);
  const order = [...(source?.facts.values() ?? [])].filter(isShared).reverse();
  const facts = [...object.facts.values()].map((each) =>
    isShared(each) ? (object.facts.get(order.pop()?.key ?? '') ?? each) : each,
  );
  return objectOf(object.id, object.type, facts);
}
