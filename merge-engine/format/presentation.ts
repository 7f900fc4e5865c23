import {
  byName,
  children,
  displayTexts,
  essential,
  labelled,
  named,
  type PropertyRule,
  sequence,
  type TypeRule,
  value,
  withDefault,
} from './rule.ts';

export const SUBJECT_AREA = 'PresentationCatalog';

const presented = { layer: 'presentation', claims: named, isSecured: true, groups: displayTexts } as const;
const folder = { ...presented, parent: ['@containerRef'], extent: 'in-part' } as const;
const shows = { ...essential, access: 'shows' } as const;
const shown = sequence({ weak: true });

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
      Alias: byName,
      RefTables: {
        ...contents('PresentationTable', 'presentationTableRef'),
        nestsBy: { Description: '->', '@name': '- ' },
      },
      VisibilityFilter: value,
    },
  },
  PresentationTable: {
    ...folder,
    properties: {
      Alias: byName,
      PresentationColumn: children,
      RefHierarchies: contents('PresentationHierarchy', 'presentationHierarchyRef'),
      VisibilityFilter: value,
      RefContentFolders: { ...shown, acyclic: true, label: 'child tables' },
    },
  },
  PresentationColumn: {
    ...presented,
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
      VisibilityFilter: value,
    },
  },
  PresentationHierarchy: {
    ...folder,
    properties: {
      '@logicalDimensionRef': shows,
      Alias: byName,
      PresentationLevel: children,
      RefDisplayColumns: shown,
      VisibilityFilter: value,
    },
  },
  PresentationLevel: {
    ...presented,
    properties: {
      '@logicalLevelRef': shows,
      Alias: byName,
      RefDrillTo: shown,
      RefDisplayColumns: shown,
      VisibilityFilter: value,
    },
  },
};
