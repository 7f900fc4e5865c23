import { unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { MudError } from '../../errors.ts';
import { FILE, groupsOf, propertyRule, typeLabel } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { type Fact, sameButForSpacing, sameMeaning } from '../../model/fact.ts';
import { keysOf, keysWith } from '../../model/meaning/groups.ts';
import { listedOperandsOf, withListedOperands } from '../../model/meaning/listing-formula.ts';
import type { Model } from '../../model/model.ts';
import { refTo } from '../../model/names.ts';
import { factsByProperty, type ModelObject, objectOf, sameObject } from '../../model/object.ts';
import type { Sides } from '../sides.ts';
import { threeWay } from '../three-way.ts';
import { mergeOrder } from './order.ts';

/** A fact that the two sides changed differently. */
export interface ConflictingFact {
  id: string;
  key: string;
}

export interface Combined<Start extends Model = Model> {
  /** Theirs with our changes. It lacks the conflicting facts, and may be inconsistent: the next stage checks that. */
  result: Draft<Start>;
  deltas: readonly Delta[];
  conflictingFacts: ConflictingFact[];
}

/**
 * Applies our changes to theirs. Only the objects that we changed are visited, so the cost is that of our change,
 * however far theirs has moved on. What a subset hid from us looks like theirs' addition, and so it stays.
 */
export function combine<Start extends Model>(
  sides: Sides,
  deltas: readonly Delta[],
  theirs: Draft<Start>,
): Combined<Start> {
  const result = theirs.copy();
  const conflictingFacts: ConflictingFact[] = [];
  for (const { id, before, after } of deltas) {
    const their = theirs.object(id);
    if (!after) {
      if (their) result.remove(id);
    } else if (!their) {
      if (!before) result.put(after);
    } else {
      if (their.type !== after.type) throw sharedIdError(sides, id);
      const { object, conflicting } = mergeObject(before, after, their);
      if (!sameObject(object, their)) result.put(object);
      conflictingFacts.push(...[...conflicting].map((key) => ({ id, key })));
    }
  }
  return { result, deltas, conflictingFacts };
}

function mergeObject(original: ModelObject | undefined, ours: ModelObject, theirs: ModelObject) {
  const facts: Fact[] = [];
  const conflicting = conflictingGroupKeys(original, ours, theirs);
  const lists = [original, ours, theirs].map(factsByProperty);
  const ordered = (keysIn: (list: Map<string, Fact[]>) => string[]) => {
    const [was = [], one = [], other = []] = lists.map(keysIn);
    return mergeOrder(was, one, other);
  };
  // A file named after its object follows our rename. Any other new path is only another tool's habit.
  const isRenamed =
    threeWay(original?.facts.get('@name'), ours.facts.get('@name'), theirs.facts.get('@name'), sameMeaning) === 'ours';
  for (const property of ordered((list) => [...list.keys()])) {
    for (const key of ordered((list) => list.get(property)?.map((fact) => fact.key) ?? [])) {
      const [was, our, their] = [original, ours, theirs].map((object) => object?.facts.get(key));
      const verdict = conflicting.has(key) ? 'conflict' : verdictOnFact(key, original, ours, theirs);
      const listed = verdict === 'conflict' ? mergeListed(was, our, their) : undefined;
      if (listed) facts.push(listed);
      else if (verdict === 'conflict') conflicting.add(key);
      const mayKeepOurSpelling = key !== FILE || isRenamed || !their;
      const keepsOurSpelling = verdict === 'alike' && mayKeepOurSpelling && isSpelledAlike(was, their);
      const fact = verdict === 'ours' || keepsOurSpelling ? our : their;
      if (fact && verdict !== 'conflict') facts.push(fact);
    }
  }
  const kept = facts.filter((fact) => !isEmptiedWrapper(fact, facts, [ours, theirs]));
  return { object: objectOf(theirs.id, theirs.type, kept), conflicting };
}

/** Whether the sides took out all of a list's entries between them. The schema allows some lists only with entries. */
function isEmptiedWrapper({ rule, entry, property }: Fact, merged: Fact[], sides: ModelObject[]): boolean {
  if (!rule.wrapped || entry !== undefined) return false;
  const hasEntries = (facts: Fact[]) => facts.some((fact) => fact.property === property && fact.entry !== undefined);
  return !hasEntries(merged) && sides.every((side) => hasEntries([...side.facts.values()]));
}

/** Whose version of one fact stands. An incidental fact goes with its group, and to theirs if both changed that. */
function verdictOnFact(key: string, original: ModelObject | undefined, ours: ModelObject, theirs: ModelObject) {
  if (!(ours.facts.get(key) ?? theirs.facts.get(key))?.rule.incidental) return verdictOn([key], original, ours, theirs);
  const verdict = verdictOn(keysWith(key, ours), original, ours, theirs);
  return verdict === 'conflict' ? 'theirs' : verdict;
}

/** Whose version of these facts stands. The spacing of a formula counts only while that makes no conflict. */
function verdictOn(keys: readonly string[], original: ModelObject | undefined, ours: ModelObject, theirs: ModelObject) {
  const by = (same: typeof sameMeaning) =>
    threeWay(original, ours, theirs, (one, other) =>
      keys.every((key) => same(one?.facts.get(key), other?.facts.get(key))),
    );
  const verdict = by(sameMeaning);
  return verdict === 'conflict' ? by(sameButForSpacing) : verdict;
}

/** The keys of the facts that differ between the sides, in the property groups that both changed differently. */
function conflictingGroupKeys(original: ModelObject | undefined, ours: ModelObject, theirs: ModelObject): Set<string> {
  const groups = groupsOf(ours.type).flatMap(({ properties, mayBlend }) =>
    mayBlend || properties.every((each) => propertyRule(ours.type, each).incidental)
      ? []
      : [keysOf(properties, [original, ours, theirs])],
  );
  const inConflict = groups.filter((keys) => verdictOn(keys, original, ours, theirs) === 'conflict');
  return new Set(inConflict.flat().filter((key) => !sameButForSpacing(ours.facts.get(key), theirs.facts.get(key))));
}

/** Merges, as lists, formulas that only list operands. Two operands for one place are a conflict of that setting. */
function mergeListed(was: Fact | undefined, our: Fact | undefined, their: Fact | undefined): Fact | undefined {
  const template = their ?? our;
  if (!template?.rule.listCall) return undefined;
  const [original, ours, theirs] = [was, our, their].map(listedOperandsOf);
  if (!original || !ours || !theirs) return undefined;
  const stays = (id: string) => !original.has(id) || (ours.has(id) && theirs.has(id));
  const operands = new Map([...theirs, ...ours]);
  const order = unique([...original.keys(), ...[...operands.keys()].sort()]).filter(stays);
  return withListedOperands(
    template,
    order.flatMap((id) => operands.get(id) ?? []),
  );
}

function isSpelledAlike(one: Fact | undefined, other: Fact | undefined): boolean {
  if (!one || !other) return one === other;
  return typeof one.value !== 'string' || one.value === other.value;
}

function sharedIdError({ ours, theirs }: Sides, id: string): MudError {
  const [one, other] = [ours, theirs]
    .map((side) => refTo(id, side))
    .map(({ type, name }) => `${typeLabel(type)} ${name}`);
  return new MudError(
    'input/duplicate-id',
    `${one} and ${other} have the same id, ${id}.`,
    'Make one of them again, so that it gets a new id.',
    { id },
  );
}
