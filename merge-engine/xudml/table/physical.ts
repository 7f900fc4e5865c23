import { TABLES } from '../../format/physical.ts';
import {
  aliases,
  bare,
  COLUMNS,
  databaseMap,
  type Field,
  formula,
  list,
  order,
  records,
  reference,
  type Shape,
  same,
  sameRepeated,
  wrappedFormula,
} from './field.ts';

const within = (...types: string[]) => Object.fromEntries(types.map((type) => [type, 'containerRef']));
const inFolder = within('Database', 'PhysicalCatalog', 'Schema', 'AnalyticWorkspace');
const dynamicName = reference('DynamicName', 'dynamicNameRef', 'Variable');
const aggregatePool = reference('AggrConnPool', 'aggrConnPoolRef', 'ConnectionPool');
const [memberKey, parentKey] = [
  reference('MemberKey', 'memberKeyRef', ...COLUMNS),
  reference('ParentKey', 'parentKeyRef', ...COLUMNS),
];
const persistPool = reference('PersistConnPool', 'persistConnectionPoolRef', 'ConnectionPool');
const levelKey = reference('LevelKey', 'levelKeyRef', ...COLUMNS);
const keyColumns = list('Columns', 'Column', 'columnRef', COLUMNS);

function script(tag: string): Field {
  return { ...records(undefined, tag, tag, [same('Value')]), attributes: { isEnabled: 'flag' } };
}

export const PHYSICAL: Record<string, Shape> = {
  Database: {
    fields: [
      records('Features', 'Feature', 'Feature'),
      list('ConnectionPools', 'ConnectionPool'),
      list('DisplayFolders', 'PhysicalDisplayFolder'),
      persistPool,
      { ...persistPool, tag: 'PersistConnectionPool', isOnlyRead: true },
      same('Properties'),
    ],
  },
  PhysicalTable: {
    parents: inFolder,
    fields: [
      reference('SourceTable', 'sourceTableRef', ...TABLES),
      databaseMap,
      bare('variableRef', 'Variable'),
      aggregatePool,
      memberKey,
      parentKey,
      reference('DistanceColumn', 'distanceColumnRef', ...COLUMNS),
      reference('LeafColumn', 'leafColumnRef', ...COLUMNS),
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
    fields: [reference('SourceColumn', 'sourceColumnRef', ...COLUMNS), dynamicName, same('Properties')],
  },
  PhysicalKey: { parents: { PhysicalTable: null }, needs: ['RefColumns'], fields: [keyColumns] },
  ConnectionPool: {
    parents: { Database: 'databaseRef' },
    fields: [
      sameRepeated('ConfigParameter'),
      ...['AfterQueryString', 'BeforeQueryString', 'PostConnectString', 'PreDisconnectString'].map(script),
      reference('RelationalConnectionPool', 'relationalConnectionPoolRef', 'ConnectionPool'),
      reference('RelationalDataFolder', 'relationalDataFolderRef', 'Database', 'PhysicalCatalog', 'Schema'),
      reference('SQLBypassDB', 'sqlBypassDBRef', 'Database'),
    ],
  },
  PhysicalCatalog: { parents: within('Database'), fields: [dynamicName] },
  Schema: {
    parents: within('Database', 'PhysicalCatalog'),
    fields: [dynamicName, { kind: 'foreign', tag: 'InputMessageTemplate' }],
  },
  AnalyticWorkspace: { parents: within('Database', 'PhysicalCatalog', 'Schema'), fields: [dynamicName] },
  PhysicalForeignKey: {
    parents: { PhysicalTable: null },
    needs: ['RefColumns', '@counterPartKeyRef'],
    fields: [keyColumns, reference('CounterPartKey', 'counterPartKeyRef', 'PhysicalKey')],
  },
  ComplexJoin: {
    required: ['@table1Ref', '@table2Ref'],
    fields: [
      formula('Expr'),
      bare('table1Ref', ...TABLES),
      bare('table2Ref', ...TABLES),
      wrappedFormula('ExternalExpr'),
    ],
  },
  CubeTable: {
    parents: inFolder,
    required: ['@extName', '@type'],
    fields: [
      aliases,
      sameRepeated('CubeVar'),
      databaseMap,
      aggregatePool,
      reference('AliasTableVar', 'aliasTableVarRef', 'Variable'),
      same('CalcScripts'),
      same('AnonymousCalcBlock'),
    ],
  },
  CubeColumn: {
    parents: { CubeTable: null },
    required: ['@extName'],
    fields: [
      bare('physicalLevelRef', 'PhysicalLevel'),
      reference('AttributeHierarchy', 'attributeHierarchyRef', 'PhysicalHierarchy'),
    ],
  },
  PhysicalDimension: {
    parents: { CubeTable: 'cubeTableRef' },
    fields: [list('UserAttributes', 'CubeColumn'), sameRepeated('AlternateHierarchyName')],
  },
  PhysicalHierarchy: {
    parents: { PhysicalDimension: 'dimensionRef', CubeTable: 'cubeTableRef' },
    grandparent: 'cubeTableRef',
    required: ['@extName'],
    fields: [order('Levels', 'PhysicalLevel'), list('Columns', 'CubeColumn'), memberKey, parentKey],
  },
  PhysicalLevel: { parents: { PhysicalHierarchy: null }, required: ['@levelNum', '@extName'], fields: [levelKey] },
  AWCube: { parents: inFolder, required: ['@extName'], fields: [sameRepeated('CompositeInfo'), aggregatePool] },
  AWDimension: { parents: inFolder, fields: [sameRepeated('AWObject'), aggregatePool] },
  AWColumn: {
    parents: { AWCube: null, AWDimension: null },
    required: ['@extName'],
    fields: [bare('awHierarchyRef', 'AWHierarchy'), bare('awLevelRef', 'AWLevel')],
  },
  AWHierarchy: {
    parents: { AWDimension: 'dimensionRef' },
    required: ['@extName'],
    fields: [order('Levels', 'AWLevel'), memberKey],
  },
  AWLevel: { parents: { AWHierarchy: 'awHierarchyRef' }, required: ['@extName'], fields: [levelKey] },
  PhysicalDisplayFolder: {
    parents: { Database: 'databaseRef' },
    fields: [list('Tables', 'PhysicalTable', 'tableRef', TABLES)],
  },
};
