import {
  children,
  diagramPosition,
  essential,
  labelled,
  named,
  orElse,
  sequence,
  set,
  type TypeRule,
  trait,
  value,
} from './rule.ts';

export const LOGICAL_JOINS = ['LogicalComplexJoin', 'LogicalForeignKey'];
const inBusinessModel = { layer: 'logical', parent: ['@subjectAreaRef'], claims: named } as const;
const businessModel = { '@subjectAreaRef': labelled('business model') };

export const LOGICAL: Record<string, TypeRule> = {
  BusinessModel: {
    layer: 'logical',
    claims: named,
    properties: { RefDisplayFolders: sequence({ mirrors: '@subjectAreaRef' }) },
  },
  LogicalDisplayFolder: {
    ...inBusinessModel,
    properties: { ...businessModel, RefDimensions: sequence({ weak: true }), RefTables: sequence({ weak: true }) },
  },
  LogicalTable: {
    ...inBusinessModel,
    extent: 'with-children',
    together: [diagramPosition],
    properties: {
      ...businessModel,
      '@isLookupTable': trait,
      LogicalColumn: children,
      LogicalKey: children,
      LogicalForeignKey: children,
      RefTableSources: sequence({ mirrors: '@logicalTableRef', label: 'sources' }),
    },
  },
  LogicalColumn: {
    layer: 'logical',
    claims: named,
    together: [['Expr', '@isDerived']],
    properties: {
      '@isDerived': trait,
      Expr: { ...essential, acyclic: true },
      MeasureDefn: children,
      AttrDefn: { merge: 'copy' },
      AttributeDefn: { merge: 'copy' },
    },
  },
  MeasureDefn: {
    layer: 'logical',
    label: 'Aggregation',
    claims: [{ by: 'slot', properties: [] }],
    properties: { AggrRule: children, OverrideAggrRule: children },
  },
  AggrRule: {
    layer: 'logical',
    label: 'Aggregation rule',
    claims: [{ by: 'slot', properties: ['@basedOnDimensionRef'] }],
    properties: { '@basedOnDimensionRef': essential, Expr: essential },
  },
  OverrideAggrRule: {
    layer: 'logical',
    label: 'Aggregation override',
    claims: [{ by: 'slot', properties: ['@logicalTableSourceRef'] }],
    properties: { '@logicalTableSourceRef': essential, Expr: essential },
  },
  LogicalKey: { layer: 'logical', claims: named, properties: { '@isPrimary': trait, RefColumns: essential } },
  LogicalForeignKey: {
    layer: 'logical',
    claims: [{ by: 'ends', properties: ['#owner', '@counterPartKeyRef'], among: LOGICAL_JOINS }, { by: 'name' }],
    oneValue: ['RefColumns', '@counterPartKeyRef'],
    properties: { '@counterPartKeyRef': labelled('referenced key', essential), RefColumns: essential },
  },
  LogicalComplexJoin: {
    layer: 'logical',
    label: 'Logical join',
    claims: [{ by: 'ends', properties: ['@logicalTable1Ref', '@logicalTable2Ref'], among: LOGICAL_JOINS }],
    properties: {
      '@logicalTable1Ref': essential,
      '@logicalTable2Ref': essential,
      '@multiplicity1': trait,
      '@multiplicity2': trait,
    },
  },
  LogicalSourceFolder: { layer: 'logical', parent: ['@logicalTableRef'], claims: named, properties: {} },
  LogicalTableSource: {
    layer: 'logical',
    parent: ['@logicalTableRef'],
    claims: named,
    properties: {
      '@isActive': trait,
      '@allowUnmappedTable': orElse('false'),
      '@dataDrivenFragmentSelection': orElse('false'),
      ColumnMapping: { merge: 'keyed', defines: true, label: 'mapping' },
      Link: labelled('tables and joins', essential),
      // Without one of these a source would return other rows than it claims to.
      WhereClause: labelled('content filter', essential),
      GroupBy: labelled('content levels'),
      FragmentContent: labelled('fragmentation', essential),
    },
  },
  Dimension: { ...inBusinessModel, properties: { ...businessModel, LogicalLevel: children } },
  LogicalLevel: {
    layer: 'logical',
    claims: named,
    properties: {
      '@isGTA': labelled('grand total', trait),
      LogicalKey: children,
      RefChildLevels: sequence({ acyclic: true }),
      RefPreferredDrillDown: sequence(),
      RefLogicalColumns: set({ weak: true, defines: true, label: 'columns' }),
      AbsoluteSequenceNumber: value,
      RelativeSequenceNumbers: sequence(),
    },
  },
};
