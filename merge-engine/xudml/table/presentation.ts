import { aliases, bare, list, order, reference, type Shape, wrappedFormula } from './field.ts';

const visibility = wrappedFormula('VisibilityFilter');
const displayColumns = list('DisplayColumns', 'PresentationColumn');

export const PRESENTATION: Record<string, Shape> = {
  PresentationCatalog: {
    fields: [
      bare('subjectAreaRef', 'BusinessModel'),
      reference('DefaultFactCol', 'defaultFactColumnRef'),
      aliases,
      list('Tables', 'PresentationTable'),
      visibility,
    ],
  },
  PresentationTable: {
    parents: { PresentationCatalog: 'containerRef' },
    depth: 2,
    fields: [
      order('Columns', 'PresentationColumn'),
      list('Hierarchies', 'PresentationHierarchy'),
      aliases,
      visibility,
      list('ContentFolders', 'PresentationTable'),
    ],
  },
  PresentationColumn: {
    parents: { PresentationTable: null },
    fields: [bare('logicalColumnRef', 'LogicalColumn'), aliases, visibility],
  },
  PresentationHierarchy: {
    parents: { PresentationTable: 'containerRef' },
    fields: [
      order('Levels', 'PresentationLevel'),
      aliases,
      reference('Dimension', 'logicalDimensionRef'),
      displayColumns,
      visibility,
    ],
  },
  PresentationLevel: {
    parents: { PresentationHierarchy: 'containerRef' },
    fields: [
      bare('logicalLevelRef', 'LogicalLevel'),
      list('DrillTo', 'PresentationLevel'),
      displayColumns,
      aliases,
      visibility,
    ],
  },
};
