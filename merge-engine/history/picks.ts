/** Several picks as one version. Each is planned on the result of those before it, as if they were versions already. */
import { checkEdits, type Finding } from '../check/check.ts';
import { groupBy, uniqueBy } from '../collections.ts';
import { describeDeltas } from '../diff/changes.ts';
import { deltasBetween } from '../diff/deltas.ts';
import { breakFinding } from '../effects/break.ts';
import { effectsOf } from '../effects/effects.ts';
import type { MergeReport } from '../merge/report/merge-report.ts';
import type { ObjectRef } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import type { History } from './provenance.ts';
import { planReplay, type ReplayOptions, type ReplayPlan } from './replay.ts';
import { filesDiffering, type VersionPair } from './version-pair.ts';
import { PRESENCE, type Write } from './writes.ts';

/** The number that stands for the version being made. It is later than any other. */
const PENDING = Number.MAX_SAFE_INTEGER;

/** A version to pick, and the pair that leads to it from its first parent. */
interface Picked {
  version: number;
  pair: VersionPair;
}

/** A pick that has been planned, and the branch before it. */
interface Step extends Required<ReplayPlan> {
  before: Repository;
}

/** Plans picks, oldest first, onto the version `head`. `stoppedAt` is the one with conflicts or errors, if any. */
export function planPicks(
  picks: readonly Picked[],
  head: number,
  history: History,
  options: ReplayOptions,
): ReplayPlan & { stoppedAt?: number } {
  const steps: Step[] = [];
  let [current, writes]: [Repository, Write[]] = [history.at(head), []];
  for (const { version, pair } of picks) {
    const pending = historyWith(history, { parent: head, repository: current, writes, steps });
    const plan = planReplay({ kind: 'pick', ours: version, theirs: PENDING, pair }, pending, {
      ...options,
      ...lookupsAfter(steps, current, options),
      step: version,
    });
    const { files, record, report, needs } = plan;
    if (!files || !record) {
      const decisions = [...decisionsOf(steps), ...report.decisions];
      return { report: { ...report, decisions }, needs: neededBy([...steps, plan], picks), stoppedAt: version };
    }
    steps.push({ files, record, report, needs, before: current });
    [current, writes] = [current.with(files), followedBy(writes, record.writes)];
  }
  const paths = steps.flatMap(({ files }) => [...files.keys()]);
  const files = filesDiffering(history.at(head), current, paths);
  const rejected = steps.flatMap(({ record }) => record?.rejected ?? []);
  return {
    report: reportOfAll(steps, { from: history.at(head), to: current, paths: [...files.keys()] }, options),
    needs: neededBy(steps, picks),
    files,
    record: { writes, rejected, twins: twinsOf(steps) },
  };
}

function decisionsOf(steps: readonly Step[]) {
  return steps.flatMap(({ report }) => report.decisions);
}

function twinsOf(steps: readonly Step[]) {
  return steps.flatMap(({ record }) => record?.twins ?? []);
}

function neededBy(plans: readonly ReplayPlan[], picks: readonly Picked[]): number[] {
  const needs = new Set(plans.flatMap((plan) => plan.needs));
  for (const { version } of picks) needs.delete(version);
  return [...needs].sort((one, other) => one - other);
}

interface Pending {
  parent: number;
  repository: Repository;
  writes: readonly Write[];
  steps: readonly Step[];
}

/** A history that also has the version being made, as far as it is planned. */
function historyWith(history: History, { parent, repository, writes, steps }: Pending): History {
  const orPending = (relation: History['isAncestor']) => (version: number, of: number) =>
    version === PENDING ? of === PENDING : relation(version, of === PENDING ? parent : of);
  const recorded = writes.map((write) => ({ ...write, version: PENDING, origin: write.origin ?? PENDING }));
  const [byObject, byPurpose] = [
    groupBy(recorded, ({ object }) => object),
    groupBy(recorded, ({ purpose }) => purpose),
  ];
  return {
    at: (version) => (version === PENDING ? repository : history.at(version)),
    parentOf: (version) => (version === PENDING ? parent : history.parentOf(version)),
    isAncestor: orPending(history.isAncestor),
    isOnBranch: orPending(history.isOnBranch),
    undoesPick: (version) => version !== PENDING && history.undoesPick(version),
    decisionsIn: (version) => (version === PENDING ? decisionsOf(steps) : history.decisionsIn(version)),
    writesTo: (holder) => [...history.writesTo(holder), ...(byObject.get(holder) ?? byPurpose.get(holder) ?? [])],
    twins: () => [...history.twins(), ...twinsOf(steps)],
  };
}

/** The lookups of deleted objects, which also know of those that the earlier picks have deleted. */
function lookupsAfter(steps: readonly Step[], current: Repository, { lastWith, lastNamed }: ReplayOptions) {
  const deletes = ({ report }: Step, { type, name }: ObjectRef) =>
    report.changes.some(
      ({ kind, object }) =>
        kind === 'deleted' && object.type === type && object.name.toLowerCase() === name.toLowerCase(),
    );
  return {
    lastWith: (id: string) =>
      current.outline(id) ? undefined : (steps.findLast(({ before }) => before.outline(id))?.before ?? lastWith?.(id)),
    lastNamed: (object: ObjectRef) => steps.findLast((step) => deletes(step, object))?.before ?? lastNamed?.(object),
  };
}

/** Joins the writes of two picks. A value has one applied write in a version, so the branch has only had the earlier. */
function followedBy(earlier: readonly Write[], later: readonly Write[]): Write[] {
  const keyOf = ({ object, purpose }: Write, key: string) => `${purpose ?? object} ${key}`;
  const applied = new Set(later.flatMap((write) => (write.outcome === 'applied' ? keyOf(write, write.key) : [])));
  const isReplaced = (write: Write) =>
    applied.has(keyOf(write, write.key)) || (!write.purpose && applied.has(keyOf(write, PRESENCE)));
  const kept = earlier.flatMap((write): Write[] => {
    if (!isReplaced(write) || (write.outcome !== 'applied' && write.outcome !== 'adapted')) return [write];
    return write.origin === undefined ? [] : [{ ...write, outcome: 'alike' }];
  });
  return [...kept, ...later];
}

/** The report of all the picks together. What one brings and a later one takes back is not in it. */
function reportOfAll(
  steps: readonly Step[],
  { from, to, paths }: VersionPair,
  { catalog }: ReplayOptions,
): MergeReport {
  const deltas = deltasBetween(from, to, paths);
  const added = new Set(deltas.flatMap(({ id, before }) => (before ? [] : id)));
  const knownGains = steps.flatMap(({ report }) => report.gains.filter(({ object }) => added.has(object.id)));
  const found = effectsOf(deltas, from, to, { catalog, knownGains });
  const keyOf = ({ rule, object }: Finding) => `${rule} ${object.id}`;
  const edited = deltas.map(({ id }) => id);
  const lasting = new Set(checkEdits(from, to, edited).map(keyOf));
  const warnings = steps.flatMap(({ report }) => report.findings).filter((finding) => lasting.has(keyOf(finding)));
  return {
    conflicts: [],
    decisions: decisionsOf(steps),
    changes: describeDeltas(deltas, from, to),
    findings: [...uniqueBy(warnings, keyOf), ...found.effects.breaks.map(breakFinding)],
    withheld: [],
    unlisted: steps.flatMap(({ report }) => report.unlisted),
    gains: found.effects.gains,
    ...found,
  };
}
