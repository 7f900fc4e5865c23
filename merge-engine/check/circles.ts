import { propertyRule } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import type { Outline } from '../model/outline.ts';

/** The ids that an object refers to through properties that must never lead back to it. */
export function successorsOf(outline: Outline | undefined): string[] {
  if (!outline) return [];
  const onward = outline.links.filter(
    ({ property }) => property === '@containerRef' || propertyRule(outline.type, property).acyclic,
  );
  return onward.flatMap((link) => link.targets);
}

/** The shortest circle through an object, starting with it, or undefined if there is none. */
export function circleThrough(model: Model, start: string): string[] | undefined {
  const cameFrom = new Map<string, string>();
  const waiting = [start];
  for (const id of waiting) {
    for (const next of successorsOf(model.outline(id))) {
      if (next === start) {
        const circle = [id];
        for (let earlier = cameFrom.get(id); earlier !== undefined; earlier = cameFrom.get(earlier))
          circle.unshift(earlier);
        return circle;
      }
      if (cameFrom.has(next)) continue;
      cameFrom.set(next, id);
      waiting.push(next);
    }
  }
  return undefined;
}
