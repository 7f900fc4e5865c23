import { TABLES } from '../../format/physical.ts';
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
  wrappedFormula,
} from './field.ts';

const inModel = { BusinessModel: 'subjectAreaRef' };
const inTable = { LogicalTable: 'logicalTableRef' };
const columns = list('Columns', 'LogicalColumn');
const drivingTable = reference('DrivingTable', 'drivingTableRef', 'LogicalTable');

const joins = records('Joins', 'Join', 'Join', [
  bare('physicalTable1Ref', ...TABLES),
  bare('physicalTable2Ref', ...TABLES),
  bare('physicalJoinRef', 'PhysicalForeignKey', 'ComplexJoin'),
  reference('DrivingTable', 'drivingTableRef', ...TABLES),
]);

/** The fields of a column mapping, which XUDML declares on its own, with a reference to its source. */
export const MAPPING_FIELDS: readonly Field[] = [formula('LogicalColumnExpr', 'LogicalColumn'), formula('Expr')];

export const LOGICAL: Record<string, Shape> = {
  BusinessModel: { fields: [{ kind: 'repeat', tag: 'Tables' }, list('DisplayFolders', 'LogicalDisplayFolder')] },
  LogicalTable: {
    parents: inModel,
    fields: [
      reference('LevelColumn', 'levelColumnRef', 'LogicalColumn'),
      order('Columns', 'LogicalColumn'),
      list('TableSources', 'LogicalTableSource'),
    ],
  },
  Dimension: {
    parents: inModel,
    fields: [
      { kind: 'repeat', tag: 'RootLevels', written: 'root levels' },
      reference('DefaultRootLevel', 'defaultRootLevelRef', 'LogicalLevel'),
    ],
  },
  LogicalColumn: {
    parents: { LogicalTable: null },
    fields: [
      formula('Expr'),
      reference('CustomSortOrder', 'customSortOrderRef', 'LogicalColumn'),
      reference('DescriptorID', 'descriptorIDRef', 'LogicalColumn'),
      { kind: 'copy', tag: 'AttributeDefn' },
      {
        kind: 'inverse',
        tag: 'Levels',
        type: 'LogicalLevel',
        property: 'RefLogicalColumns',
        attribute: 'logicalColumnRef',
      },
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
        types: ['LogicalColumn'],
        commentsIfEmpty: true,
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
  LogicalSourceFolder: { parents: inTable, fields: [] },
  LogicalTableSource: {
    parents: inTable,
    fields: [
      {
        ...records(undefined, 'Link', 'Link', [reference('StartNode', 'startNodeTableRef', ...TABLES), joins]),
        isSpread: true,
      },
      ...['WhereClause', 'GroupBy', 'FragmentContent'].map(wrappedFormula),
      reference('ClosureTable', 'closureTableRef', ...TABLES),
    ],
  },
  LogicalKey: { parents: { LogicalTable: null, LogicalLevel: null }, needs: ['RefColumns'], fields: [columns] },
  LogicalForeignKey: {
    parents: { LogicalTable: null },
    needs: ['RefColumns', '@counterPartKeyRef'],
    fields: [columns, reference('CounterPartKey', 'counterPartKeyRef', 'LogicalKey'), drivingTable],
  },
  MeasureDefn: { parents: { LogicalColumn: null }, fields: [order('Rules', 'AggrRule')] },
  AggrRule: {
    parents: { MeasureDefn: null },
    needs: ['Expr'],
    fields: [formula('Expr'), reference('BasedOnDimension', 'basedOnDimensionRef', 'Dimension')],
  },
  OverrideAggrRule: {
    parents: { MeasureDefn: null },
    needs: ['@logicalTableSourceRef', 'Expr'],
    fields: [bare('logicalTableSourceRef', 'LogicalTableSource'), formula('Expr')],
  },
  LogicalComplexJoin: { required: ['@logicalTable1Ref'], fields: [{ kind: 'roles', tag: 'Roles' }, drivingTable] },
  LogicalDisplayFolder: { parents: inModel, fields: [list('Dimensions', 'Dimension'), list('Tables', 'LogicalTable')] },
};
