import { isError } from '../check/check.ts';
import { type PublishPlan, reportOf } from '../checkout/publish.ts';
import { compare } from '../diff/changes.ts';
import { deltasBetween } from '../diff/deltas.ts';
import { planMerge } from '../merge/plan.ts';
import type { Repository } from '../model/repository.ts';
import { type Step, type StepOptions, savedAfter } from './step.ts';
import { followIds, inTermsOf, type Twins, twinsIn } from './twins.ts';

export interface CarryOptions extends StepOptions {
  /** Those that earlier merges between the two sides have found. */
  twins?: readonly Twins[];
}

export interface CarryPlan extends Pick<PublishPlan, 'report' | 'files'> {
  /** Those that this one has found. */
  twins: Twins[];
}

/**
 * Takes a step on a branch's newest version. A revert is the step back from a version, a pick the step to one, and a
 * merge the step from what two branches have in common.
 */
export function planCarry(given: Step, head: Repository, { twins = [], ...options }: CarryOptions): CarryPlan {
  const step = inTermsOf(head, given, twins);
  const { from, to, paths } = step;
  const deltas = deltasBetween(from, to, paths);
  const plan = planMerge({ ...options, original: from, ours: to, theirs: head, deltas });
  // The step may lead to an error that the master had there. Only one that it never had stops it.
  const report = reportOf(plan.status === 'merged' ? { ...plan, findings: plan.emergent } : plan);
  if (plan.status !== 'merged' || plan.emergent.some(isError)) return { report, twins: [] };
  const saved = savedAfter(plan.result, step);
  const followed = followIds(head.with(saved), head, given, twins);
  const files = new Map([...saved, ...followed]);
  const changes = followed.size > 0 ? compare(head, head.with(files), [...files.keys()]) : report.changes;
  const added = deltas.flatMap(({ id, before }) => (before ? [] : id));
  return { report: { ...report, changes }, files, twins: twinsIn(plan.result, step, added) };
}
