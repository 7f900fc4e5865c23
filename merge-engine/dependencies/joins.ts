/**
 * The dependencies on joins. A query that joins a fact to a dimension shows a measure of that fact, so only the fact
 * depends on such a join. Both sides depend on any other.
 */
import { remembered, unique } from '../collections.ts';
import { LOGICAL_JOINS, LOGICAL_TABLE, SOURCE } from '../format/logical.ts';
import { PHYSICAL_JOINS } from '../format/physical.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { hasMeasures } from '../model/meaning/columns.ts';
import { isDimensionTable, type JoinEnd, joinsAt, logicalJoinsOf } from '../model/meaning/joins.ts';
import type { Model } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import type { Dependency } from './dependency.ts';

/** Reads joins as dependencies. It caches lazily, so the model must not change meanwhile. */
export class Joins {
  readonly #model: Model;
  readonly #joins = new Map<string, JoinEnd[]>();
  readonly #facts = new Map<string, boolean>();

  constructor(model: Model) {
    this.#model = model;
  }

  /** The dependencies that joins give a logical table or a source. */
  into(outline: Outline): Dependency[] {
    const { id, type } = outline;
    if (type === LOGICAL_TABLE) return this.#joinsOf(id).flatMap((end) => this.#ofLogicalJoin(id, end));
    const tables = type === SOURCE ? targetsOf(outline, 'Link') : [];
    const joins = tables.flatMap((table) => PHYSICAL_JOINS.flatMap((each) => joinsAt(this.#model, table, each)));
    return unique(joins).flatMap((join) => this.#ofPhysicalJoin(join));
  }

  /** The dependencies of the tables that a join, a logical table or a source can bear on. The caller picks its own. */
  outOf(outline: Outline): Dependency[] {
    if (PHYSICAL_JOINS.includes(outline.type)) return this.#ofPhysicalJoin(outline);
    return this.#tablesJoinedBy(outline).flatMap((table) =>
      this.#joinsOf(table).flatMap((end) => this.#ofLogicalJoin(table, end)),
    );
  }

  /** A logical join's ends, or the outer tables of a snowflake whose inner table this is, or is a source of. */
  #tablesJoinedBy(outline: Outline): string[] {
    const { id, type, parent = '' } = outline;
    if (LOGICAL_JOINS.includes(type)) return endsOf(outline, this.#model);
    if (type !== LOGICAL_TABLE && type !== SOURCE) return [];
    const inner = type === SOURCE ? parent : id;
    return this.#isFactWithMeasures(inner)
      ? []
      : this.#joinsOf(inner).flatMap(({ other, isMany }) => (isMany ? other : []));
  }

  #ofLogicalJoin(table: string, { join, other, isMany, otherIsMany }: JoinEnd): Dependency[] {
    if (!this.#needsJoin(table, other)) return [];
    // A query reaches the outer table of a snowflake through the inner one, and need show no column of that.
    const passed = otherIsMany && !isMany && !this.#isFactWithMeasures(other) ? [other, ...this.#sourcesOf(other)] : [];
    return [
      { from: join.id, to: table, kind: 'definition', label: 'join' },
      ...passed.map((from): Dependency => ({ from, to: table, kind: 'data', label: 'joined through' })),
    ];
  }

  /** A physical join serves the sources at its ends whose logical tables are joined, or are the same. */
  #ofPhysicalJoin(join: Outline): Dependency[] {
    const [one = [], other = []] = endsOf(join, this.#model).map((table) => this.#sourcesOn(table));
    const served = (sources: Outline[], opposite: Outline[]) => {
      const tables = new Set(opposite.map(({ parent }) => parent));
      const meets = (table: string) =>
        tables.has(table) ||
        this.#joinsOf(table).some(({ other }) => tables.has(other) && this.#needsJoin(table, other));
      return sources.filter((source) => isSet(source, '@allowUnmappedTable') || meets(source.parent ?? ''));
    };
    return [...served(one, other), ...served(other, one)].map(({ id }) => ({
      from: join.id,
      to: id,
      kind: 'definition',
      label: 'join',
    }));
  }

  #needsJoin(table: string, other: string): boolean {
    return this.#isFactWithMeasures(table) || !this.#isFactWithMeasures(other);
  }

  /** Whether a table has measures, and is nobody's dimension. A bridge table has the joins of a fact, but no measure. */
  #isFactWithMeasures(table: string): boolean {
    const model = this.#model;
    return remembered(this.#facts, table, () => hasMeasures(model, table) && !isDimensionTable(model, table));
  }

  #joinsOf(table: string): JoinEnd[] {
    return remembered(this.#joins, table, () => logicalJoinsOf(this.#model, table));
  }

  #sourcesOf(table: string): string[] {
    return this.#model.childrenOf(table, SOURCE).map(({ id }) => id);
  }

  #sourcesOn(table: string): Outline[] {
    return this.#model
      .usesOf(table, SOURCE)
      .flatMap(({ user }) => (targetsOf(user, 'Link').includes(table) ? user : []));
  }
}
