/** Builds a branch merge's original: the common ancestor, with each value that the sides have since come to share. */
import { unique } from '../collections.ts';
import { opposite, SIDES, type Side } from '../merge/three-way.ts';
import { disputeOpposed } from './opposed-decisions.ts';
import { Original } from './original.ts';
import type { ReplayContext } from './replay-input.ts';
import { isEntry, sameValue, type Value, valuesDiffering } from './values.ts';
import { type Difference, type MergeHeads, type Verdict, verdictOn } from './verdict.ts';
import { IMPORT, PRESENCE } from './writes.ts';

interface Merge extends ReplayContext<MergeHeads> {
  original: Original;
}

export function originalOfMerge(context: ReplayContext<MergeHeads>): Original {
  const { models, tips, provenance } = context;
  const merge = { ...context, original: new Original(models) };
  const written = unique(tips.written.flatMap((holder) => provenance.idsFor(holder)));
  const differences = disputeOpposed(
    written.flatMap((id) => differencesIn(merge, id)),
    tips,
    provenance,
  );
  // A privilege container can only come into the original once its role is there.
  for (const { id, value, verdict } of differences) if (!value) settlePresence(merge, id, verdict);
  for (const id of written) takeShared(merge, id);
  for (const { id, value, verdict } of differences) if (value) settleValue(merge, id, value, verdict);
  for (const id of written) merge.original.matchOperands(id);
  return merge.original.matchListings();
}

function differencesIn({ models, tips, provenance }: Merge, id: string): Difference[] {
  const [ours, theirs] = SIDES.map((side) => models[side].object(id));
  const judged = (value?: Value): Difference => {
    const isAsAt = (side: Side, version: number) => {
      const [now, then] = [models[side].object(id), provenance.objectAt(version, id)];
      return value ? sameValue(value, now, then) : !now === !then;
    };
    const history = provenance.of(id, value?.key ?? PRESENCE);
    return { id, ...(value && { value }), verdict: verdictOn(history, tips, provenance.history, isAsAt) };
  };
  if (ours && theirs) return valuesDiffering(ours, theirs).map(judged);
  if (provenance.purposeOf(id) === undefined) return ours || theirs ? [judged()] : [];
  // A privilege container that a side lacks is one without entries.
  return valuesDiffering(ours, theirs).filter(isEntry).map(judged);
}

function settlePresence(merge: Merge, id: string, verdict: Verdict): void {
  const { models, provenance, original } = merge;
  const keeper = models.ours.outline(id) ? 'ours' : 'theirs';
  if (verdict.kind === 'plain') return;
  const wasThere =
    verdict.kind === 'shared'
      ? provenance.objectAt(verdict.since, id) !== undefined
      : verdict.kind === 'disputed' || verdict.side !== keeper;
  if (verdict.kind === 'disputed') original.disputed.push({ id });
  if (wasThere === (original.model.outline(id) !== undefined)) return;
  if (wasThere) addAsFirstAdded(merge, id, keeper);
  else original.model.remove(id);
}

function settleValue({ models, provenance, original }: Merge, id: string, value: Value, verdict: Verdict): void {
  // Where both sides added an object without knowing of the other, it has no original.
  if (!original.model.outline(id) && !(isEntry(value) && provenance.purposeOf(id))) return;
  if (verdict.kind === 'disputed') original.dispute(id, value);
  else if (verdict.kind === 'shared') original.set(id, value, provenance.objectAt(verdict.since, id));
  else if (verdict.kind === 'newer') original.set(id, value, models[opposite(verdict.side)].object(id));
}

/**
 * Gives the original the values that both sides have, where one got them from the other. Of an object that one side
 * deleted, it takes the edits which that side has seen: only the others conflict with the deletion.
 */
function takeShared(merge: Merge, id: string): void {
  const { models, tips, provenance, original } = merge;
  const isPrivilegeContainer = provenance.purposeOf(id) !== undefined;
  const holding = SIDES.filter((side) => isPrivilegeContainer || models[side].outline(id));
  const isSeenByOther = (side: Side, key: string) => {
    const history = provenance.of(id, key);
    const { origin } = history.sourceAt(tips[side]);
    // A value that differs from the common ancestor's with no write between them has no known past.
    const isTraced = origin !== history.sourceAt(tips.bases.at(-1) ?? IMPORT).origin;
    return isTraced && history.hasSeen(tips[opposite(side)], origin);
  };
  if (!original.model.outline(id) && !isPrivilegeContainer) {
    const first = holding.length > 1 ? holding.find((side) => isSeenByOther(side, PRESENCE)) : undefined;
    if (!first) return;
    addAsFirstAdded(merge, id, first);
  }
  const objects = holding.map((side) => models[side].object(id));
  const [one] = objects;
  for (const value of valuesDiffering(original.model.object(id), one)) {
    const isAlike = objects.every((other) => sameValue(value, one, other));
    if (
      isAlike &&
      (!isPrivilegeContainer || isEntry(value) || objects.every(Boolean)) &&
      holding.some((side) => isSeenByOther(side, value.key))
    )
      original.set(id, value, one);
  }
}

/** Puts an object into the original as it was first added: to one side's branch, or to the one that it came from. */
function addAsFirstAdded({ models, tips, provenance, original }: Merge, id: string, side: Side): void {
  const { origin } = provenance.of(id, PRESENCE).sourceAt(tips[side]);
  const added = provenance.objectAt(origin, id) ?? models[side].object(id);
  if (added) original.add(added, side);
}
