/** Works out what a pick or a branch merge applied, what it left out, and where each change was first made. */
import { groupBy, unique, uniqueBy } from '../collections.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { deltasOf } from '../diff/deltas.ts';
import type { DecidedConflict } from '../merge/conflict.ts';
import type { Side } from '../merge/three-way.ts';
import { Draft } from '../model/draft.ts';
import { ensureInDraft } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import type { ModelObject } from '../model/object.ts';
import type { Original } from './original.ts';
import { objectsAffectedBy, type Provenance, type ValueHistory } from './provenance.ts';
import { isEntry, sameValue, type Value, valueOfFact, valuesDiffering, withValueOf } from './values.ts';
import { IMPORT, type Outcome, PRESENCE, type Write } from './writes.ts';

/** A finished merge. All its models have the ids of the result. */
export interface Merged extends Pick<Original, 'model' | 'disputed'>, Record<Side, Model> {
  kind: 'pick' | 'merge';
  tips: Record<Side, number>;
  result: Model;
  /** The objects in which ours differs from the original, or the result from theirs. */
  ids: string[];
  /** The objects that the picked version builds on, and that the target turned out to have alike. */
  matched: string[];
  decided: readonly DecidedConflict[];
  /** Whether a pick's conflicts may come from versions that the target lacks. */
  isIncomplete: boolean;
}

/** One object in the original, in ours, in theirs and in the result. */
interface MergedObject extends Record<'was' | 'our' | 'their' | 'now', ModelObject | undefined> {
  /** The object's disputed values. */
  asked: Value[];
  isPrivilegeContainer: boolean;
}

/** How one value compares between the original, the sides and the result. */
interface ValueComparison {
  /** Whether ours differs from the original, or the value is disputed. */
  isOffered: boolean;
  /** Whether theirs differs from the original, or the value is disputed. */
  isConflicting: boolean;
  /** Whether the result differs from theirs. */
  isChanged: boolean;
  /** Whether the result equals ours. */
  isOurs: boolean;
}

type Written = Pick<Write, 'outcome' | 'origin'>;

const PRESENCE_VALUE: Value = { key: PRESENCE };

export function outcomesOf(merged: Merged, provenance: Provenance): { writes: Write[]; rejected: Change[] } {
  const { ours, theirs, model: original, result } = merged;
  const decided = new Set(merged.decided.flatMap(objectsAffectedBy));
  const typed = new Set(merged.decided.filter(({ choice }) => !('take' in choice)).flatMap(objectsAffectedBy));
  const disputed = groupBy(merged.disputed, ({ id }) => id);
  const writes = merged.matched.flatMap((id) => writesInMatched(id, merged, provenance));
  const lacking = new Draft(ours);
  for (const id of unique(merged.ids)) {
    const [was, our, their, now] = [original, ours, theirs, result].map((model) => model.object(id));
    const asked = (disputed.get(id) ?? []).map(({ key, operand }) =>
      key ? valueOfFact(key, operand) : PRESENCE_VALUE,
    );
    const purpose = provenance.purposeOf(id);
    const isPrivilegeContainer = purpose !== undefined;
    const object = { was, our, their, now, asked, isPrivilegeContainer };
    const isDecided = decided.has(id) || (isPrivilegeContainer && merged.decided.length > 0);
    const isAdapted = merged.kind === 'pick' && !typed.has(id);
    const record = (value: Value) => {
      const how = { isDecided, isAdapted: isAdapted && value !== PRESENCE_VALUE };
      const written = writesFor(comparisonOf(value, object), provenance.of(id, value.key), merged, how);
      writes.push(...written.map((each) => ({ object: id, purpose, key: value.key, ...each })));
    };
    const isRejected = (value: Value) => {
      const { isOffered, isOurs } = comparisonOf(value, object);
      return isDecided && isOffered && !isOurs;
    };

    const values = valuesConcerned(object);
    record(PRESENCE_VALUE);
    if (now && !their && !isPrivilegeContainer) writes.push(...writesInAdded(id, merged, provenance, isAdapted));
    for (const value of values) record(value);

    if (!isPrivilegeContainer && isRejected(PRESENCE_VALUE)) their ? lacking.put(their) : lacking.remove(id);
    else {
      for (const value of values.filter(isRejected)) {
        ensureInDraft(lacking, theirs, id);
        lacking.update(id, (each) => withValueOf(each, value, isPrivilegeContainer ? their : (their ?? was)));
      }
    }
  }
  return {
    writes: withoutImplied(writes),
    rejected: describeDeltas(deltasOf(lacking.touched, lacking, ours), lacking, ours),
  };
}

