import { unique } from '../collections.ts';
import { DERIVED, LOGICAL_JOINS, MAPPING } from '../format/logical.ts';
import { sourcesMapping } from '../model/meaning/columns.ts';
import { isDimensionTable, logicalJoinsOf } from '../model/meaning/joins.ts';
import { lookupsIn } from '../model/meaning/lookup-calls.ts';
import { type Model, rootOf } from '../model/model.ts';
import { isSet, targetsOf } from '../model/outline.ts';
import { type CheckRule, type Problem, when } from './rule.ts';

const MAPPINGS = { properties: [MAPPING, 'Expr', DERIVED], types: ['LogicalTableSource'] };

/** Whether all of a table's columns are derived. Such a table is queried through other tables' joins. */
function isCompound(model: Model, table: string): boolean {
  const columns = model.childrenOf(table, 'LogicalColumn');
  return columns.length > 0 && columns.every((column) => isSet(column, DERIVED));
}

/** A logical table's problem. One without columns may have had only derived ones, so restoring a column mends it. */
function tableProblem(model: Model, table: string, message: string, mend: string): Problem[] {
  const hasColumns = model.childrenOf(table, 'LogicalColumn').length > 0;
  return [{ message, mend, ...(!hasColumns && { restores: ['LogicalColumn'] }) }];
}

