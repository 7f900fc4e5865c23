import { reachable, remembered, unique } from '../collections.ts';
import { PHYSICAL_JOIN } from '../format/physical.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { hasMeasures } from '../model/meaning/columns.ts';
import { type JoinEnd, joinsAt, logicalJoinsOf } from '../model/meaning/joins.ts';
import type { Model } from '../model/model.ts';
import { levelKeysOf, tablesOfKey } from './business-model.ts';

/** A model's logical and physical joins. It caches lazily, so the model must not change meanwhile. */
export class JoinGraph {
  readonly #model: Model;
  readonly #joins = new Map<string, JoinEnd[]>();
  readonly #reached = new Map<string, Set<string>>();
  readonly #bridged = new Map<string, Set<string>>();
  readonly #physical = new Map<string, Set<string>>();
  readonly #keyed = new Map<string, string[]>();

  constructor(model: Model) {
    this.#model = model;
  }

  of(table: string): JoinEnd[] {
    return remembered(this.#joins, table, () => logicalJoinsOf(this.#model, table));
  }

  /** A logical table's joins from many to one. */
  toOne(table: string): JoinEnd[] {
    return this.of(table).filter(({ isMany, otherIsMany }) => isMany && !otherIsMany);
  }

  /** These logical tables, and all that they reach by joins from many to one. */
  reachedByManyToOne(tables: string[]): Set<string> {
    return reachable(tables, (each) => this.toOne(each).map(({ other }) => other));
  }

  /** A logical table, and the tables that it reaches without following a join from one to many. */
  reachedFrom(table: string): Set<string> {
    const onward = (each: string) =>
      this.of(each).flatMap(({ other, isMany, otherIsMany }) => (isMany || !otherIsMany ? other : []));
    return remembered(this.#reached, table, () => reachable([table], onward));
  }

  /** These logical tables and those that reach them, nearest first. Joins are read only as far as it is iterated. */
  *reaching(tables: Iterable<string>): Generator<string> {
    const found = new Set(tables);
    for (const table of found) {
      yield table;
      for (const { other, isMany, otherIsMany } of this.of(table)) if (otherIsMany || !isMany) found.add(other);
    }
  }

  /** Whether a logical table is on the many side of a join, and on the one side of no one-to-many join. */
  isFact(table: string): boolean {
    const ends = this.of(table);
    return ends.some(({ isMany }) => isMany) && !ends.some(({ isMany, otherIsMany }) => !isMany && otherIsMany);
  }

  /** The tables of `reachedFrom`, and those behind a bridge: a table without measures, with many rows for one. */
  bridgedFrom(table: string): Set<string> {
    const onward = (each: string) =>
      this.of(each).flatMap(({ other, isMany, otherIsMany }) =>
        isMany || !otherIsMany || !hasMeasures(this.#model, other) ? other : [],
      );
    return remembered(this.#bridged, table, () => reachable([table], onward));
  }

  /** The tables on which a dimension has level keys. */
  keyTablesOf(dimension: string): string[] {
    return remembered(this.#keyed, dimension, () =>
      unique(levelKeysOf(this.#model, dimension).flatMap((key) => tablesOfKey(this.#model, key))),
    );
  }

  /** Whether two physical tables are the same table, or have a join. */
  areJoined(one: string, other: string): boolean {
    return one === other || this.#joinedTo(one).has(other) || this.#joinedTo(other).has(one);
  }

  /** The tables that a physical table joins. Foreign keys to it are left out, as they would take a search. */
  #joinedTo(table: string): Set<string> {
    const model = this.#model;
    return remembered(this.#physical, table, () => {
      const joins = [
        ...model.nestedIn(table).filter(({ type }) => type === 'PhysicalForeignKey'),
        ...joinsAt(model, table, PHYSICAL_JOIN),
      ];
      return new Set(joins.flatMap((join) => endsOf(join, model)));
    });
  }
}
