/** What a change of each property means to someone who reviews it. */
import { isHarmless, isHarmlessType, PRESENTATION_NAMING } from './harmless.ts';
import { isAggregationType, isJoinType, isKnownType, layerOf, propertyRule, typeRule } from './table.ts';

/** The categories of change, most important first. */
export const CHANGE_CATEGORIES = ['answers', 'access', 'deletions', 'names', 'additions', 'other', 'diagram'] as const;

export type ChangeCategory = (typeof CHANGE_CATEGORIES)[number];

/** The category of a change to a property, which is given with or without its `@` or `#`. */
export function categoryOfProperty(type: string, property: string): ChangeCategory {
  const name = property.replace(/^[@#]/, '');
  if (isHarmless(type, name)) {
    if (name === 'x' || name === 'y') return 'diagram';
    return PRESENTATION_NAMING.includes(name) && layerOf(type) !== 'projects' ? 'names' : 'other';
  }
  const { layer, isSecured } = typeRule(type);
  const isPermission = isSecured && propertyRule(type, `@${name}`).access === 'default';
  return layer === 'security' || isPermission || name === 'VisibilityFilter' ? 'access' : 'answers';
}

/** The category of a new object. It alters answers if existing objects can depend on it without an edit of their own. */
export function categoryOfAddition(type: string): ChangeCategory {
  const { layer, inParent, properties } = typeRule(type);
  if (layer === 'security') return 'access';
  if (isHarmlessType(type)) return 'additions';
  const definesOthers = isAggregationType(type) || Object.values(properties).some(({ defines }) => defines);
  return !isKnownType(type) || inParent || isJoinType(type) || definesOthers ? 'answers' : 'additions';
}

export function categoryOfDeletion(type: string): ChangeCategory {
  return layerOf(type) === 'security' ? 'access' : 'deletions';
}
