import {
  byName,
  displayTexts,
  essential,
  labelled,
  named,
  oneValue,
  type PropertyRule,
  sequence,
  set,
  type TypeRule,
  trait,
  value,
  withDefault,
} from './rule.ts';

/** The name of the SQL entry that applies to every database without an entry of its own. */
export const ANY_DATABASE = 'DefaultMulDB';

/** The attribute that names a variable's init block. In text, the block's name may stand before the variable's. */
export const FILLED_BY = '@initBlockRef';

export const VARIABLES: Record<string, TypeRule> = {
  Variable: {
    layer: 'variables',
    claims: named,
    isNamedInText: true,
    isIncludable: true,
    groups: [oneValue('@initBlockRef', '@isSessionVar')],
    properties: { '@isSessionVar': trait, Expr: labelled('default value') },
  },
  InitBlock: {
    layer: 'variables',
    claims: named,
    isIncludable: true,
    groups: [oneValue('InitString', `DBMapItem:${ANY_DATABASE}`, '@isRowWiseInit', '@isDBIndependentSQL')],
    pairing: {
      list: 'RefVariables',
      by: 'position',
      lead: ['InitString', 'DBMapItem'],
      when: { property: '@isRowWiseInit', values: ['false'] },
    },
    properties: {
      '@isRowWiseInit': trait,
      '@isSessionVar': trait,
      '@refreshPeriod': withDefault('0'),
      '@baseTime': withDefault('2001-01-01 00:00:00'),
      '@isRowWiseCacheEnabled': withDefault('true'),
      '@isEnabled': withDefault('true'),
      DBMapItem: labelled('SQL', { ...byName, essential: true }),
      RefPredecessors: sequence({ acyclic: true }),
      RefVariables: sequence({ mirrors: '@initBlockRef' }),
      InitString: labelled('SQL', essential),
      RefLDAPServers: sequence({ label: 'LDAP servers' }),
    },
  },
  QueryObject: { layer: 'other', claims: named, properties: { QueryString: value } },
};

const marketing = { layer: 'marketing', claims: named } as const;

export const MARKETING: Record<string, TypeRule> = {
  CatalogLink: {
    ...marketing,
    groups: [oneValue('@inColumnRef', '@outColumnRef')],
    properties: { '@inColumnRef': essential, '@outColumnRef': essential },
  },
  TargetLevel: {
    ...marketing,
    isSecured: true,
    groups: [
      ...displayTexts,
      oneValue(
        ...['Catalog', 'TargetColumn', 'NodeColumn', 'PhysicalTable', 'ConnectionPool'].map(
          (part) => `@staticSegment${part}Ref`,
        ),
      ),
    ],
    properties: { HeaderSQL: value, DelHeaderSQL: value, DelDataSQL: value },
  },
  ListCatalog: { ...marketing, properties: { '@presentationCatalogRef': essential } },
  QualifiedListItem: {
    ...marketing,
    groups: [
      oneValue(
        '@cacheTable',
        ...['Catalog', 'ConnPool', 'TargetColumn', 'NodeColumn', 'PhysicalTable'].map((part) => `@cache${part}Ref`),
      ),
    ],
    properties: { DeleteSQL: value },
  },
  QualifyingKey: {
    ...marketing,
    groups: [oneValue('@keyColumnRef', '@listCatalogRef', '@segmentationCatalogRef')],
    properties: { '@keyColumnRef': essential },
  },
  SamplingTable: {
    ...marketing,
    groups: [oneValue('@physicalTableRef', '@factor')],
    properties: { '@physicalTableRef': essential },
  },
  SegCatalog: { ...marketing, label: 'Segmentation catalog', properties: { '@presentationCatalogRef': essential } },
};

function members(label: string, type: string, attribute: string): PropertyRule {
  return set({ weak: true, yieldsToDeletion: true, label, entry: { tag: `Ref${type}`, attribute, type } });
}

export const PROJECT = 'Project';

export const PROJECTS: Record<string, TypeRule> = {
  Project: {
    layer: 'projects',
    addedBy: 'whole checkout',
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
