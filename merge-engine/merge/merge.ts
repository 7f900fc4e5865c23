import type { Gain } from '../access/gain.ts';
import { checkEdits, type Finding, isError } from '../check/check.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { deltasBetween, deltasOf } from '../diff/deltas.ts';
import { withSharedFiles } from '../model/files/snapshot.ts';
import { Repository } from '../model/repository.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';
import type { Conflict, DecidedConflict, Decision } from './conflict.ts';
import { equalizeSides } from './match/equalize.ts';
import { refuseMassDeletion } from './match/mass-deletion.ts';
import { planMerge, type Unlisted } from './plan.ts';
import { SIDES, type Side } from './three-way.ts';

export interface MergeOptions {
  decisions?: readonly Decision[] | undefined;
  /** The side that wins each conflict that `decisions` leaves open. */
  prefer?: Side | undefined;
  /** Whether to match objects by qualified name where their ids differ. The result has the ids of theirs. */
  equalize?: boolean | undefined;
  /** Whether to refuse a side that lacks over half of the original's files, as an incomplete or rebuilt one does. */
  refuseMassDelete?: boolean | undefined;
}

export interface MergeResult {
  /** The merged repository, or undefined while there are conflicts. */
  merged: Repository | undefined;
  conflicts: Conflict[];
  decided: DecidedConflict[];
  /** What the merge changes in theirs. */
  changes: Change[];
  /** The problems that the result has, and neither side had. */
  findings: Finding[];
  /** The errors that one side brought in alone. They are not the merge's, and do not stop it. */
  inherited: Finding[];
  /** The access that the result gives and theirs did not. */
  gains: Gain[];
  /** The new project entries that were dropped because the other side deleted their object or project. */
  unlisted: Unlisted[];
}

/** The three-way merge of whole repositories, object by object. */
export function merge(
  given: Repository,
  ours: Repository,
  theirs: Repository,
  options: MergeOptions = {},
): MergeResult {
  const inputs = options.equalize ? equalizeSides(given, ours, theirs) : { original: given, ours };
  const { original } = inputs;
  const sharingWithOriginal = (side: Repository) => new Repository(withSharedFiles(original.snapshot, side.snapshot));
  const sides = { ours: sharingWithOriginal(inputs.ours), theirs: sharingWithOriginal(theirs) };
  // Reading theirs too refuses a malformed file that the merge would pass on unseen.
  const deltas = { ours: deltasBetween(original, sides.ours), theirs: deltasBetween(original, sides.theirs) };
  for (const side of options.refuseMassDelete ? SIDES : [])
    refuseMassDeletion(original, side, sides[side], deltas[side]);
  const plan = planMerge({
    original,
    ...sides,
    deltas: deltas.ours,
    decisions: options.decisions,
    prefer: options.prefer,
  });
  if (plan.status === 'conflicts') {
    const { conflicts, decided } = plan;
    return { merged: undefined, conflicts, decided, changes: [], findings: [], inherited: [], gains: [], unlisted: [] };
  }
  const { result, decided, emergent, gains, unlisted } = plan;
  const changes = describeDeltas(deltasOf(result.touched, sides.theirs, result), sides.theirs, result);
  const isEmergent = ({ rule, object }: Finding) =>
    emergent.some((other) => other.rule === rule && other.object.id === object.id);
  const edited = [...result.touched, ...deltas.theirs.map(({ id }) => id)];
  const inherited = checkEdits(original, result, edited).filter((finding) => isError(finding) && !isEmergent(finding));
  const merged = sides.theirs.with(save(result, sides.ours, commentEdits(original, sides.ours)));
  return { merged, conflicts: [], decided, changes, findings: emergent, inherited, gains, unlisted };
}
