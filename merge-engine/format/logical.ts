import {
  children,
  condition,
  diagramPosition,
  essential,
  foreignKeyPairing,
  labelled,
  named,
  onDiagram,
  oneValue,
  sequence,
  set,
  type TypeRule,
  trait,
  value,
  withDefault,
} from './rule.ts';

export const BUSINESS_MODEL = 'BusinessModel';
export const LOGICAL_TABLE = 'LogicalTable';
export const SOURCE = 'LogicalTableSource';
export const DIMENSION = 'Dimension';
/** The tag of a source's entry for one logical column. `MAPPED_COLUMN` is the formula in it that names the column. */
export const MAPPING = 'ColumnMapping';
export const MAPPED_COLUMN = 'LogicalColumnExpr';
/** The flag of a logical column that has a formula in place of mappings and an aggregation. */
export const DERIVED = '@isDerived';
/** The flag of a business model that answers queries. */
export const AVAILABLE = '@isAvailable';
export const LOGICAL_JOINS = ['LogicalComplexJoin', 'LogicalForeignKey'];
const inBusinessModel = { layer: 'logical', parent: ['@subjectAreaRef'], claims: named } as const;
const businessModel = { '@subjectAreaRef': labelled('business model') };

export const LOGICAL: Record<string, TypeRule> = {
  BusinessModel: {
    layer: 'logical',
    claims: named,
    isSecured: true,
    properties: { [AVAILABLE]: trait, RefDisplayFolders: sequence({ mirrors: '@subjectAreaRef' }) },
  },
  LogicalDisplayFolder: {
    ...inBusinessModel,
    properties: { ...businessModel, RefDimensions: sequence({ weak: true }), RefTables: sequence({ weak: true }) },
  },
  LogicalTable: {
    isIncludable: true,
    ...inBusinessModel,
    extent: 'with-children',
    isSecured: true,
    isShared: true,
    groups: [diagramPosition],
    properties: {
      ...businessModel,
      ...onDiagram,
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
    isSecured: true,
    isColumn: true,
    hasRows: true,
    isDefinedElsewhere: true,
    groups: [{ properties: ['Expr', DERIVED], mayBlend: true }],
    properties: {
      '@isDerived': trait,
      '@customSortOrderRef': { ...labelled('sort order column'), dependency: 'order' },
      '@descriptorIDRef': labelled('descriptor ID column'),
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
    groups: [oneValue('Expr', '@basedOnDimensionRef', '@isDefault')],
    properties: { '@basedOnDimensionRef': essential, Expr: essential },
  },
  OverrideAggrRule: {
    layer: 'logical',
    label: 'Aggregation override',
    claims: [{ by: 'slot', properties: ['@logicalTableSourceRef'] }],
    groups: [oneValue('Expr', '@logicalTableSourceRef')],
    properties: { '@logicalTableSourceRef': essential, Expr: essential },
  },
  LogicalKey: {
    layer: 'logical',
    inParent: 'part',
    claims: named,
    properties: {
      '@isPrimary': trait,
      '@isChronKey': trait,
      RefColumns: { ...essential, lookedUp: { flag: '@isPrimary' } },
    },
  },
  LogicalForeignKey: {
    layer: 'logical',
    claims: [{ by: 'ends', properties: ['#owner', '@counterPartKeyRef'], among: LOGICAL_JOINS }, { by: 'name' }],
    groups: [oneValue('RefColumns', '@counterPartKeyRef', '@type', '@drivingTableRef')],
    pairing: foreignKeyPairing('LogicalKey'),
    properties: { '@counterPartKeyRef': labelled('referenced key', essential), RefColumns: essential },
  },
  LogicalComplexJoin: {
    layer: 'logical',
    label: 'Logical join',
    claims: [{ by: 'ends', properties: ['@logicalTable1Ref', '@logicalTable2Ref'], among: LOGICAL_JOINS }],
    multiplicities: ['@multiplicity1', '@multiplicity2'],
    groups: [
      oneValue(
        '@type',
        '@drivingTableRef',
        ...[1, 2].flatMap((end) => [`@logicalTable${end}Ref`, `@multiplicity${end}`, `@isAggregate${end}`]),
      ),
    ],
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
    groups: [oneValue('FragmentContent', '@canCombine')],
    properties: {
      '@isActive': trait,
      '@canCombine': trait,
      '@allowUnmappedTable': { ...trait, default: 'false' },
      '@dataDrivenFragmentSelection': withDefault('false'),
      ColumnMapping: { merge: 'keyed', defines: true, label: 'mapping' },
      Link: labelled('tables and joins', essential),
      // Without one of these a source would return other rows than it claims to.
      WhereClause: labelled('content filter', condition),
      GroupBy: {
        ...labelled('content levels'),
        dependency: 'definition',
        listCall: 'GROUPBYLEVEL',
        setting: { value: 'entry', per: '#owner', label: 'content level in' },
      },
      FragmentContent: labelled('fragmentation', condition),
    },
  },
  Dimension: {
    ...inBusinessModel,
    isShared: true,
    properties: { ...businessModel, '@isTimeDim': trait, LogicalLevel: children },
  },
  LogicalLevel: {
    layer: 'logical',
    inParent: 'mutual',
    claims: named,
    properties: {
      '@isGTA': labelled('grand total', trait),
      LogicalKey: children,
      RefChildLevels: sequence({ acyclic: true, chain: true }),
      RefPreferredDrillDown: sequence(),
      RefLogicalColumns: set({
        weak: true,
        defines: true,
        label: 'columns',
        setting: { value: 'holder', per: '#owner', label: 'level in' },
      }),
      AbsoluteSequenceNumber: value,
      RelativeSequenceNumbers: sequence(),
    },
  },
};
