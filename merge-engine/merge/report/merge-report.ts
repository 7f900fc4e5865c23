import type { Gain } from '../../access/gain.ts';
import type { Finding } from '../../check/check.ts';
import { type Change, describeDeltas } from '../../diff/changes.ts';
import { type Delta, deltasOf } from '../../diff/deltas.ts';
import { breakFinding } from '../../effects/break.ts';
import { breaksBetween } from '../../effects/breaks.ts';
import { type Effects, type EffectsOptions, type EffectsReport, effectsOf } from '../../effects/effects.ts';
import type { ObjectRef } from '../../model/names.ts';
import type { Conflict, DecidedConflict } from '../conflict.ts';
import type { Plan, Unlisted } from '../plan.ts';

type MergedPlan = Extract<Plan, { status: 'merged' }>;

/** What a merge into the master would do, or what stands in its way. */
export interface MergeReport extends Pick<EffectsReport, 'analyses'> {
  conflicts: Conflict[];
  decisions: DecidedConflict[];
  changes: Change[];
  /** The problems that the merge introduces, and the names that it takes from analyses. Any error stops it. */
  findings: Finding[];
  withheld: Withheld[];
  /** What a refresh was asked to include, and the checkout held already. */
  alreadyIncluded?: ObjectRef[] | undefined;
  unlisted: Unlisted[];
  /** The access that the merge gives and the master did not. */
  gains: Gain[];
  /** All that the merge does to the people who use the master. Only one that nothing stops has them. */
  effects?: Effects | undefined;
}

/** A connection setting that stays in the checkout, and out of the master. */
export interface Withheld {
  object: ObjectRef;
  property: string;
  label: string;
}

export function reportOf(plan: Plan, withheld: Withheld[] = []): MergeReport {
  if (plan.status === 'conflicts')
    return {
      conflicts: plan.conflicts,
      decisions: plan.decided,
      changes: [],
      findings: [],
      withheld,
      unlisted: [],
      gains: [],
    };
  const { result, gains } = plan;
  const deltas = deltasOf(result.touched, result.start, result);
  return mergedReport(plan, deltas, withheld, { breaks: breaksBetween(result.start, result, deltas), gains });
}

/** The report of a merge that can become a version. */
export function reportWithEffects(
  plan: MergedPlan,
  options: Omit<EffectsOptions, 'knownGains'>,
  withheld: Withheld[] = [],
): MergeReport {
  const { result, gains: knownGains } = plan;
  const deltas = deltasOf(result.touched, result.start, result);
  const found = effectsOf(deltas, result.start, result, { ...options, knownGains });
  return { ...mergedReport(plan, deltas, withheld, found.effects), ...found };
}

function mergedReport(
  plan: MergedPlan,
  deltas: Delta[],
  withheld: Withheld[],
  { breaks, gains }: Pick<Effects, 'breaks' | 'gains'>,
): MergeReport {
  const { result, decided, unlisted } = plan;
  const findings = [...plan.findings, ...breaks.map(breakFinding)];
  const changes = describeDeltas(deltas, result.start, result);
  return { conflicts: [], decisions: decided, changes, findings, withheld, unlisted, gains };
}