export const LOGICAL_RULES: CheckRule[] = [
  {
    id: 'unmapped-column',
    code: '38001',
    severity: 'error',
    types: ['LogicalColumn'],
    fatal: true,
    dependsOn: MAPPINGS,
    find: (column, { model }) =>
      when(
        !isSet(column, DERIVED) && sourcesMapping(model, column.id).length === 0,
        'It is neither mapped to a physical column nor derived.',
        'Map it in a source of its table, give it a formula, or delete it.',
      ),
  },
  {
    id: 'empty-formula',
    severity: 'warning',
    types: ['LogicalColumn'],
    find: (column) =>
      when(
        isSet(column, DERIVED) && !column.links.some(({ property }) => property === 'Expr'),
        'It is derived, and its formula is empty.',
        'Give it a formula, or delete it.',
      ),
  },
  {
    id: 'derived-and-mapped',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: MAPPINGS,
    find: (column, { model }) =>
      when(
        isSet(column, DERIVED) && sourcesMapping(model, column.id).length > 0,
        'It has a formula and also a mapping.',
        'Take out the one that is not meant.',
      ),
  },
  {
    id: 'derived-and-aggregated',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: { properties: ['Expr', DERIVED], types: ['MeasureDefn'] },
    find: (column, { model }) =>
      when(
        isSet(column, DERIVED) && model.nestedIn(column.id).length > 0,
        'It has a formula and also an aggregation rule.',
        'Take out the one that is not meant.',
      ),
  },
  {
    id: 'only-disabled-sources',
    code: '39003',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: { properties: [MAPPING], restores: ['LogicalTableSource'] },
    find: ({ id }, { model }) => {
      const sources = sourcesMapping(model, id);
      if (sources.length === 0 || sources.some((source) => isSet(source, '@isActive'))) return [];
      return [
        {
          message: 'It is mapped only in sources that are disabled.',
          mend: 'Enable one of them, or map it in another.',
          causes: sources.map((source) => ({ id: source.id, key: '@isActive' })),
        },
      ];
    },
  },
  {
    id: 'table-without-source',
    severity: 'error',
    types: ['LogicalTable'],
    fatal: true,
    dependsOn: { properties: ['@logicalTableRef'], types: ['LogicalTableSource'] },
    find: ({ id }, { model }) => {
      if (model.childrenOf(id, 'LogicalTableSource').length > 0) return [];
      if (model.childrenOf(id, 'LogicalColumn').some((column) => isSet(column, DERIVED))) return [];
      return tableProblem(model, id, 'It has no source.', 'Add a logical table source, or delete the table.');
    },
  },
  {
    id: 'table-without-join',
    code: '38133',
    severity: 'error',
    types: ['LogicalTable'],
    fatal: true,
    dependsOn: {
      properties: ['@logicalTable1Ref', '@logicalTable2Ref', '@isLookupTable', DERIVED],
      types: LOGICAL_JOINS,
    },
    find: (table, { model }) => {
      const { id } = table;
      if (isSet(table, '@isLookupTable') || logicalJoinsOf(model, id).length > 0 || isCompound(model, id)) return [];
      const mend = 'Join it in the business model diagram, or mark it as a lookup table.';
      return tableProblem(model, id, 'It is joined to no other logical table.', mend);
    },
  },
  {
    id: 'dimension-without-key',
    severity: 'error',
    types: ['LogicalTable'],
    dependsOn: {
      properties: ['@isPrimary', '@multiplicity1', '@multiplicity2'],
      types: ['LogicalKey', ...LOGICAL_JOINS],
    },
    find: ({ id }, { model }) =>
      when(
        model.childrenOf(id, 'LogicalKey').length === 0 && isDimensionTable(model, id),
        'It is a dimension table, and has no key.',
        'Give it a primary key.',
      ),
  },
  {
    id: 'two-primary-keys',
    severity: 'error',
    types: ['LogicalTable', 'LogicalLevel'],
    dependsOn: { properties: ['@isPrimary'] },
    find: ({ id }, { model }) => {
      const keys = model.childrenOf(id, 'LogicalKey').flatMap((key) => (isSet(key, '@isPrimary') ? key.id : []));
      return when(keys.length > 1, 'It has more than one primary key.', 'Make one of the keys the primary one.', keys);
    },
  },
  {
    id: 'empty-key',
    severity: 'warning',
    types: ['LogicalKey'],
    find: (key) => when(targetsOf(key, 'RefColumns').length === 0, 'It has no column.', 'Give it one, or delete it.'),
  },
  {
    id: 'content-spans-dimensions',
    code: '14031',
    severity: 'error',
    types: ['LogicalTableSource'],
    dependsOn: { restores: LOGICAL_JOINS },
    find: (source, { model }) => {
      const levels = targetsOf(source, 'GroupBy').filter((id) => model.outline(id)?.type === 'LogicalLevel');
      const dimensions = unique(levels.map((id) => model.outline(id)?.parent));
      const joins = dimensions.length > 1 ? logicalJoinsOf(model, source.parent ?? '') : [];
      if (joins.length === 0 || joins.some(({ isMany, otherIsMany }) => isMany || !otherIsMany)) return [];
      return [
        {
          message: 'It is a source of a dimension table, and its content names levels of several dimensions.',
          mend: "Keep only the level of the table's own dimension.",
          causes: [
            { id: source.id, key: 'GroupBy' },
            ...joins.flatMap(({ join: { id } }) => [{ id }, { id, key: '@multiplicity1' }]),
          ],
          near: [source.parent ?? ''],
        },
      ];
    },
  },
  {
    id: 'table-not-in-source',
    severity: 'warning',
    types: ['LogicalTableSource'],
    dependsOn: { properties: ['Link', MAPPING, 'WhereClause'] },
    find: (source, { model, formulas, nameOf }) => {
      const linked = new Set(targetsOf(source, 'Link'));
      const isStray = (id: string) =>
        model.outline(id)?.type === 'PhysicalColumn' && !linked.has(rootOf(model, id)?.id ?? '');
      const strays = source.links.flatMap(({ property, targets, formulas: stored }) => {
        if (![MAPPING, 'WhereClause'].includes(property) || !targets.some(isStray)) return [];
        if (stored?.some(({ text }) => lookupsIn(text).length > 0)) return [];
        return (stored?.flatMap((formula) => formulas.outerOperandsOf(formula)) ?? targets).filter(isStray);
      });
      return unique(strays).map((id) => ({
        message: `A mapping or its content filter uses ${nameOf(id)}, whose table is not one of the source's.`,
        mend: 'Add the table to the source, or change the formula.',
        related: [id],
      }));
    },
  },
];
