import {
  byName,
  children,
  displayTexts,
  essential,
  labelled,
  named,
  type PropertyRule,
  reference,
  sequence,
  type TypeRule,
  withDefault,
} from './rule.ts';

export const SUBJECT_AREA = 'PresentationCatalog';
export const PRESENTATION_COLUMN = 'PresentationColumn';

const presented = { layer: 'presentation', claims: named, isSecured: true, groups: displayTexts } as const;
const folder = { ...presented, parent: ['@containerRef'], extent: 'in-part' } as const;
const shows = { ...essential, access: 'shows' } as const;
const shown = sequence({ weak: true });
const displayed = sequence({ weak: true, dependency: 'data' });

function contents(type: string, attribute: string): PropertyRule {
  return { ...shown, mirrors: '@containerRef', entry: { tag: `Ref${type}`, attribute, type } };
}

export const PRESENTATION: Record<string, TypeRule> = {
  PresentationCatalog: {
    ...presented,
    label: 'Subject area',
    isShared: true,
    properties: {
      '@subjectAreaRef': labelled('business model', essential),
      '@defaultFactColumnRef': labelled('implicit fact column', reference),
      Alias: byName,
      RefTables: {
        ...contents('PresentationTable', 'presentationTableRef'),
        nestsBy: { Description: '->', '@name': '- ' },
      },
      VisibilityFilter: reference,
    },
  },
  PresentationTable: {
    ...folder,
    properties: {
      Alias: byName,
      PresentationColumn: children,
      RefHierarchies: contents('PresentationHierarchy', 'presentationHierarchyRef'),
      VisibilityFilter: reference,
      RefContentFolders: { ...shown, acyclic: true, label: 'child tables' },
    },
  },
  PresentationColumn: {
    ...presented,
    isColumn: true,
    follows: {
      leader: '@logicalColumnRef',
      type: 'LogicalColumn',
      properties: ['@name'],
      unless: '@overrideLogicalName',
    },
    properties: {
      '@logicalColumnRef': shows,
      '@overrideLogicalName': withDefault('false'),
      Alias: byName,
      VisibilityFilter: reference,
    },
  },
  PresentationHierarchy: {
    ...folder,
    properties: {
      '@logicalDimensionRef': shows,
      Alias: byName,
      PresentationLevel: children,
      RefDisplayColumns: displayed,
      VisibilityFilter: reference,
    },
  },
  PresentationLevel: {
    ...presented,
    inParent: 'mutual',
    properties: {
      '@logicalLevelRef': shows,
      Alias: byName,
      RefDrillTo: shown,
      RefDisplayColumns: displayed,
      VisibilityFilter: reference,
    },
  },
};
