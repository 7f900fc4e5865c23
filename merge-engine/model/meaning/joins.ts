import { DIMENSION, LOGICAL_JOINS } from '../../format/logical.ts';
import { typeRule } from '../../format/table.ts';
import type { Model, ModelStructure } from '../model.ts';
import { type Outline, type Structure, structuralTraits } from '../outline.ts';
import { endsOf } from './claims.ts';
import { hasMeasures } from './columns.ts';
import { pairedBy } from './pairs.ts';

/** A logical join, seen from one of its tables. */
export interface JoinEnd<Join = Outline> {
  join: Join;
  other: string;
  /** Whether this table, and whether the other, is on the many side. One to one has neither. */
  isMany: boolean;
  otherIsMany: boolean;
}

export function logicalJoinsOf<O extends Structure>(model: ModelStructure<O>, table: string): JoinEnd<O>[] {
  const joins = new Set(LOGICAL_JOINS.flatMap((type) => joinsAt(model, table, type)));
  return [...joins].flatMap((join) => {
    const ends = endsOf(join, model);
    const { multiplicities } = typeRule(join.type);
    const many = multiplicities?.map((property) => structuralTraits(join)[property]?.endsWith('n')) ?? [true, false];
    const own = ends.indexOf(table);
    const other = ends[1 - own];
    return own === -1 || other === undefined
      ? []
      : [{ join, other, isMany: many[own] === true, otherIsMany: many[1 - own] === true }];
  });
}

/** A table's joins of one type. A join names both its tables, or is a foreign key in one to a key of the other. */
export function joinsAt<O extends Structure>(model: ModelStructure<O>, table: string, type: string): O[] {
  const keyType = typeRule(type).pairing?.of?.type;
  if (keyType === undefined) return model.usesOf(table, type).map(({ user }) => user);
  const arriving = model.childrenOf(table, keyType).flatMap(({ id }) => pairedBy(model, id));
  return [...model.childrenOf(table, type), ...arriving.flatMap((id) => model.outline(id) ?? [])];
}

/**
 * Whether a table is a fact table: it has joins, and is on the many side of each. So is a dimension table that is
 * joined only many to many, or only to its own outer tables. That has no measures, and may have a level's key.
 */
export function isFactTable(model: Model, table: string): boolean {
  const joins = logicalJoinsOf(model, table);
  if (joins.length === 0 || !joins.every(({ isMany }) => isMany)) return false;
  if (hasMeasures(model, table)) return true;
  const describesMeasures = joins.some(({ other, otherIsMany }) => otherIsMany && hasMeasures(model, other));
  return !describesMeasures && !hasLevelKey(model, table);
}

function hasLevelKey(model: Model, table: string): boolean {
  return model
    .nestedIn(table)
    .some(({ id }) => model.usesOf(id, DIMENSION).some(({ user }) => user.type === 'LogicalKey'));
}

/** Whether a table is a dimension table: it is on the one side of a join whose other side is many. */
export function isDimensionTable(model: Model, table: string): boolean {
  return logicalJoinsOf(model, table).some(({ isMany, otherIsMany }) => !isMany && otherIsMany);
}
