import { isDefined } from '../../collections.ts';
import { describeValue } from '../../diff/describe.ts';
import { MAPPING } from '../../format/logical.ts';
import { ANY_DATABASE } from '../../format/others.ts';
import { propertyRule, typeRule } from '../../format/table.ts';
import { pairingApplies } from '../../model/meaning/pairs.ts';
import type { Model } from '../../model/model.ts';
import { factsByProperty, textOf } from '../../model/object.ts';
import { isSet, type Outline } from '../../model/outline.ts';
import { type Aspect, aspect, type Cell, type DefinitionRow, definition, joinCells, sortedAspect } from './aspect.ts';
import { breadcrumbOf, formulaOf, nameOf, namesIn } from './cells.ts';
import { physicalJoins } from './joins.ts';

const SIZED = /CHAR$|BINARY$|^NUMERIC$|^DECIMAL$/;

export function physicalTableAspects(model: Model, table: Outline): Aspect[] {
  const { id, type } = table;
  const users = (folder: string, property: string) =>
    model.usesOf(id, folder).flatMap(({ user, link }) => (link.property === property ? user : []));
  const columns = model.nestedIn(id).filter((child) => '@dataType' in typeRule(child.type).properties);
  const sources = users('LogicalTableSource', 'Link').map(({ id, parent = '' }) => [
    breadcrumbOf(model, parent),
    nameOf(model, id),
  ]);
  return [
    definition([
      ['Alias of', namesIn(model, table, '@sourceTableRef', breadcrumbOf)],
      ['Aliases', joinCells(users(type, '@sourceTableRef').map((alias) => nameOf(model, alias.id)))],
      ...queriesOf(model, id),
    ]),
    aspect(
      'columns',
      'Columns',
      ['Name', 'Type', 'Nulls'],
      columns.map((column) => [nameOf(model, column.id), dataTypeOf(model, column.id) ?? '', nullsOf(model, column)]),
    ),
    keysOf(model, id, 'PhysicalKey'),
    physicalJoins(model, id),
    sortedAspect('sources', 'Read by', ['Logical table', 'Source'], sources),
  ];
}

export function physicalColumnAspects(model: Model, column: Outline): Aspect[] {
  const mappings = model.usesOf(column.id, 'LogicalTableSource').filter(({ link }) => link.property === MAPPING);
  const rows = mappings.map(({ user, link }) => [breadcrumbOf(model, link.targets[0] ?? ''), nameOf(model, user.id)]);
  return [
    definition([
      ['Type', dataTypeOf(model, column.id)],
      ['Nulls', nullsOf(model, column)],
      ['Alias of', namesIn(model, column, '@sourceColumnRef', breadcrumbOf)],
    ]),
    sortedAspect('uses', 'Mapped to', ['Logical column', 'Source'], rows),
  ];
}

/** A column's SQL type, such as `VARCHAR(20)`. Oracle's tools store a precision for every type, though few have one. */
export function dataTypeOf(model: Model, column: string): string | undefined {
  const [type, ...sizes] = ['@dataType', '@precision', '@scale'].map((key) => textOf(model.object(column), key));
  const size = sizes.filter(isDefined).filter((each) => Number(each) > 0);
  return type && SIZED.test(type) && size.length > 0 ? `${type}(${size.join(', ')})` : type;
}

export function keysOf(model: Model, table: string, type: string): Aspect {
  const rows = model
    .childrenOf(table, type)
    .map((key) => [nameOf(model, key.id), namesIn(model, key, 'RefColumns'), isSet(key, '@isPrimary') ? 'yes' : '']);
  return aspect('keys', 'Keys', ['Name', 'Columns', 'Primary'], rows);
}

function nullsOf(model: Model, { id, type }: Outline): string {
  const nullable = textOf(model.object(id), '@nullable') ?? propertyRule(type, '@nullable').default;
  return nullable === 'true' ? 'allowed' : 'not allowed';
}

function queriesOf(model: Model, table: string): DefinitionRow[] {
  // Only a table that is defined by a query has SQL in `DBMapItem`. Any other keeps its name there.
  const queries = pairingApplies(model, table) ? (factsByProperty(model.object(table)).get('DBMapItem') ?? []) : [];
  return queries
    .filter((fact) => describeValue(fact, model, table) !== fact.entry)
    .map((fact): [string, Cell] => [
      fact.entry === ANY_DATABASE ? 'SQL' : `SQL for ${fact.entry}`,
      formulaOf(model, fact),
    ]);
}