/** The values of an object that ours changed, that the merge changed in theirs, or that were asked about. */
function valuesConcerned({ was, our, their, now, asked, isPrivilegeContainer }: MergedObject): Value[] {
  const offered = isPrivilegeContainer || (our && (their || (was && !now))) ? valuesDiffering(was, our) : [];
  const changed = isPrivilegeContainer || (their && now) ? valuesDiffering(their, now) : [];
  // Only the entries count in a privilege container that is added or deleted: the rest follows from its purpose.
  const onlyEntries = isPrivilegeContainer && !(our && their && now);
  const differing = [...offered, ...changed].filter((value) => !onlyEntries || isEntry(value));
  return uniqueBy([...differing, ...asked.filter((value) => value !== PRESENCE_VALUE)], ({ key }) => key);
}

function comparisonOf(
  value: Value,
  { was, our, their, now, asked, isPrivilegeContainer }: MergedObject,
): ValueComparison {
  const same = (one?: ModelObject, other?: ModelObject) => {
    if (value === PRESENCE_VALUE) return !one === !other;
    // A value of an object that has gone is in neither side's state.
    return (isPrivilegeContainer || !one === !other) && sameValue(value, one, other);
  };
  const isAsked = asked.some(({ key }) => key === value.key);
  return {
    isOffered: isAsked || !same(was, our),
    isConflicting: isAsked || !same(was, their),
    isChanged: !same(their, now),
    isOurs: same(our, now),
  };
}

function writesFor(
  comparison: ValueComparison,
  value: ValueHistory,
  merged: Merged,
  { isDecided, isAdapted }: Record<'isDecided' | 'isAdapted', boolean>,
): Written[] {
  const { isOffered, isChanged, isOurs } = comparison;
  const { tips, kind } = merged;
  const { origin } = value.sourceAt(tips.ours);
  const isNew = !value.hasSeen(tips.theirs, origin);
  if (isOurs && isChanged && (isOffered || isNew)) return [{ outcome: 'applied', origin }];
  if (isOurs && !isChanged) return kind === 'pick' && isOffered && isNew ? [{ outcome: 'alike', origin }] : [];
  const own = isChanged ? ownWrite(isAdapted) : [];
  if (!isOffered) return own;
  if (isChanged && isAdapted) return [...own, { outcome: 'omitted', origin }];
  // With no decision, a third value is the two sides' edits together.
  if (isChanged && !isDecided) return [...own, { outcome: 'alike', origin }];
  if (kind === 'merge')
    return [...own, { outcome: comparison.isConflicting || isChanged ? 'rejected' : 'overruled', origin }];
  if (!isNew) return own;
  return [...own, { outcome: isDecided ? leftOutByPick(comparison, value, merged, origin) : 'omitted', origin }];
}

function leftOutByPick(
  { isConflicting, isChanged }: ValueComparison,
  value: ValueHistory,
  merged: Merged,
  origin: number,
): Outcome {
  if (!merged.isIncomplete || isChanged) return 'rejected';
  if (!isConflicting) return 'omitted';
  const isBehind = value.hasSeen(origin, value.sourceAt(merged.tips.theirs).origin);
  return isBehind ? 'undecided' : 'rejected';
}

/** The writes to an object that is new to the target. Later source versions, or the merge, may have made some. */
function writesInAdded(
  id: string,
  { ours, result, tips }: Merged,
  provenance: Provenance,
  isAdapted: boolean,
): Write[] {
  const own = valuesDiffering(ours.object(id), result.object(id)).map(({ key }) => key);
  const keys = [...provenance.keysOf(id), ...valuesDiffering(undefined, result.object(id)).map(({ key }) => key)];
  const later = unique(keys)
    .filter((key) => !own.includes(key))
    .map((key) => ({ key, origin: provenance.of(id, key).sourceAt(tips.ours).origin }));
  return [
    ...later.map((each): Write => ({ object: id, outcome: 'applied', ...each })),
    ...own.flatMap((key) => ownWrite(isAdapted).map((each) => ({ object: id, key, ...each }))),
  ];
}

function ownWrite(isAdapted: boolean): Written[] {
  return isAdapted ? [{ outcome: 'applied' }, { outcome: 'adapted' }] : [{ outcome: 'applied' }];
}

/** The writes that a twin had before the picked version, all of which the target has alike. */
function writesInMatched(id: string, { tips }: Merged, provenance: Provenance): Write[] {
  const parent = provenance.history.parentOf(tips.ours);
  return [PRESENCE, ...provenance.keysOf(id)].flatMap((key): Write[] => {
    const { origin } = provenance.of(id, key).sourceAt(parent);
    return origin === IMPORT ? [] : [{ object: id, purpose: provenance.purposeOf(id), key, outcome: 'alike', origin }];
  });
}

/** Leaves out the writes to an object's values that the write to its presence already implies. */
function withoutImplied(writes: Write[]): Write[] {
  const keyOf = ({ object, outcome, origin }: Write) => `${object} ${outcome} ${origin}`;
  const presenceWrites = new Set(writes.filter(({ key, purpose }) => key === PRESENCE && !purpose).map(keyOf));
  return writes.filter((write) => write.key === PRESENCE || !presenceWrites.has(keyOf(write)));
}
