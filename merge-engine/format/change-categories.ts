/** What a change of each property means to someone who reviews it. */
import { layerOf, propertyRule } from './table.ts';

/** The categories of change, most important first. */
export const CHANGE_CATEGORIES = ['answers', 'access', 'deletions', 'names', 'additions', 'other', 'diagram'] as const;

export type ChangeCategory = (typeof CHANGE_CATEGORIES)[number];

/** The attributes and elements of each category. Any other counts as altering answers, so that none is overlooked. */
const KNOWN: Partial<Record<ChangeCategory, string[]>> = {
  access: ['VisibilityFilter'],
  names: ['name', 'owner', 'containerRef', 'Alias', 'overrideLogicalName'],
  other: [
    ...['Description', 'dispName', 'hasDispName', 'dispDescription', 'hasDispDescription', 'iconIndex'],
    ...['rowCount', 'lastUpdated', 'maxConn', 'timeout', 'logLevel', 'loggingLevel'],
    // The lists that only arrange objects for the eye.
    ...['PhysicalColumn', 'CubeColumn', 'LogicalColumn', 'PresentationColumn'],
    ...['RefTables', 'RefDimensions', 'RefHierarchies', 'RefContentFolders', 'RefDisplayFolders'],
  ],
  diagram: ['x', 'y'],
};
const BY_PROPERTY = new Map(
  CHANGE_CATEGORIES.flatMap((category) => (KNOWN[category] ?? []).map((property) => [property, category] as const)),
);

/** The category of a change to a property, which is given without its `@` or `#`. */
export function categoryOfProperty(type: string, property: string): ChangeCategory {
  const layer = layerOf(type);
  if (layer === 'projects') return 'other';
  const known = BY_PROPERTY.get(property);
  if (known === 'other' || known === 'diagram') return known;
  // Oracle matches a role or a user to the identity store by its name.
  if (layer === 'security' || propertyRule(type, `@${property}`).access === 'default') return 'access';
  // A query gives physical names to the database, and a logical column takes its joins from the table that holds it.
  const isMoreThanLabel = layer === 'physical' || (layer === 'logical' && property === 'owner');
  return known === undefined || (known === 'names' && isMoreThanLabel) ? 'answers' : known;
}

/** The types whose new objects alter the answers of existing ones. Other new objects only add to the model. */
const ALTERING = new Set([
  ...['ComplexJoin', 'PhysicalForeignKey', 'LogicalComplexJoin', 'LogicalForeignKey'],
  ...['MeasureDefn', 'AggrRule', 'OverrideAggrRule', 'LogicalTableSource', 'LogicalLevel', 'LogicalKey'],
]);

export function categoryOfAddition(type: string): ChangeCategory {
  if (layerOf(type) === 'security') return 'access';
  return ALTERING.has(type) ? 'answers' : 'additions';
}

export function categoryOfDeletion(type: string): ChangeCategory {
  return layerOf(type) === 'security' ? 'access' : 'deletions';
}
