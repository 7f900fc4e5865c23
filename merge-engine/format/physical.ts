import {
  byName,
  type Claim,
  children,
  condition,
  diagramPosition,
  essential,
  foreignKeyPairing,
  incidental,
  labelled,
  named,
  onDiagram,
  oneValue,
  secret,
  sequence,
  set,
  type TypeRule,
  trait,
  value,
  withDefault,
} from './rule.ts';

export const DATABASE = 'Database';
export const TABLES = ['PhysicalTable', 'CubeTable', 'AWCube', 'AWDimension'];
/** The type of a physical join with a formula. Unlike a foreign key, it is in no table's file. */
export const PHYSICAL_JOIN = 'ComplexJoin';
export const PHYSICAL_JOINS = ['PhysicalForeignKey', PHYSICAL_JOIN];
const tableName: readonly Claim[] = [{ by: 'name', among: TABLES }];

const contained = { layer: 'physical', parent: ['@containerRef'] } as const;
const statistics = oneValue('@rowCount', '@lastUpdated');
const counted = { '@rowCount': { ...incidental, default: '0' }, '@lastUpdated': incidental };
const dataType = oneValue('@dataType', '@precision', '@scale');
const anyTable = { ...contained, depth: 3, claims: tableName, hasRows: true, groups: [diagramPosition, statistics] };
const ownTable = { ...anyTable, isIncludable: true, isShared: true };
const table = { ...onDiagram, ...counted, '@isCacheable': withDefault('true'), '@pollFreq': withDefault('3600') };
const column = {
  '@dataType': trait,
  '@nullable': withDefault('false'),
  '@precision': withDefault('0'),
  '@scale': withDefault('0'),
  ...counted,
};
const sql = labelled('SQL', { ...byName, essential: true });

