import { showingUses } from '../access/affected.ts';
import { isRemoved, type Policy, type Restriction } from '../access/policy.ts';
import { reachable, remembered } from '../collections.ts';
import type { DependencyGraph } from '../dependencies/graph.ts';
import { layerOf } from '../format/table.ts';
import { isAvailable } from '../model/meaning/columns.ts';
import { typeOf } from '../model/model.ts';

/**
 * How far a logical column is restricted: not at all, in some rows, or wholly. It is `unknown` for one that is neither
 * presented nor restricted, and for a physical column.
 */
export type Restricted = 'open' | 'rows' | 'read' | 'unknown';

/** What one model withholds from a role or a user, beyond the `remaining` restrictions of some column that they read. */
export class ColumnRestrictions {
  readonly graph: DependencyGraph;
  readonly #policy: Policy;
  readonly #who: string;
  readonly #remaining: Restriction[];
  readonly #known = new Map<string, Restricted>();

  constructor(graph: DependencyGraph, policy: Policy, who: string, remaining: Restriction[]) {
    this.graph = graph;
    this.#policy = policy;
    this.#who = who;
    this.#remaining = remaining;
  }

  /** A logical column is as restricted as the least restricted presentation column that shows it. */
  of(column: string): Restricted {
    return remembered(this.#known, column, () => this.#workOut(column));
  }

  #workOut(column: string): Restricted {
    const { model } = this.graph;
    if (layerOf(typeOf(model, column)) !== 'logical') return 'unknown';
    const showing = showingUses(model, column).map(({ user }) => user.id);
    const all = (showing.length > 0 ? showing : [column]).map((id) => this.#restrictionOn(id));
    if (all.includes('open')) return showing.length > 0 && isAvailable(model, column) ? 'open' : 'unknown';
    return all.includes('rows') ? 'rows' : 'read';
  }

  /** A column, and those that take its values as far as the first on each path whose restriction is known. */
  downstreamOf(column: string): string[] {
    return [...reachable([column], (id) => (this.of(id) === 'unknown' ? this.graph.outputsOf(id) : []))];
  }

  #restrictionOn(id: string): Restricted {
    const beyond = this.#policy.restrictions(this.#who, id).filter((each) => isRemoved(each, this.#remaining));
    return (['read', 'rows'] as const).find((wanted) => beyond.some(({ right }) => right === wanted)) ?? 'open';
  }
}
