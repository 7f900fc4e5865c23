import { isError } from '../check/check.ts';
import { unique } from '../collections.ts';
import type { Change } from '../diff/changes.ts';
import { deltasOf } from '../diff/deltas.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Twins } from '../merge/match/twins.ts';
import { planMerge } from '../merge/plan.ts';
import { type MergeReport, reportOf } from '../merge/report/merge-report.ts';
import type { Side } from '../merge/three-way.ts';
import { Draft } from '../model/draft.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import type { Model } from '../model/model.ts';
import { replaceIds } from '../model/retarget.ts';
import { originalOfMerge } from './merge-original.ts';
import { causesOf } from './needs.ts';
import { type Models, Original } from './original.ts';
import { outcomesOf } from './outcomes.ts';
import { originalOfPick } from './pick-original.ts';
import { type History, Provenance, purposeOf } from './provenance.ts';
import { type Translated, translate } from './translate.ts';
import type { MergeHeads } from './verdict.ts';
import { type ReplayOptions, savedAfter, type VersionPair } from './version-pair.ts';
import { inWordsOfHistory } from './wording.ts';
import { type Holder, PRESENCE, type Write } from './writes.ts';

/**
 * What is carried onto the version `theirs`. A revert is the step back from a version, a pick the step to the version
 * `ours`, and a branch merge the step to it from the newest common ancestor, since which the source has written
 * to the objects in `written`.
 */
export type Replay = { step: VersionPair } & Record<Side, number> &
  ({ kind: 'revert' | 'pick' } | ({ kind: 'merge'; written: Holder[] } & MergeHeads));

export interface ReplayPlan {
  report: MergeReport;
  /** The earlier versions that a pick's conflicts come from, and that the target lacks. */
  needs: number[];
  /** Undefined while conflicts or errors stand in the way. */
  files?: FileChanges;
  /** For a pick or a branch merge. A revert's writes are its own. */
  record?: { writes: Write[]; rejected: Change[]; twins: Twins[] } | undefined;
}

/** Merges a revert, a pick or a branch into a branch's newest version. */
export function planReplay(carry: Replay, history: History, options: ReplayOptions): ReplayPlan {
  const head = history.at(carry.theirs);
  const translated = translate(carry, history);
  const { step, changed, twins, namesakes, found: earlier } = translated;
  const { from, to } = step;
  const models = { base: from, ours: to, theirs: head };
  const provenance = new Provenance(history, twins, [head, to, from]);
  const { model, disputed } = originalOf(carry, models, translated, provenance);
  const deltas = deltasOf([...changed.map(({ id }) => id), ...model.touched], model, to);
  const plan = planMerge({ ...options, original: model, ours: to, theirs: head, deltas, disputed });

  // The step may lead to an error that the master had there. Only one that it never had stops it.
  const told = reportOf(plan.status === 'merged' ? { ...plan, findings: plan.emergent } : plan);
  const wasNeverHad = (id: string) => !head.outline(id) && !provenance.of(id, PRESENCE).wasApplied(carry.theirs);
  const worded = <Found extends Conflict>(conflict: Found) =>
    inWordsOfHistory(conflict, { disputed, namesakes, wasNeverHad });
  const report = { ...told, conflicts: told.conflicts.map(worded), decisions: told.decisions.map(worded) };
  const asked = carry.kind === 'pick' ? [...told.conflicts, ...told.decisions] : [];
  const causes = asked.map((each) => causesOf(each, models, carry, provenance));
  const needs = unique(causes.flatMap((each) => each.needs)).sort((one, other) => one - other);
  if (plan.status !== 'merged' || plan.emergent.some(isError)) return { report, needs };
  const files = savedAfter(plan.result, step);
  if (carry.kind === 'revert') return { report, needs, files };

  const { result, decided } = plan;
  const found = new Map(plan.twins.filter(([, their]) => result.outline(their)));
  const ours = withIds(to, found);
  const ids = [...deltas.map(({ id }) => found.get(id) ?? id), ...disputed.map(({ id }) => id), ...result.touched];
  const merged = { model, disputed, ours, theirs: head, result, ids, decided, tips: carry, kind: carry.kind };
  const matched = earlier.map(([, their]) => their);
  const isIncomplete = needs.length > 0 || causes.some(({ hasOwnEdit }) => !hasOwnEdit);
  const inResult = new Provenance(history, [...twins, ...found], [result, head, ours, from]);
  const outcomes = outcomesOf({ ...merged, matched, isIncomplete }, inResult);
  // Privilege containers are matched by their purpose each time.
  const lasting = [...earlier, ...found].filter(([, their]) => purposeOf(head, their) === undefined);
  return { report, needs, files, record: { ...outcomes, twins: lasting } };
}

function originalOf(carry: Replay, models: Models, translated: Translated, provenance: Provenance): Original {
  if (carry.kind === 'pick') return originalOfPick(models, carry, translated, provenance);
  if (carry.kind !== 'merge') return new Original(models);
  return originalOfMerge(models, carry, carry.written, provenance);
}

function withIds(model: Model, ids: ReadonlyMap<string, string>): Model {
  const draft = new Draft(model);
  replaceIds(draft, ids);
  return draft;
}