export const PHYSICAL: Record<string, TypeRule> = {
  Database: {
    layer: 'physical',
    depth: 0,
    claims: named,
    groups: [oneValue('@type', '@dbTypeId', '@dbName', '@dbRequiredVersion')],
    properties: {
      '@dbFlag': labelled('options', trait),
      Feature: byName,
      RefConnectionPools: sequence({ mirrors: '@databaseRef' }),
      RefDisplayFolders: sequence({ mirrors: '@databaseRef' }),
      Properties: set({ key: 'category' }),
    },
  },
  ConnectionPool: {
    layer: 'physical',
    parent: ['@databaseRef'],
    // Which pool a query gets depends on their order and on the user's permissions, so each may be the one.
    inParent: 'serves siblings',
    claims: named,
    isSecured: true,
    groups: [
      oneValue('@dataSource', '@type', '@cliTypeId', '@cliName', '@cliRequiredVersion'),
      oneValue('@user', '@password'),
      oneValue('@appServerName', '@appServerPort'),
      oneValue('@wsServer', '@wsWSDL'),
      oneValue('@relationalConnectionPoolRef', '@relationalDataFolderRef'),
      oneValue('@tempTableDatabase', '@tempTableOwner'),
    ],
    properties: {
      '@dataSource': { ...value, local: true },
      '@user': { ...value, local: true },
      '@password': { ...secret, local: true },
      '@timeout': withDefault('0'),
      '@maxConnDiff': withDefault('10'),
      '@xmlRefreshInterval': withDefault('0'),
      '@isolationLevel': withDefault('default'),
      '@supportParams': withDefault('true'),
      '@multiThreaded': withDefault('true'),
      '@unicodeDB': withDefault('false'),
      '@reqQualifedTableName': withDefault('false'),
      '@ignoreFirstLine': withDefault('false'),
      '@xmlaUseSession': withDefault('false'),
      '@useCert': withDefault('false'),
      '@maxConn': labelled('maximum connections'),
      ConfigParameter: byName,
      // Scripts run in order and have no names, so each list is one value.
      AfterQueryString: value,
      BeforeQueryString: value,
      PostConnectString: value,
      PreDisconnectString: value,
    },
  },
  PhysicalCatalog: { ...contained, depth: 1, claims: named, properties: {} },
  Schema: { ...contained, depth: 2, claims: named, properties: {} },
  AnalyticWorkspace: { ...contained, depth: 2, claims: named, properties: {} },
  PhysicalDisplayFolder: {
    layer: 'physical',
    parent: ['@databaseRef'],
    claims: named,
    properties: { RefTables: sequence({ weak: true }) },
  },
  PhysicalTable: {
    ...ownTable,
    groups: [
      ...anyTable.groups,
      oneValue('DBMapItem', '@type', '@sourceTableRef'),
      oneValue('@memberKeyRef', '@parentKeyRef', '@distanceColumnRef', '@leafColumnRef'),
    ],
    pairing: {
      list: 'PhysicalColumn',
      by: 'name',
      lead: ['DBMapItem'],
      when: { property: '@type', values: ['select', 'sp'] },
    },
    properties: {
      ...table,
      '@type': withDefault('none'),
      '@maxConn': withDefault('10'),
      '@sourceTableRef': { ...essential, acyclic: true },
      DBMapItem: sql,
      PhysicalColumn: children,
      PhysicalKey: children,
      PhysicalForeignKey: children,
      XSLT: value,
      XSDSchema: value,
      Properties: set({ key: 'name' }),
      Replication: set(),
    },
  },
  PhysicalColumn: {
    layer: 'physical',
    isColumn: true,
    claims: named,
    groups: [statistics, dataType],
    follows: {
      leader: '@sourceColumnRef',
      type: 'PhysicalColumn',
      properties: [
        ...['@name', '@extName', 'Description'],
        ...['@dataType', '@precision', '@scale', '@nullable', '@specialType'],
        ...statistics.properties,
      ],
      everyPartOf: '@sourceTableRef',
    },
    properties: { ...column, '@sourceColumnRef': essential, Properties: set({ key: 'name' }) },
  },
  PhysicalKey: {
    layer: 'physical',
    inParent: 'part',
    claims: named,
    properties: { RefColumns: { ...essential, lookedUp: {} } },
  },
  PhysicalForeignKey: {
    layer: 'physical',
    label: 'Foreign key',
    claims: [{ by: 'ends', properties: ['#owner', '@counterPartKeyRef'], among: PHYSICAL_JOINS }, { by: 'name' }],
    groups: [oneValue('RefColumns', '@counterPartKeyRef')],
    pairing: foreignKeyPairing('PhysicalKey'),
    properties: {
      '@counterPartKeyRef': labelled('referenced key', { ...essential, weak: true }),
      RefColumns: essential,
    },
  },
  ComplexJoin: {
    layer: 'physical',
    label: 'Physical join',
    claims: [{ by: 'ends', properties: ['@table1Ref', '@table2Ref'], among: PHYSICAL_JOINS }],
    groups: [oneValue('Expr', 'ExternalExpr', '@table1Ref', '@table2Ref', '@cardinality')],
    properties: {
      '@table1Ref': essential,
      '@table2Ref': essential,
      Expr: condition,
      ExternalExpr: { ...essential, foreign: true },
    },
  },
  CubeTable: {
    ...ownTable,
    groups: [...anyTable.groups, oneValue('DBMapItem', '@type'), oneValue('@memberReference', '@aliasTableVarRef')],
    extent: 'with-children',
    properties: {
      ...table,
      // A cube's aliases are its member alias tables: they take no name away from its siblings.
      Alias: labelled('alias table', byName),
      CubeVar: labelled('cube variable', byName),
      DBMapItem: sql,
      CubeColumn: children,
      CalcScripts: value,
      AnonymousCalcBlock: value,
    },
  },
  CubeColumn: {
    layer: 'physical',
    isColumn: true,
    claims: named,
    groups: [statistics, dataType, oneValue('@physicalLevelRef', '@attributeHierarchyRef', '@dimPropType')],
    properties: column,
  },
  PhysicalDimension: {
    layer: 'physical',
    parent: ['@cubeTableRef'],
    inParent: 'mutual',
    claims: named,
    extent: 'with-children',
    properties: {
      RefUserAttributes: sequence({ dependency: 'reference' }),
      AlternateHierarchyName: { merge: 'ordered' },
    },
  },
  PhysicalHierarchy: {
    layer: 'physical',
    parent: ['@dimensionRef', '@cubeTableRef'],
    inParent: 'mutual',
    claims: named,
    groups: [statistics, oneValue('@type', '@memberKeyRef', '@parentKeyRef')],
    properties: { ...counted, RefColumns: sequence({ dependency: 'reference' }), PhysicalLevel: children },
  },
  PhysicalLevel: {
    layer: 'physical',
    inParent: 'mutual',
    claims: [...named, { by: 'slot', properties: ['@levelNum'] }],
    groups: [statistics],
    properties: { ...counted, '@levelNum': trait },
  },
  AWCube: {
    ...anyTable,
    label: 'OLAP cube',
    properties: {
      ...table,
      '@densityStatus': withDefault('unknown'),
      '@materializationStatus': withDefault('unknown'),
      CompositeInfo: value,
      AWColumn: children,
    },
  },
  AWDimension: {
    ...anyTable,
    label: 'OLAP dimension',
    extent: 'with-children',
    properties: {
      ...table,
      '@type': withDefault('none'),
      AWObject: labelled('OLAP object', byName),
      AWColumn: children,
    },
  },
  AWHierarchy: {
    layer: 'physical',
    label: 'OLAP hierarchy',
    parent: ['@dimensionRef'],
    inParent: 'mutual',
    claims: named,
    groups: [statistics, dataType, oneValue('@type', '@memberKeyRef')],
    properties: { ...column, AWLevel: children },
  },
  AWLevel: {
    layer: 'physical',
    label: 'OLAP level',
    inParent: 'mutual',
    claims: named,
    groups: [statistics, dataType],
    properties: column,
  },
  AWColumn: {
    layer: 'physical',
    label: 'OLAP column',
    isColumn: true,
    claims: named,
    groups: [statistics, dataType, oneValue('@awHierarchyRef', '@awLevelRef')],
    properties: column,
  },
};
