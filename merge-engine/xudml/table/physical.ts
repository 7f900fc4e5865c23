import {
  aliases,
  bare,
  databaseMap,
  type Field,
  formula,
  list,
  records,
  reference,
  type Shape,
  same,
  TABLES,
  wrappedFormula,
} from './field.ts';

const within = (...types: string[]) => Object.fromEntries(types.map((type) => [type, 'containerRef']));
const inFolder = within('Database', 'PhysicalCatalog', 'Schema', 'AnalyticWorkspace');
const dynamicName = reference('DynamicName', 'dynamicNameRef');
const aggregatePool = reference('AggrConnPool', 'aggrConnPoolRef');
const [memberKey, parentKey] = [reference('MemberKey', 'memberKeyRef'), reference('ParentKey', 'parentKeyRef')];
const levelKey = reference('LevelKey', 'levelKeyRef');
const keyColumns = list('Columns', 'Column');

function script(tag: string): Field {
  return { ...records(undefined, tag, tag, [same('Value')]), attributes: { isEnabled: 'flag' } };
}

export const PHYSICAL: Record<string, Shape> = {
  Database: {
    fields: [
      records('Features', 'Feature', 'Feature'),
      list('ConnectionPools', 'ConnectionPool'),
      list('DisplayFolders', 'PhysicalDisplayFolder'),
      reference('PersistConnectionPool', 'persistConnectionPoolRef'),
      same('Properties'),
    ],
  },
  PhysicalCatalog: { parents: within('Database'), fields: [dynamicName] },
  Schema: {
    parents: within('Database', 'PhysicalCatalog'),
    fields: [dynamicName, { kind: 'foreign', tag: 'InputMessageTemplate', always: true }],
  },
  AnalyticWorkspace: { parents: within('Database', 'PhysicalCatalog', 'Schema'), fields: [dynamicName] },
  ConnectionPool: {
    parents: { Database: 'databaseRef' },
    fields: [
      same('ConfigParameter'),
      ...['AfterQueryString', 'BeforeQueryString', 'PostConnectString', 'PreDisconnectString'].map(script),
      reference('RelationalConnectionPool', 'relationalConnectionPoolRef'),
      reference('RelationalDataFolder', 'relationalDataFolderRef'),
      reference('SQLBypassDB', 'sqlBypassDBRef'),
    ],
  },
  PhysicalTable: {
    parents: inFolder,
    fields: [
      reference('SourceTable', 'sourceTableRef'),
      databaseMap,
      bare('variableRef', 'Variable'),
      aggregatePool,
      memberKey,
      parentKey,
      reference('DistanceColumn', 'distanceColumnRef'),
      reference('LeafColumn', 'leafColumnRef'),
      { kind: 'same', tag: 'XSLT', always: true },
      { kind: 'same', tag: 'XSDSchema', always: true },
      same('Properties'),
      {
        ...records('Replication', 'ReplicationEntry', 'ReplicationEntry', [
          same('Table'),
          bare('databaseRef', 'Database'),
        ]),
        mdsWrapper: 'Replication',
      },
    ],
  },
  PhysicalColumn: {
    parents: { PhysicalTable: null },
    fields: [reference('SourceColumn', 'sourceColumnRef'), dynamicName, same('Properties')],
  },
  PhysicalKey: { parents: { PhysicalTable: null }, fields: [keyColumns] },
  PhysicalForeignKey: {
    parents: { PhysicalTable: null },
    fields: [keyColumns, reference('CounterPartKey', 'counterPartKeyRef')],
  },
  ComplexJoin: {
    fields: [
      formula('Expr'),
      bare('table1Ref', ...TABLES),
      bare('table2Ref', ...TABLES),
      wrappedFormula('ExternalExpr'),
    ],
  },
  CubeTable: {
    parents: inFolder,
    fields: [
      aliases,
      same('CubeVar'),
      databaseMap,
      aggregatePool,
      reference('AliasTableVar', 'aliasTableVarRef'),
      same('CalcScripts'),
      same('AnonymousCalcBlock'),
    ],
  },
  CubeColumn: {
    parents: { CubeTable: null },
    fields: [bare('physicalLevelRef', 'PhysicalLevel'), reference('AttributeHierarchy', 'attributeHierarchyRef')],
  },
  PhysicalDimension: {
    parents: { CubeTable: 'cubeTableRef' },
    fields: [list('UserAttributes', 'CubeColumn'), same('AlternateHierarchyName')],
  },
  PhysicalHierarchy: {
    parents: { PhysicalDimension: 'dimensionRef', CubeTable: 'cubeTableRef' },
    grandparent: 'cubeTableRef',
    fields: [list('Columns', 'CubeColumn'), memberKey, parentKey],
  },
  PhysicalLevel: { parents: { PhysicalHierarchy: null }, fields: [levelKey] },
  AWCube: { parents: inFolder, fields: [same('CompositeInfo'), aggregatePool] },
  AWDimension: { parents: inFolder, fields: [same('AWObject'), aggregatePool] },
  AWColumn: {
    parents: { AWCube: null, AWDimension: null },
    fields: [bare('awHierarchyRef', 'AWHierarchy'), bare('awLevelRef', 'AWLevel')],
  },
  AWHierarchy: { parents: { AWDimension: 'dimensionRef' }, fields: [memberKey] },
  AWLevel: { parents: { AWHierarchy: 'awHierarchyRef' }, fields: [levelKey] },
  PhysicalDisplayFolder: {
    parents: { Database: 'databaseRef' },
    fields: [list('Tables', 'PhysicalTable', 'tableRef')],
  },
};
