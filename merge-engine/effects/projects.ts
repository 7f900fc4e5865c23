/** The projects whose subsets hold a changed object. */
import { compareText, groupBy, uniqueBy } from '../collections.ts';
import { nodeFor } from '../dependencies/links.ts';
import { changedFacts, type Delta } from '../diff/deltas.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { reorderedProperties } from '../model/object.ts';
import { projectsHolding } from '../subset/holding.ts';
import type { Step } from './step.ts';

export interface HoldingProject {
  project: { id: string; name: string };
  /** The changed objects that it holds. A new or a deleted one stands for its contents. */
  objects: ObjectRef[];
}

export function holdingProjectsOf({ deltas, before, after }: Step, own: readonly string[]): HoldingProject[] {
  const changed = deltas.filter(isOwnChange);
  const cameOrWent = new Set(changed.flatMap((delta) => (delta.before && delta.after ? [] : delta.id)));
  const held = [...groupBy(changed, (delta) => (delta.after ? after : before).model)].flatMap(([model, some]) =>
    projectsHolding(
      model,
      some.map(({ id }) => id),
      own,
    ).flatMap(({ project, ids }) =>
      ids
        .filter((id) => !cameOrWent.has(model.outline(id)?.parent ?? ''))
        .map((id) => ({ project, object: refTo(nodeFor(model, id), model) })),
    ),
  );
  return [...groupBy(held, ({ project }) => project.id)]
    .map(([id, all]) => ({
      project: { id, name: (after.model.outline(id) ?? before.model.outline(id))?.name ?? '' },
      objects: uniqueBy(
        all.map(({ object }) => object),
        (object) => object.id,
      ).sort((one, other) => compareText(one.name, other.name)),
    }))
    .sort((one, other) => compareText(one.project.name, other.project.name));
}

/** Whether a delta is more than a child that came or went, or than a value that nobody minds, as a place on a diagram. */
function isOwnChange(delta: Delta): boolean {
  const { before, after } = delta;
  if (!before || !after || reorderedProperties(before, after).length > 0) return true;
  return changedFacts(delta).some(({ rule }) => !rule.incidental && !rule.mirrors && rule.merge !== 'children');
}
