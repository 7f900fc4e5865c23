/** Finds what a pick's conflict comes from: versions that the target lacks, or the target's own edits. */
import { unique } from '../collections.ts';
import { OWNER } from '../format/table.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Fact } from '../model/fact.ts';
import { propertyOf } from '../model/meaning/groups.ts';
import { usersOf } from '../model/model.ts';
import { objectsAffectedBy, type Provenance, type ValueHistory } from './provenance.ts';
import type { Models, ReplayContext } from './replay-input.ts';
import { isEntry, sameValue, type Value, valuesDiffering } from './values.ts';
import { PRESENCE } from './writes.ts';

interface Causes {
  /** The versions that the picked one builds on, and that the target has not seen. */
  needs: number[];
  /** Whether the conflict involves an edit of the target's that the picked version has not seen. */
  hasOwnEdit: boolean;
}

export function causesOf(conflict: Conflict, { models, tips, provenance }: ReplayContext): Causes {
  const parent = provenance.history.parentOf(tips.ours);
  const values = valuesBehind(conflict, models, provenance);
  const unseen = (at: number, by: number) =>
    values.flatMap((value) => {
      const { origin } = value.sourceAt(at);
      return value.hasSeen(by, origin) ? [] : origin;
    });
  return { needs: unique(unseen(parent, tips.theirs)), hasOwnEdit: unseen(tips.theirs, parent).length > 0 };
}

/** The values that bear on a conflict, and in which the target differs from the picked version's parent. */
function valuesBehind(conflict: Conflict, { base, ours, theirs }: Models, provenance: Provenance): ValueHistory[] {
  const { kind, object, property, choices } = conflict;
  const core = new Set(objectsAffectedBy(conflict));
  const addedOrGone = [...choices.ours.effects, ...choices.theirs.effects].filter(({ action }) => action !== 'changes');
  const subjects = new Set(
    [object, ...addedOrGone.flatMap((each) => [each.object, ...(each.contents ?? [])])].map(({ id }) => id),
  );
  const isAboutOne = (fact: Fact | undefined) =>
    (fact?.property === OWNER ? [String(fact.value)] : (fact?.targets ?? [])).some((id) => subjects.has(id));
  // A setting may have been in another list before, and a child may have left a parent that is deleted.
  const users = [base, theirs].flatMap((model) => [
    ...(kind === 'property' ? usersOf(model, [object.id]) : []),
    ...(kind === 'deletion' ? model.nestedIn(object.id).map(({ id }) => id) : []),
  ]);
  return unique([...core, ...users]).flatMap((id) => {
    const [was, our, their] = [base, ours, theirs].map((model) => model.object(id));
    const isPrivilegeContainer = provenance.purposeOf(id) !== undefined;
    const isOfProperty = ({ key }: Value) => propertyOf(key) === property?.property;
    const bearsOnIt = (value: Value) => {
      const refersToOne = [was, their].some((each) => isAboutOne(each?.facts.get(value.fact ?? '')));
      if (kind === 'deletion') return refersToOne || (!our && core.has(id));
      if (kind !== 'property') return true;
      if (id !== object.id) return refersToOne && (core.has(id) || isOfProperty(value));
      // A list or a group may be in conflict over another of its values than the one that the pick changes.
      return !sameValue(value, was, our) || isOfProperty(value) || !property;
    };
    const differing = valuesDiffering(was, their).filter(
      (value) => (was && their) || (isPrivilegeContainer && isEntry(value)),
    );
    const isInOne = !was !== !their && !isPrivilegeContainer && core.has(id);
    const keys = [...(isInOne ? [PRESENCE] : []), ...differing.filter(bearsOnIt).map(({ key }) => key)];
    return keys.map((key) => provenance.of(id, key));
  });
}
