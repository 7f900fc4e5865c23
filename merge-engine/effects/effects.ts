/** What a change does to the people who use the model. Whatever reports on a change shows this one result. */
import type { Gain } from '../access/gain.ts';
import type { Catalog } from '../catalog/item.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { type Delta, deltasBetween } from '../diff/deltas.ts';
import { layerOf } from '../format/table.ts';
import type { VersionPair } from '../history/version-pair.ts';
import type { Model } from '../model/model.ts';
import type { ObjectRef } from '../model/names.ts';
import { accessEffectsOf } from './access.ts';
import { type Analyses, analysesOf } from './analyses.ts';
import type { Break } from './break.ts';
import { breaksBetween } from './breaks.ts';
import { type Cause, causesOf } from './causes.ts';
import { type HoldingProject, holdingProjectsOf } from './projects.ts';
import { type ResultChange, resultChangesOf, variablesReachedBy } from './results.ts';
import type { SecurityChange } from './security.ts';
import { type Step, stepOf } from './step.ts';

export interface Effects {
  /** The names by which analyses no longer find what they did. */
  breaks: Break[];
  /** The presentation objects whose results may differ, by cause. */
  results: ResultChange[];
  /** The variables whose values may differ. */
  variables: ObjectRef[];
  gains: Gain[];
  /** The access that the change takes away, which is what undoing it would give. */
  losses: Gain[];
  /** The changes that may bear on access in a way that gains and losses do not cover. */
  security: SecurityChange[];
  /** The projects whose subsets hold a changed object, other than those that the change was made in. */
  projects: HoldingProject[];
}

export interface EffectsOptions {
  /** The ids of the projects that the change was made in. */
  ownProjects?: readonly string[] | undefined;
  /** The gains that a merge has found. It knows of objects that earlier versions deleted, which two states do not. */
  knownGains?: readonly Gain[] | undefined;
  catalog?: Catalog | undefined;
}

/** The effects of a change and, if a catalog was given, what it does to the saved analyses. */
export interface EffectsReport {
  effects: Effects;
  analyses?: Analyses | undefined;
}

export function effectsBetween({ from, to, paths }: VersionPair, options?: EffectsOptions): EffectsReport {
  return effectsOf(deltasBetween(from, to, paths), from, to, options);
}

/** The changes between two states, and their effects. */
export function compareWithEffects(
  { from, to, paths }: VersionPair,
  catalog?: Catalog,
): EffectsReport & { changes: Change[] } {
  const deltas = deltasBetween(from, to, paths);
  return { changes: describeDeltas(deltas, from, to), ...effectsOf(deltas, from, to, { catalog }) };
}

/** The effects of some deltas. It reads only the changed objects, and what depends on them. */
export function effectsOf(deltas: Delta[], before: Model, after: Model, options: EffectsOptions = {}): EffectsReport {
  const { ownProjects = [], knownGains, catalog } = options;
  const step = stepOf(deltas, before, after);
  const causes = causesOf(step);
  const effects = {
    ...effectsWithoutProjects(step, causes, knownGains),
    projects: holdingProjectsOf(step, ownProjects),
  };
  if (!catalog) return { effects };
  const { results, gains, losses } = effects;
  return { effects, analyses: analysesOf(catalog, step, { causes, results, access: [...gains, ...losses] }) };
}

/** The effects of some deltas on the wanted objects alone. Projects are left out. */
export function effectsWithin(
  isWanted: (id: string) => boolean,
  deltas: Delta[],
  before: Model,
  after: Model,
): Effects {
  const step = stepOf(deltas, before, after);
  const { breaks, results, variables, gains, losses, security } = effectsWithoutProjects(step, causesOf(step));
  const isOnWanted = ({ object }: { object: ObjectRef }) => isWanted(object.id);
  return {
    breaks: breaks.filter(isOnWanted),
    results: results
      .map((each) => ({ ...each, objects: each.objects.filter(({ id }) => isWanted(id)) }))
      .filter(({ objects }) => objects.length > 0),
    variables: variables.filter(({ id }) => isWanted(id)),
    gains: gains.filter(isOnWanted),
    losses: losses.filter(isOnWanted),
    // A role's limits, or where a user's roles come from, may bear on any object.
    security: security.filter((each) => isOnWanted(each) || layerOf(each.object.type) !== 'presentation'),
    projects: [],
  };
}

function effectsWithoutProjects(
  step: Step,
  causes: Cause[],
  knownGains: readonly Gain[] = [],
): Omit<Effects, 'projects'> {
  const { deltas, before, after } = step;
  return {
    breaks: breaksBetween(before.model, after.model, deltas),
    results: resultChangesOf(step, causes),
    variables: variablesReachedBy(step, causes),
    ...accessEffectsOf(step, causes, knownGains),
  };
}
