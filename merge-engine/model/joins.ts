import { endsOf } from './claims.ts';
import type { Model } from './model.ts';
import type { Outline } from './outline.ts';

/** A logical join, seen from one of its tables. */
export interface JoinEnd {
  join: Outline;
  other: string;
  /** Whether this table, and whether the other, is on the many side. One to one has neither. */
  isMany: boolean;
  otherIsMany: boolean;
}

export function logicalJoinsOf(model: Model, table: string): JoinEnd[] {
  const keys = model.childrenOf(table, 'LogicalKey');
  const joins = new Set([
    ...model.usesOf(table, 'LogicalComplexJoin').map(({ user }) => user),
    ...model.childrenOf(table, 'LogicalForeignKey'),
    ...keys.flatMap(({ id }) => model.usesOf(id, 'LogicalTable').map(({ user }) => user)),
  ]);
  return [...joins].flatMap((join) => {
    const ends = endsOf(join, model);
    // A foreign key's owner is its many side.
    const many = ends.map((_, end) =>
      join.type === 'LogicalForeignKey' ? end === 0 : (join.traits?.[`@multiplicity${end + 1}`] ?? '').endsWith('n'),
    );
    const own = ends.indexOf(table);
    const other = ends[1 - own];
    return own === -1 || other === undefined
      ? []
      : [{ join, other, isMany: many[own] === true, otherIsMany: many[1 - own] === true }];
  });
}

/** A fact table is on the many side of every join that it has. */
export function isFactTable(model: Model, table: string): boolean {
  const joins = logicalJoinsOf(model, table);
  return joins.length > 0 && joins.every(({ isMany }) => isMany);
}

/** A dimension table is on the one side of a join whose other side is many. */
export function isDimensionTable(model: Model, table: string): boolean {
  return logicalJoinsOf(model, table).some(({ isMany, otherIsMany }) => !isMany && otherIsMany);
}
