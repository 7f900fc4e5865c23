import { byName, children, essential, labelled, named, orElse, sequence, type TypeRule, value } from './rule.ts';

const folder = { layer: 'presentation', parent: ['@containerRef'], claims: named, extent: 'in-part' } as const;
const shown = sequence({ weak: true });

export const PRESENTATION: Record<string, TypeRule> = {
  PresentationCatalog: {
    layer: 'presentation',
    label: 'Subject area',
    claims: named,
    properties: {
      '@subjectAreaRef': labelled('business model', essential),
      Alias: byName,
      RefTables: { ...shown, mirrors: '@containerRef' },
      VisibilityFilter: value,
    },
  },
  PresentationTable: {
    ...folder,
    properties: {
      Alias: byName,
      PresentationColumn: children,
      RefHierarchies: { ...shown, mirrors: '@containerRef' },
      VisibilityFilter: value,
      RefContentFolders: { ...shown, acyclic: true, label: 'child tables' },
    },
  },
  PresentationColumn: {
    layer: 'presentation',
    claims: named,
    follows: { leader: '@logicalColumnRef', properties: ['@name'], unless: '@overrideLogicalName' },
    properties: {
      '@logicalColumnRef': essential,
      '@overrideLogicalName': orElse('false'),
      Alias: byName,
      VisibilityFilter: value,
    },
  },
  PresentationHierarchy: {
    ...folder,
    properties: {
      '@logicalDimensionRef': essential,
      Alias: byName,
      PresentationLevel: children,
      RefDisplayColumns: shown,
      VisibilityFilter: value,
    },
  },
  PresentationLevel: {
    layer: 'presentation',
    claims: named,
    properties: {
      '@logicalLevelRef': essential,
      Alias: byName,
      RefDrillTo: shown,
      RefDisplayColumns: shown,
      VisibilityFilter: value,
    },
  },
};
