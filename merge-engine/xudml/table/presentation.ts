import { aliases, bare, list, order, reference, type Shape, wrappedFormula } from './field.ts';

const visibility = wrappedFormula('VisibilityFilter');
const displayColumns = list('DisplayColumns', 'PresentationColumn');

export const PRESENTATION: Record<string, Shape> = {
  PresentationCatalog: {
    needs: ['@subjectAreaRef'],
    fields: [
      bare('subjectAreaRef', 'BusinessModel'),
      reference('DefaultFactCol', 'defaultFactColumnRef', 'LogicalColumn'),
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
    needs: ['@logicalColumnRef'],
    fields: [bare('logicalColumnRef', 'LogicalColumn'), aliases, visibility],
  },
  PresentationHierarchy: {
    parents: { PresentationTable: 'containerRef' },
    needs: ['@logicalDimensionRef'],
    fields: [
      order('Levels', 'PresentationLevel'),
      aliases,
      reference('Dimension', 'logicalDimensionRef', 'Dimension'),
      displayColumns,
      visibility,
    ],
  },
  PresentationLevel: {
    parents: { PresentationHierarchy: 'containerRef' },
    needs: ['@logicalLevelRef'],
    fields: [
      bare('logicalLevelRef', 'LogicalLevel'),
      list('DrillTo', 'PresentationLevel'),
      displayColumns,
      aliases,
      visibility,
    ],
  },
};
