import { uniqueBy } from '../../collections.ts';
import { PHYSICAL_JOIN, PHYSICAL_JOINS } from '../../format/physical.ts';
import { layerOf } from '../../format/table.ts';
import { endsOf } from '../../model/meaning/claims.ts';
import { joinsAt, logicalJoinsOf } from '../../model/meaning/joins.ts';
import { leadHolderOf } from '../../model/meaning/pairs.ts';
import type { Model } from '../../model/model.ts';
import { textOf } from '../../model/object.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import { type Aspect, type Cell, cell, definition, joinCells, lines, sortedAspect } from './aspect.ts';
import { breadcrumbOf, formulaIn, nameOf, operandOf } from './cells.ts';

export function joinAspects(model: Model, join: Outline): Aspect[] {
  const ends = endsOf(join, model);
  const [near = '', far = ''] = ends;
  const isLogical = layerOf(join.type) === 'logical';
  return [
    definition([
      ['Tables', lines(ends.map((id) => breadcrumbOf(model, id)))],
      ['Rows', isLogical ? logicalCardinality(model, join, near) : physicalCardinality(model, join, near)],
      ['Condition', isLogical ? conditionsBetween(model, near, far) : conditionOf(model, join)],
    ]),
  ];
}

export function physicalJoins(model: Model, table: string): Aspect {
  const rows = physicalJoinsAt(model, table).map((join) => [
    nameOf(model, otherEnd(model, join, table)),
    physicalCardinality(model, join, table),
    conditionOf(model, join),
  ]);
  return sortedAspect('joins', 'Joins', ['To', 'Rows', 'Condition'], rows);
}

/** A logical table's joins. They have no conditions of their own, so those between the tables' sources are shown. */
export function logicalJoins(model: Model, table: string): Aspect {
  const rows = logicalJoinsOf(model, table).map(({ join, other }) => [
    nameOf(model, other),
    logicalCardinality(model, join, table),
    conditionsBetween(model, table, other),
  ]);
  return sortedAspect('joins', 'Joins', ['To', 'Rows', 'Physical conditions'], rows);
}

/** The physical tables that a source reads. */
export function tablesOf(model: Model, source: Outline): string[] {
  return targetsOf(source, 'Link').filter((id) => !isPhysicalJoin(model.outline(id)));
}

/** The conditions that join a source's tables to each other. */
export function conditionsWithin(model: Model, source: Outline): Cell {
  const joins = targetsOf(source, 'Link').map((id) => model.outline(id));
  return conditionsOf(model, joins.filter(isPhysicalJoin));
}

function isPhysicalJoin(outline: Outline | undefined): outline is Outline {
  return outline !== undefined && PHYSICAL_JOINS.includes(outline.type);
}

function physicalJoinsAt(model: Model, table: string): Outline[] {
  const joins = PHYSICAL_JOINS.flatMap((type) => joinsAt(model, table, type));
  return uniqueBy(joins, ({ id }) => id);
}

function otherEnd(model: Model, join: Outline, table: string): string {
  return endsOf(join, model).find((end) => end !== table) ?? table;
}

function conditionsBetween(model: Model, one: string, other: string): Cell {
  const physicalTablesOf = (table: string) =>
    new Set(model.childrenOf(table, 'LogicalTableSource').flatMap((source) => tablesOf(model, source)));
  const far = physicalTablesOf(other);
  const joins = [...physicalTablesOf(one)].flatMap((table) =>
    physicalJoinsAt(model, table).filter((join) => far.has(otherEnd(model, join, table))),
  );
  return conditionsOf(model, joins);
}

function conditionsOf(model: Model, joins: Outline[]): Cell {
  const conditions = joins.map((join) => conditionOf(model, join));
  return lines(uniqueBy(conditions, ({ text }) => text));
}

function conditionOf(model: Model, join: Outline): Cell {
  if (join.type === PHYSICAL_JOIN)
    return lines([formulaIn(model, join.id, 'Expr'), formulaIn(model, join.id, 'ExternalExpr')]);
  const own = targetsOf(join, 'RefColumns');
  const key = targetsOf(model.outline(leadHolderOf(model, join.id) ?? ''), 'RefColumns');
  const side = (id: string | undefined) => (id === undefined ? '(none)' : operandOf(model, id));
  const pairs = Array.from({ length: Math.max(own.length, key.length) }, (_, place) =>
    cell(side(own[place]), ' = ', side(key[place])),
  );
  return joinCells(pairs, ' AND ');
}

/** A physical join's cardinality as seen from `table`, such as `many to one`. */
function physicalCardinality(model: Model, join: Outline, table: string): string {
  const stated = join.type === PHYSICAL_JOIN ? textOf(model.object(join.id), '@cardinality') : 'many to one';
  const sides = stated?.trim().toLowerCase().split(' to ') ?? [];
  if (sides.length !== 2) return '';
  return (endsOf(join, model)[0] === table ? sides : sides.reverse()).join(' to ');
}

function logicalCardinality(model: Model, join: Outline, table: string): string {
  const end = logicalJoinsOf(model, table).find((each) => each.join.id === join.id);
  if (!end) return '';
  const rows = [end.isMany, end.otherIsMany].map((isMany) => (isMany ? 'many' : 'one')).join(' to ');
  const outer = /^(\w+)Outer$/.exec(textOf(model.object(join.id), '@type') ?? '')?.[1];
  return outer ? `${rows}, ${outer.toLowerCase()} outer` : rows;
}
