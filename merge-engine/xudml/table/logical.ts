import {
  bare,
  entry,
  type Field,
  formula,
  list,
  order,
  records,
  reference,
  type Shape,
  TABLES,
  wrappedFormula,
} from './field.ts';

const inModel = { BusinessModel: 'subjectAreaRef' };
const inTable = { LogicalTable: 'logicalTableRef' };
const columns = list('Columns', 'LogicalColumn');
const drivingTable = reference('DrivingTable', 'drivingTableRef');

const joins = records('Joins', 'Join', 'Join', [
  bare('physicalTable1Ref', ...TABLES),
  bare('physicalTable2Ref', ...TABLES),
  bare('physicalJoinRef', 'PhysicalForeignKey', 'ComplexJoin'),
  drivingTable,
]);

/** A mapping is declared on its own, and names its source. */
export const MAPPING: readonly Field[] = [formula('LogicalColumnExpr', 'LogicalColumn'), formula('Expr')];

export const LOGICAL: Record<string, Shape> = {
  BusinessModel: { fields: [{ kind: 'repeat', tag: 'Tables' }, list('DisplayFolders', 'LogicalDisplayFolder')] },
  LogicalTable: {
    parents: inModel,
    fields: [
      reference('LevelColumn', 'levelColumnRef'),
      order('Columns', 'LogicalColumn'),
      list('TableSources', 'LogicalTableSource'),
    ],
  },
  Dimension: {
    parents: inModel,
    fields: [
      { kind: 'repeat', tag: 'RootLevels', written: 'root levels' },
      reference('DefaultRootLevel', 'defaultRootLevelRef'),
    ],
  },
  LogicalLevel: {
    parents: { Dimension: null },
    fields: [
      list('ChildLevels', 'LogicalLevel'),
      list('PreferredDrillDown', 'LogicalLevel'),
      { kind: 'inverse', tag: 'ParentKey', type: 'LogicalKey', property: '@logicalLevelRef' },
      {
        kind: 'list',
        tag: 'AbsoluteSequenceNumber',
        mds: 'AbsoluteSequenceNumber',
        entry: 'RefLogicalColumn',
        attribute: 'logicalColumnRef',
        notesEmpty: true,
      },
      {
        ...records('RelativeSequenceNumbers', 'RelativeSequenceNumber', 'RelativeSequenceNumber', [
          entry('LogicalLevel', 'logicalLevelRef'),
          entry('LogicalColumn', 'logicalColumnRef'),
        ]),
        mdsWrapper: 'RelativeSequenceNumbers',
      },
    ],
  },
  LogicalColumn: {
    parents: { LogicalTable: null },
    fields: [
      formula('Expr'),
      reference('CustomSortOrder', 'customSortOrderRef'),
      reference('DescriptorID', 'descriptorIDRef'),
      { kind: 'copy', tag: 'AttributeDefn' },
      { kind: 'inverse', tag: 'Levels', type: 'LogicalLevel', property: 'RefLogicalColumns' },
    ],
  },
  LogicalSourceFolder: { parents: inTable, fields: [] },
  LogicalTableSource: {
    parents: inTable,
    fields: [
      records(undefined, 'Link', 'Link', [reference('StartNode', 'startNodeTableRef'), joins]),
      ...['WhereClause', 'GroupBy', 'FragmentContent'].map(wrappedFormula),
      reference('ClosureTable', 'closureTableRef'),
    ],
  },
  LogicalKey: { parents: { LogicalTable: null, LogicalLevel: null }, fields: [columns] },
  LogicalForeignKey: {
    parents: { LogicalTable: null },
    fields: [columns, reference('CounterPartKey', 'counterPartKeyRef'), drivingTable],
  },
  MeasureDefn: { parents: { LogicalColumn: null }, fields: [order('Rules', 'AggrRule')] },
  AggrRule: {
    parents: { MeasureDefn: null },
    fields: [formula('Expr'), reference('BasedOnDimension', 'basedOnDimensionRef')],
  },
  OverrideAggrRule: {
    parents: { MeasureDefn: null },
    fields: [bare('logicalTableSourceRef', 'LogicalTableSource'), formula('Expr')],
  },
  LogicalComplexJoin: { fields: [{ kind: 'roles', tag: 'Roles' }, drivingTable] },
  LogicalDisplayFolder: { parents: inModel, fields: [list('Dimensions', 'Dimension'), list('Tables', 'LogicalTable')] },
};
