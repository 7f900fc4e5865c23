import { restrictionsRemovedBetween } from '../access/comparison.ts';
import { type Gain, gainsFrom } from '../access/gain.ts';
import {
  type Finding,
  newViolations,
  sortFindings,
  toFinding,
  type Violation,
  violationsNotIn,
} from '../check/check.ts';
import { RULES } from '../check/rules.ts';
import { scopeOf } from '../check/scope.ts';
import { compareText, unique, uniqueBy } from '../collections.ts';
import { type Delta, deltasOf } from '../diff/deltas.ts';
import { describeProperty } from '../diff/describe.ts';
import { MudError } from '../errors.ts';
import { Draft } from '../model/draft.ts';
import { type Model, pathOf } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import { followSourceColumns } from './combine/alias-columns.ts';
import { combine } from './combine/combine.ts';
import { applyDerivedEdits } from './combine/derived-edits.ts';
import { settleMinorDisputes } from './combine/disputed-values.ts';
import { withdrawFollowedEdits } from './combine/followed-edits.ts';
import { dropHiddenEntries } from './combine/hidden-entries.ts';
import { keepFolderParents, lostParentFinding } from './combine/nested-folders.ts';
import { dropProjectEntries } from './combine/project-entries.ts';
import type { Choice, Conflict, DecidedConflict, Decision, FoundConflict } from './conflict.ts';
import { accessConflicts } from './conflicts/access.ts';
import { circleConflicts } from './conflicts/circle.ts';
import { deletionConflicts, followsDeletion } from './conflicts/deletion.ts';
import { type Disputed, openDisputes } from './conflicts/disputed.ts';
import { inconsistentConflicts } from './conflicts/inconsistent.ts';
import { lookupConflicts } from './conflicts/lookup.ts';
import { nameConflicts } from './conflicts/name.ts';
import { pairConflicts } from './conflicts/pairs.ts';
import { propertyConflicts } from './conflicts/property.ts';
import { settingConflicts } from './conflicts/setting.ts';
import { applyChoice } from './decide/decide.ts';
import { matchPrivilegeContainers } from './match/privilege-containers.ts';
import { type Twins, unifyTwins } from './match/twins.ts';
import { conflictIdOf, toConflict } from './report/report.ts';
import { historyOf, type Sides } from './sides.ts';
import type { Side } from './three-way.ts';

export interface PlanInput {
  original: Model;
  ours: Repository;
  theirs: Repository;
  /** The differences between `original` and `ours`. */
  deltas: Delta[];
  /** If `original` is a subset: the whole that it was cut from, and which objects of `theirs` lie outside it. */
  subset?: { whole: Repository; isOutside(id: string): boolean; isAdministrator: boolean } | undefined;
  disputed?: readonly Disputed[] | undefined;
  step?: Sides['step'];
  lastWith?: Sides['lastWith'] | undefined;
  lastNamed?: Sides['lastNamed'] | undefined;
  decisions?: readonly Decision[] | undefined;
  /** The side that wins each conflict that `decisions` leaves open. */
  prefer?: Side | undefined;
}

/** A project's entry, or one that the subset hid, which was dropped because its object or project was deleted. */
export interface Unlisted {
  object: ObjectRef;
  from: ObjectRef;
  list: string;
}

export type Plan =
  | { status: 'conflicts'; conflicts: Conflict[]; decided: DecidedConflict[] }
  | {
      status: 'merged';
      /** Theirs, with our changes. */
      result: Draft<Repository>;
      decided: DecidedConflict[];
      /** The objects that we added, by the ids that they have in the result. */
      created: string[];
      /** The objects that both sides added alike: our id, then theirs. */
      twins: Twins[];
      /** The problems that the result has and theirs had not. */
      findings: Finding[];
      /** The `findings` that ours did not have either. */
      emergent: Finding[];
      unlisted: Unlisted[];
      /** The access that the result gives and theirs did not. */
      gains: Gain[];
    };

/** A limit that only a defect reaches: a decision can raise more conflicts, but each round brings the sides closer. */
const MOST_ROUNDS = 100;

/** Plans a merge in rounds: combines the sides, finds the conflicts, applies the known decisions, and repeats. */
export function planMerge(input: PlanInput): Plan {
  const { original, subset } = input;
  // Theirs most likely has an object where the original has it, and looking there first spares a search.
  for (const { id, before } of input.deltas) if (before) input.theirs.file(pathOf(original, id) ?? '');
  const [ours, theirs] = [new Draft(input.ours), new Draft(input.theirs)];
  const given = { ours: input.ours, theirs: input.theirs };
  const matched = new Draft(original);
  const baselines = { original: matched, whole: subset ? new Draft(subset.whole) : matched };
  matchPrivilegeContainers({ ...baselines, ours, theirs }, input.deltas);
  // A privilege container that we deleted may have the id of theirs by now.
  const changed = [...input.deltas.map(({ id }) => id), ...matched.touched];
  const sides: Sides = {
    ...baselines,
    ours,
    theirs,
    given,
    step: input.step,
    isOutside: subset?.isOutside ?? (() => false),
    lastWith: input.lastWith ?? (() => undefined),
    lastNamed: input.lastNamed ?? (() => undefined),
  };
  const decided: DecidedConflict[] = [];
  const twins: Twins[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    twins.push(...unifyTwins(sides, changed));
    const { found, ...outcome } = mergeRound(sides, changed, theirs, decided, input.disputed);
    if (found.length === 0) {
      const isCreated = (id: string) => !matched.outline(id) && ours.outline(id) && outcome.result.outline(id);
      return {
        status: 'merged',
        decided,
        created: unique([...changed, ...ours.touched]).filter(isCreated),
        twins,
        gains: gainsIn(sides, outcome.result),
        ...outcome,
      };
    }
    const reports = uniqueBy(
      found.map((each) => ({ found: each, conflict: toConflict(sides, each) })),
      ({ conflict }) => conflict.id,
    );
    const sortKey = ({ object, id }: Conflict) => `${object.name} ${id}`;
    reports.sort((one, other) => compareText(sortKey(one.conflict), sortKey(other.conflict)));
    const before = decided.length;
    for (const { found, conflict } of reports) {
      const choice = choiceFor(conflict, input, decided);
      if (!choice) continue;
      applyChoice(sides, found, conflict.id, choice);
      decided.push({ ...conflict, choice });
    }
    if (decided.length === before)
      return { status: 'conflicts', conflicts: reports.map(({ conflict }) => conflict), decided };
  }
  throw new MudError(
    'failed/endless-conflicts',
    'The decisions keep leading to further conflicts.',
    'Decide some of them for the other side.',
  );
}

