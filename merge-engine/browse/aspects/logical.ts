import { Formulas } from '../../check/formulas.ts';
import { MAPPING } from '../../format/logical.ts';
import { isDimensionTable, isFactTable } from '../../model/meaning/joins.ts';
import { listedOperandsOf } from '../../model/meaning/listing-formula.ts';
import type { Model } from '../../model/model.ts';
import { isSet, type Outline, targetsOf } from '../../model/outline.ts';
import { type Aspect, aspect, type Cell, cell, definition, lines } from './aspect.ts';
import { breadcrumbOf, formulaIn, formulaOf, nameOf, namesIn } from './cells.ts';
import { conditionsWithin, logicalJoins, tablesOf } from './joins.ts';
import { aggregationOf, kindOf, mappingOf, sourceName, typeOf } from './logical-column.ts';
import { keysOf } from './physical.ts';

export function logicalTableAspects(model: Model, table: Outline): Aspect[] {
  const { id } = table;
  const formulas = new Formulas(model);
  const columns = model.childrenOf(id, 'LogicalColumn').map((column) => {
    const rules = aggregationOf(model, column).map(([, formula]) => formula);
    return [
      nameOf(model, column.id),
      kindOf(model, column),
      typeOf(model, column, formulas),
      lines([formulaIn(model, column.id, 'Expr', id), ...rules]),
    ];
  });
  const sources = sourcesIn(model, table).map((source) => [
    sourceName(model, source),
    lines(tablesOf(model, source).map((each) => nameOf(model, each))),
    contentOf(model, source),
    lines([formulaIn(model, source.id, 'WhereClause'), formulaIn(model, source.id, 'FragmentContent', id)]),
  ]);
  return [
    definition([['Kind', roleOf(model, table)]]),
    aspect('columns', 'Columns', ['Name', 'Kind', 'Type', 'Formula or aggregation'], columns),
    keysOf(model, id, 'LogicalKey'),
    aspect('sources', 'Sources', ['Source', 'Physical tables', 'Content levels', 'Only the rows where'], sources),
    logicalJoins(model, id),
  ];
}

export function sourceAspects(model: Model, source: Outline): Aspect[] {
  const tables = tablesOf(model, source).map((id) => breadcrumbOf(model, id));
  const mappings = source.links
    .filter(({ property }) => property === MAPPING)
    .map((link) => [nameOf(model, link.targets[0] ?? ''), mappingOf(model, { user: source, link })]);
  return [
    definition([
      ['Physical tables', lines(tables)],
      ['Joined by', conditionsWithin(model, source)],
      ['Content levels', contentOf(model, source)],
      ['Content filter', formulaIn(model, source.id, 'WhereClause')],
      ['Fragmentation', formulaIn(model, source.id, 'FragmentContent', source.parent)],
    ]),
    aspect('columns', 'Mappings', ['Logical column', 'Mapped to'], mappings),
  ];
}

export function dimensionAspects(model: Model, dimension: Outline): Aspect[] {
  const rows = model
    .nestedIn(dimension.id)
    .map((level) => [
      nameOf(model, level.id),
      namesIn(model, level, 'RefChildLevels'),
      isSet(level, '@isGTA')
        ? 'none: the grand total'
        : lines(model.nestedIn(level.id).map((key) => namesIn(model, key, 'RefColumns'))),
      namesIn(model, level, 'RefLogicalColumns'),
    ]);
  return [aspect('levels', 'Levels', ['Level', 'Drills to', 'Keys', 'Columns'], rows)];
}

/** A logical table's sources, in the order in which it lists them. */
function sourcesIn(model: Model, table: Outline): Outline[] {
  const order = targetsOf(table, 'RefTableSources');
  const sources = model.childrenOf(table.id, 'LogicalTableSource');
  return sources.toSorted((one, other) => order.indexOf(one.id) - order.indexOf(other.id));
}

function roleOf(model: Model, table: Outline): string {
  if (isSet(table, '@isLookupTable')) return 'lookup table';
  if (isFactTable(model, table.id)) return 'fact table';
  return isDimensionTable(model, table.id) ? 'dimension table' : '';
}

function contentOf(model: Model, source: Outline): Cell {
  const fact = model.object(source.id)?.facts.get('GroupBy');
  const levels = listedOperandsOf(fact);
  if (!levels) return formulaOf(model, fact);
  const dimensionOf = (level: string) => model.outline(model.outline(level)?.parent ?? '');
  return lines([...levels.keys()].map((level) => cell(`${dimensionOf(level)?.name}: `, nameOf(model, level))));
}
