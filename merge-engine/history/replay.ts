import type { Catalog } from '../catalog/item.ts';
import { isError } from '../check/check.ts';
import { unique } from '../collections.ts';
import type { Change } from '../diff/changes.ts';
import { deltasOf } from '../diff/deltas.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Twins } from '../merge/match/twins.ts';
import { type PlanInput, planMerge } from '../merge/plan.ts';
import { type MergeReport, reportOf, reportWithEffects } from '../merge/report/merge-report.ts';
import { Draft } from '../model/draft.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { replaceIds } from '../model/retarget.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';
import { originalOfMerge } from './merge-original.ts';
import { causesOf } from './missing-versions.ts';
import { Original } from './original.ts';
import { outcomesOf } from './outcomes.ts';
import { originalOfPick } from './pick-original.ts';
import { type History, Provenance, purposeOf } from './provenance.ts';
import type { Replay, ReplayContext } from './replay-input.ts';
import { type Translated, translate } from './translate.ts';
import { rewordForHistory } from './wording.ts';
import { PRESENCE, type Write } from './writes.ts';

export type ReplayOptions = Pick<PlanInput, 'decisions' | 'prefer' | 'step' | 'lastWith' | 'lastNamed'> & {
  catalog?: Catalog | undefined;
};

export interface ReplayPlan {
  report: MergeReport;
  /** The earlier versions that a pick's conflicts come from, and that the target lacks. */
  needs: number[];
  /** The changed files, or undefined while conflicts or errors stand in the way. */
  files?: FileChanges;
  /** What a pick or a branch merge stores with its version. A revert's writes follow from its changes. */
  record?: { writes: Write[]; rejected: Change[]; twins: Twins[] } | undefined;
}

/** Merges a revert, a pick or a branch into a branch's newest version. */
export function planReplay(replay: Replay, history: History, { catalog, ...options }: ReplayOptions): ReplayPlan {
  const head = history.at(replay.theirs);
  const translated = translate(replay, history);
  const { pair, changed, twins, namesakes, found: earlier } = translated;
  const { from, to, paths } = pair;
  const provenance = new Provenance(history, twins, [head, to, from]);
  const context = { models: { base: from, ours: to, theirs: head }, tips: replay, provenance };
  const { model, disputed } = originalOf(context, translated);
  const deltas = deltasOf([...changed.map(({ id }) => id), ...model.touched], model, to);
  const plan = planMerge({ ...options, original: model, ours: to, theirs: head, deltas, disputed });

  // A replay may bring in an error that its source already had. Only an error that is new to both sides stops it.
  const own = plan.status === 'merged' ? { ...plan, findings: plan.emergent } : plan;
  const isWhole = own.status === 'merged' && !own.findings.some(isError) && options.step === undefined;
  const plain = isWhole ? reportWithEffects(own, { catalog }) : reportOf(own);
  const wasNeverHad = (id: string) => !head.outline(id) && !provenance.of(id, PRESENCE).wasApplied(replay.theirs);
  const reworded = <Found extends Conflict>(conflict: Found) =>
    rewordForHistory(conflict, { disputed, namesakes, wasNeverHad });
  const report = { ...plain, conflicts: plain.conflicts.map(reworded), decisions: plain.decisions.map(reworded) };
  const asked = replay.kind === 'pick' ? [...plain.conflicts, ...plain.decisions] : [];
  const causes = asked.map((each) => causesOf(each, context));
  const needs = unique(causes.flatMap((each) => each.needs)).sort((one, other) => one - other);
  if (plan.status !== 'merged' || plan.emergent.some(isError)) return { report, needs };
  const files = save(plan.result, to, commentEdits(from, to, paths, { isSaved: false }));
  if (replay.kind === 'revert') return { report, needs, files };

  const { result, decided } = plan;
  const found = new Map(plan.twins.filter(([, their]) => result.outline(their)));
  const ours = new Draft(to);
  replaceIds(ours, found);
  const ids = [...deltas.map(({ id }) => found.get(id) ?? id), ...disputed.map(({ id }) => id), ...result.touched];
  const merged = { model, disputed, ours, theirs: head, result, ids, decided, tips: replay, kind: replay.kind };
  const matched = earlier.map(([, their]) => their);
  const isIncomplete = needs.length > 0 || causes.some(({ hasOwnEdit }) => !hasOwnEdit);
  const inResult = new Provenance(history, [...twins, ...found], [result, head, ours, from]);
  const outcomes = outcomesOf({ ...merged, matched, isIncomplete }, inResult);
  // Privilege containers are matched by their purpose each time.
  const lasting = [...earlier, ...found].filter(([, their]) => purposeOf(head, their) === undefined);
  return { report, needs, files, record: { ...outcomes, twins: lasting } };
}

function originalOf(context: ReplayContext<Replay>, translated: Translated): Original {
  const { models, tips } = context;
  if (tips.kind === 'pick') return originalOfPick(context, translated);
  return tips.kind === 'merge' ? originalOfMerge({ ...context, tips }) : new Original(models);
}
