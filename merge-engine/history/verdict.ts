/** Decides whose value stands in a branch merge, where history tells more than the common ancestor does. */
import type { Side } from '../merge/three-way.ts';
import type { History, Source, ValueHistory } from './provenance.ts';
import type { Value } from './values.ts';
import { type Holder, IMPORT } from './writes.ts';

/** The versions that meet in a branch merge. */
export interface MergeHeads extends Record<Side, number> {
  /** The nearest common ancestors, oldest first. There are several after criss-cross merges. */
  bases: readonly number[];
  /** The objects to which the source has written since the newest of the `bases`. */
  written: Holder[];
  /** For each side, the picks and merges with decisions that only it has. */
  decidedApart: Record<Side, readonly number[]>;
}

export type Verdict =
  /** The common ancestor is the original. */
  | { kind: 'plain' }
  /** The version `by` made this side's value on top of the other's, or kept it against that. */
  | { kind: 'newer'; side: Side; by: number }
  /** Both sides have seen the value of the version `since`, so that is their original. */
  | { kind: 'shared'; since: number }
  /** A person must say. */
  | { kind: 'disputed' };

/** A value on which the sides differ. Without `value`, they differ on whether the object is there. */
export interface Difference {
  id: string;
  value?: Value;
  verdict: Verdict;
}

const PLAIN: Verdict = { kind: 'plain' };
const DISPUTED: Verdict = { kind: 'disputed' };

/** The verdict on a value that differs. `isAsAt` says whether a side's value equals that of an earlier version. */
export function verdictOn(
  value: ValueHistory,
  tips: MergeHeads,
  history: History,
  isAsAt: (side: Side, version: number) => boolean,
): Verdict {
  const isFromBase = (side: Side) =>
    tips.bases.every((base) => value.sourceAt(base).origin === value.sourceAt(tips[side]).origin);
  if (isFromBase('ours')) return PLAIN;
  // A merge that brings a write and its undoing changes nothing, yet it brings the newer write to the value.
  const sourceOf = (side: Side): Source => {
    const source = value.sourceAt(tips[side]);
    const isLater = (origin: number) =>
      origin > source.origin && history.isAncestor(origin, tips[side]) && value.hasSeen(origin, source.origin);
    const origin = value.origins.find((each) => isLater(each) && isAsAt(side, each));
    return origin === undefined || value.isRepeated(source) ? source : { origin, version: origin };
  };
  const [ours, theirs] = [sourceOf('ours'), sourceOf('theirs')];
  if (ours.origin === theirs.origin) return PLAIN;
  const newer = (side: Side, by: number): Verdict => ({ kind: 'newer', side, by });

  // To revert a pick takes a change off one branch. It says nothing of the branch that the change came from.
  if (history.undoesPick(ours.origin) && !isFromBase('theirs') && !value.hasSeen(tips.theirs, ours.origin))
    return tips.bases.every((base) => isAsAt('ours', base)) ? newer('theirs', theirs.origin) : DISPUTED;

  // What a pick adapted gives way to the value that it was adapted from.
  if (value.isAdaptation(ours.origin) && !isFromBase('theirs') && value.hasSeen(tips.ours, theirs.origin))
    return newer('theirs', theirs.origin);
  if (
    value.isAdaptation(theirs.origin) &&
    !value.hasSeen(tips.ours, theirs.origin) &&
    value.hasSeen(tips.theirs, ours.origin)
  )
    return value.hasSeen(history.parentOf(theirs.origin), ours.origin) ? DISPUTED : newer('ours', ours.origin);

  const isNewTo = (tip: number, source: Source) => value.isRepeated(source) && !history.isAncestor(source.version, tip);
  const haveSeenTheirs = value.hasSeen(tips.ours, theirs.origin) && !isNewTo(tips.ours, theirs);
  if (!value.hasSeen(tips.theirs, ours.origin)) {
    if (!haveSeenTheirs) return lastShared(value, tips);
    return value.pickLeavingOut(tips.theirs, ours.origin, 'undecided') ? DISPUTED : newer('ours', ours.origin);
  }
  // The target has had our value, or has decided against it. So it never comes unasked.
  if (history.undoesPick(theirs.origin) || isNewTo(tips.theirs, ours)) return DISPUTED;
  const by = haveSeenTheirs ? value.pickLeavingOut(tips.theirs, ours.origin, 'rejected') : theirs.origin;
  return by === undefined ? DISPUTED : newer('theirs', by);
}

/** The verdict where each side has a write that the other has not seen: the newest that both saw is the original. */
function lastShared(value: ValueHistory, { ours, theirs, bases }: MergeHeads): Verdict {
  const base = bases.at(-1) ?? IMPORT;
  const [since, ...older] = value.origins.filter(
    (origin) => value.hasSeen(ours, origin) && value.hasSeen(theirs, origin) && !value.hasSeen(base, origin),
  );
  if (since === undefined) return PLAIN;
  const isOnTop = [...older, value.sourceAt(base).origin].every((origin) => value.hasSeen(since, origin));
  return isOnTop ? { kind: 'shared', since } : DISPUTED;
}
