import { compareText, groupBy, isDefined, reachable } from '../collections.ts';
import type { Layer } from '../format/rule.ts';
import { LAYERS, typeRule } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import { closureOf, type Subset } from './closure.ts';
import { projectsOf } from './projects.ts';

/** One step of the chain that brought an object into a subset. It reads "object, how, the next step's object". */
export interface InclusionStep {
  object: ObjectRef;
  how: string;
}

export interface SubsetPreview {
  counts: { layer: Layer; type: string; count: number }[];
  /** The top-level objects, each with the nearest reason for it. */
  objects: (InclusionStep & { layer: Layer; from?: ObjectRef | undefined })[];
  /** The tables, dimensions and subject areas that other projects hold too. */
  shared: { project: string; objects: ObjectRef[] }[];
}

export function previewSubset(model: Model, project: Outline): SubsetPreview {
  const subset = closureOf(model, { projects: [project] });
  const outlines = [...subset.keys()].map((id) => model.outline(id)).filter(isDefined);
  const byLayer = (one: { layer: Layer }, other: { layer: Layer }) =>
    LAYERS.indexOf(one.layer) - LAYERS.indexOf(other.layer);
  const counts = [...groupBy(outlines, ({ type }) => type)].map(([type, all]) => ({
    layer: typeRule(type).layer,
    type,
    count: all.length,
  }));
  const objects = outlines
    .filter(({ file }) => file !== undefined)
    .map(({ id, type }) => {
      const { how = '', from } = subset.get(id) ?? {};
      return {
        object: refTo(id, model),
        layer: typeRule(type).layer,
        how,
        from: from === undefined ? undefined : refTo(from, model),
      };
    })
    .sort((one, other) => byLayer(one, other) || compareText(one.object.name, other.object.name));
  const shared = projectsOf(model)
    .filter(({ id }) => id !== project.id)
    .map((other) => {
      const theirs = closureOf(model, { projects: [other] });
      return {
        project: other.name,
        objects: objects
          .map(({ object }) => object)
          .filter(({ id, type }) => typeRule(type).isShared && theirs.has(id)),
      };
    });
  return {
    counts: counts.sort((one, other) => byLayer(one, other) || compareText(one.type, other.type)),
    objects,
    shared: shared.filter((each) => each.objects.length > 0),
  };
}

/** The chain from an object back to the project member that brought it in. Empty if it is not in the subset. */
export function inclusionChain(model: Model, subset: Subset, id: string): InclusionStep[] {
  const chain = reachable([id], (each) => [subset.get(each)?.from].filter(isDefined));
  return [...chain].flatMap((each) => {
    const reason = subset.get(each);
    return reason ? { object: refTo(each, model), how: reason.how } : [];
  });
}