/** Combines the sides once. Returns the result, and the conflicts of the first stage that finds any. */
function mergeRound(
  input: Sides,
  changed: string[],
  master: Draft<Repository>,
  decided: DecidedConflict[],
  disputed: readonly Disputed[] = [],
) {
  // Which edits are withdrawn depends on others that a decision may take back, so each round works on copies.
  const theirs = master.copy();
  const sides = { ...input, ours: input.ours.copy(), theirs };
  const ourChanges = () => deltasOf([...changed, ...sides.ours.touched], sides.original, sides.ours);
  const asked = settleMinorDisputes(sides, disputed);
  const given = ourChanges();
  const dropped = [...dropHiddenEntries(sides, given), ...dropProjectEntries(sides, given)];
  withdrawFollowedEdits(sides, given);
  const deltas = ourChanges();
  const combined = combine(sides, deltas, theirs);
  const { result } = combined;
  followSourceColumns(sides, result);
  const lostParents = keepFolderParents(sides, result, deltas);
  const disputes = openDisputes(sides, asked);
  const conflictingFacts = [...combined.conflictingFacts, ...disputes.facts];
  const found = [
    ...propertyConflicts(
      sides,
      conflictingFacts.filter((conflictingFact) => !followsDeletion(sides, conflictingFact)),
    ),
    ...settingConflicts(sides, deltas, disputes.settings),
    ...deletionConflicts(sides, { ...combined, conflictingFacts }, disputes.objects, lostParents),
    ...nameConflicts(sides, result),
    ...circleConflicts(sides, result),
  ];
  const unlisted = dropped.map(({ holder, fact }) => ({
    object: refTo(fact.targets[0] ?? '', sides.given.theirs, sides.given.ours),
    from: refTo(holder, sides.given.theirs, sides.given.ours),
    list: describeProperty(fact, sides.given.theirs).label,
  }));
  if (found.length === 0) found.push(...pairConflicts(sides, result));
  if (found.length === 0) found.push(...lookupConflicts(sides, result));
  if (found.length > 0) return { found, result, unlisted, findings: [], emergent: [] };
  applyDerivedEdits(sides, result);
  const scope = scopeOf(result.touched, sides.given.theirs, result);
  const introduced = newViolations(result, sides.given.theirs, scope, RULES);
  const emergent = violationsNotIn(sides.given.ours, introduced);
  const nestingFindings = lostParents.map((lost) => lostParentFinding(lost, result));
  const described = (violations: Violation[]) =>
    sortFindings([...violations.map((violation) => toFinding(violation, result)), ...nestingFindings]);
  // A warning that a decision has caused on one side is no new conflict, unless it breaks a chain of levels.
  const unforeseen = new Set(violationsNotIn(input.ours, violationsNotIn(input.theirs, emergent)));
  const unsettled = emergent
    .filter(({ rule }) => rule.dependsOn)
    .filter(
      (violation) => violation.severity === 'error' || violation.rule.dependsOn?.chain || unforeseen.has(violation),
    );
  // What a decision did not mend stays a finding, which stops a publish all the same.
  const isUndecided = (found: FoundConflict) => !decided.some(({ id }) => id === conflictIdOf(sides, found));
  return {
    found: [
      ...inconsistentConflicts(sides, result, unsettled).filter(isUndecided),
      ...accessConflicts(input, result, deltas, decided.flatMap(gainsAcceptedBy)),
    ],
    result,
    unlisted,
    findings: described(introduced),
    emergent: described(emergent),
  };
}

function gainsAcceptedBy({ choice, choices }: DecidedConflict): Gain[] {
  return ('take' in choice && choices[choice.take].gains) || [];
}

function gainsIn(sides: Sides, result: Draft): Gain[] {
  const deltas = deltasOf(result.touched, result.start, result);
  return gainsFrom(
    restrictionsRemovedBetween(result.start, result, deltas, historyOf(sides, 'theirs')),
    result,
    result.start,
  );
}

/** The stored or preferred choice for a conflict. A stored decision is used only once. */
function choiceFor(
  conflict: Conflict,
  { decisions = [], prefer, subset }: PlanInput,
  decided: DecidedConflict[],
): Choice | undefined {
  const { id, fingerprint, choices } = conflict;
  const isThis = (other: Pick<Decision, 'id' | 'fingerprint'>) => other.id === id && other.fingerprint === fingerprint;
  const isAllowed = ({ choice, byAdministrator }: Decision) =>
    !('take' in choice) || choices[choice.take].outside.length === 0 || byAdministrator || subset?.isAdministrator;
  const remembered = decided.some(isThis) ? undefined : decisions.find((each) => isThis(each) && isAllowed(each));
  return remembered?.choice ?? (prefer && { take: prefer });
}
