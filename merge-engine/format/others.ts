import {
  byName,
  essential,
  labelled,
  named,
  orElse,
  type PropertyRule,
  sequence,
  set,
  type TypeRule,
  value,
} from './rule.ts';

export const VARIABLES: Record<string, TypeRule> = {
  Variable: { layer: 'variables', claims: named, properties: { Expr: labelled('default value') } },
  InitBlock: {
    layer: 'variables',
    claims: named,
    oneValue: ['InitString', 'DBMapItem:DefaultMulDB'],
    positions: 'RefVariables',
    properties: {
      '@refreshPeriod': orElse('0'),
      '@baseTime': orElse('2001-01-01 00:00:00'),
      '@isRowWiseCacheEnabled': orElse('true'),
      '@isEnabled': orElse('true'),
      DBMapItem: labelled('SQL', byName),
      RefPredecessors: sequence({ acyclic: true }),
      RefVariables: sequence({ mirrors: '@initBlockRef' }),
      InitString: labelled('SQL'),
      RefLDAPServers: sequence({ label: 'LDAP servers' }),
    },
  },
  QueryObject: { layer: 'other', claims: named, properties: { QueryString: value } },
};

const marketing = { layer: 'marketing', claims: named } as const;

export const MARKETING: Record<string, TypeRule> = {
  CatalogLink: { ...marketing, properties: { '@inColumnRef': essential, '@outColumnRef': essential } },
  TargetLevel: { ...marketing, properties: { HeaderSQL: value, DelHeaderSQL: value, DelDataSQL: value } },
  ListCatalog: { ...marketing, properties: { '@presentationCatalogRef': essential } },
  QualifiedListItem: { ...marketing, properties: { DeleteSQL: value } },
  QualifyingKey: { ...marketing, properties: { '@keyColumnRef': essential } },
  SamplingTable: { ...marketing, properties: { '@physicalTableRef': essential } },
  SegCatalog: { ...marketing, label: 'Segmentation catalog', properties: { '@presentationCatalogRef': essential } },
};

function members(label: string, type: string, attribute: string): PropertyRule {
  return set({ weak: true, label, entry: { tag: `Ref${type}`, attribute, type } });
}

export const PROJECTS: Record<string, TypeRule> = {
  Project: {
    layer: 'projects',
    claims: named,
    properties: {
      RefCatalogs: members('subject areas', 'PresentationCatalog', 'catalogRef'),
      RefFactTables: members('fact tables', 'LogicalTable', 'logicalTableRef'),
      RefGroups: members('roles', 'Group', 'groupRef'),
      RefUsers: members('users', 'User', 'userRef'),
      RefVariables: members('variables', 'Variable', 'variableRef'),
      RefInitBlocks: members('init blocks', 'InitBlock', 'initBlockRef'),
      RefListCatalogs: members('list catalogs', 'ListCatalog', 'listCatalogRef'),
      RefTables: members('presentation tables', 'PresentationTable', 'tableRef'),
      RefColumns: members('presentation columns', 'PresentationColumn', 'columnRef'),
      RefHierarchies: members('hierarchies', 'PresentationHierarchy', 'hierarchyRef'),
      RefLevels: members('levels', 'PresentationLevel', 'levelRef'),
      RefExcludedCatalogs: members('excluded subject areas', 'PresentationCatalog', 'catalogRef'),
      RefExcludedTables: members('excluded tables', 'PresentationTable', 'tableRef'),
      RefExcludedColumns: members('excluded columns', 'PresentationColumn', 'columnRef'),
      RefExcludedHierarchies: members('excluded hierarchies', 'PresentationHierarchy', 'hierarchyRef'),
      RefExcludedLevels: members('excluded levels', 'PresentationLevel', 'levelRef'),
    },
  },
};
