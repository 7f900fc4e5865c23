/** The projects whose subsets hold a changed object, or held it before. */
import { isGranting } from '../access/grants.ts';
import { compareText, groupBy, unique } from '../collections.ts';
import { nodeFor } from '../dependencies/links.ts';
import { changedFacts, type Delta } from '../diff/deltas.ts';
import { OWNER } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { reorderedProperties } from '../model/object.ts';
import { projectsHolding } from '../subset/holding.ts';
import { isInBoth, type Step } from './step.ts';

export interface HoldingProject {
  project: { id: string; name: string };
  /** What it holds that changes, or gets other permissions. A new or a deleted object stands for its contents. */
  objects: ObjectRef[];
}

export function holdingProjectsOf(step: Step, own: readonly string[]): HoldingProject[] {
  const { deltas, before, after, either } = step;
  const changed = deltas.filter(isOwnChange);
  const secured = changed
    .flatMap(changedFacts)
    .flatMap(({ rule, targets }) => (isGranting(rule) ? targets.slice(0, 1) : []));
  const inAfter = [
    ...changed.flatMap((delta) => (delta.after ? delta.id : [])),
    ...secured.filter((id) => isInBoth(id, step)),
  ];
  const inBefore = changed.filter(mayHaveLeft).map(({ id }) => id);
  const held = [...projectsHolding(after.model, unique(inAfter), own), ...projectsHolding(before.model, inBefore, own)];
  const isTopmost = (id: string) => {
    const parent = either.outline(id)?.parent;
    return parent === undefined || isInBoth(id, step) || isInBoth(parent, step);
  };
  return [...groupBy(held, ({ project }) => project.id)]
    .map(([id, both]) => ({
      project: { id, name: either.outline(id)?.name ?? '' },
      objects: unique(both.flatMap(({ ids }) => ids.filter(isTopmost).map((each) => nodeFor(either, each))))
        .map((each) => refTo(each, either))
        .sort((one, other) => compareText(one.name, other.name)),
    }))
    .filter(({ objects }) => objects.length > 0)
    .sort((one, other) => compareText(one.project.name, other.project.name));
}

/** Whether a delta is more than a child that came or went, or than an incidental value. */
function isOwnChange(delta: Delta): boolean {
  const { before, after } = delta;
  if (!before || !after || reorderedProperties(before, after).length > 0) return true;
  return changedFacts(delta).some(({ rule }) => !rule.incidental && !rule.mirrors && rule.merge !== 'children');
}

/** Whether an object may have left a subset: it is deleted, moved, or made to refer to something else. */
function mayHaveLeft(delta: Delta): boolean {
  const decidesPlace = ({ property, rule, targets }: Fact) =>
    property === OWNER || (targets.length > 0 && !rule.defines && !rule.mirrors);
  return delta.before !== undefined && (!delta.after || changedFacts(delta).some(decidesPlace));
}
