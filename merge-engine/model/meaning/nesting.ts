/** Folders nested by position: one with a prefix shows inside the nearest earlier member without one. */
import { typeRule } from '../../format/table.ts';
import type { Model } from '../model.ts';
import type { ModelObject } from '../object.ts';
import { targetsOf } from '../outline.ts';

/** The parent of a nested folder that has none before it. */
export const NO_PARENT = '';

/** The property in which this type of object lists members that can be nested by position. */
export function nestingListOf(type: string | undefined): string | undefined {
  return Object.entries(typeRule(type ?? '').properties).find(([, rule]) => rule.nestsBy)?.[0];
}

/** Whether a member has one of the prefixes that nest it in the list of this type of holder. */
export function isNestedByPlace(holderType: string | undefined, member: ModelObject | undefined): boolean {
  const marks = typeRule(holderType ?? '').properties[nestingListOf(holderType) ?? '']?.nestsBy ?? {};
  return Object.entries(marks).some(([property, mark]) => {
    const value = member?.facts.get(property)?.value;
    return (typeof value === 'string' ? value : value?.[0]?.text)?.startsWith(mark);
  });
}

/**
 * Each member's parent, in the list's order. One that is not nested is its own. This reads each member's file.
 * `elsewhere` has the members that the model only lists, such as the winner of a name in its loser's place.
 */
export function parentsByPlace(model: Model, holder: string, elsewhere?: Model): Map<string, string> {
  const outline = model.outline(holder);
  const parents = new Map<string, string>();
  let parent = NO_PARENT;
  for (const member of targetsOf(outline, nestingListOf(outline?.type) ?? '')) {
    const object = model.object(member) ?? elsewhere?.object(member);
    if (!object) continue;
    if (!isNestedByPlace(outline?.type, object)) parent = member;
    parents.set(member, parent);
  }
  return parents;
}
