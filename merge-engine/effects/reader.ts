import { showingUses } from '../access/affected.ts';
import { isRemoved, type Policy, type Restriction } from '../access/policy.ts';
import { isDefined, reachable } from '../collections.ts';
import type { DependencyGraph } from '../dependencies/graph.ts';
import { layerOf } from '../format/table.ts';
import { mappingsOf } from '../model/meaning/columns.ts';

/** A logical column that is kept from someone, wholly or in some rows. */
export interface Restricted {
  id: string;
  right: 'read' | 'rows';
}

/** What one model keeps from a role or a user, beyond the `remaining` restrictions of a column that they can read. */
export class Reader {
  readonly #graph: DependencyGraph;
  readonly #policy: Policy;
  readonly #who: string;
  readonly #remaining: Restriction[];
  readonly #edited: ReadonlySet<string>;

  /** Makes a reader. The `edited` columns are those in question, and so are no proof that their data was open. */
  constructor(
    { graph, policy }: { graph: DependencyGraph; policy: Policy },
    who: string,
    remaining: Restriction[],
    edited: ReadonlySet<string> = new Set(),
  ) {
    this.#graph = graph;
    this.#policy = policy;
    this.#who = who;
    this.#remaining = remaining;
    this.#edited = edited;
  }

  /** The nearest restricted columns with a column's values. There are none if an open one shows those unaltered. */
  restrictedAbove(column: string): Restricted[] {
    const graph = this.#graph;
    const above = reachable([column], (id) => (this.isUnshown(id) ? graph.outputsOf(id) : []));
    const isOpenCopy = (id: string) =>
      !this.isUnshown(id) &&
      !this.restrictionOf(id) &&
      !this.#edited.has(id) &&
      graph.model.nestedIn(id).length === 0 &&
      mappingsOf(graph.model, id).some(({ link }) => !link.formulas && above.has(link.targets[1] ?? ''));
    return [...above].some(isOpenCopy) ? [] : [...above].map((id) => this.restrictionOf(id)).filter(isDefined);
  }

  /** Whether nothing says who may read a column: it is neither presented nor restricted. */
  isUnshown(id: string): boolean {
    return this.#presentersOf(id).length === 0 && !this.restrictionOf(id);
  }

  /** What is kept of a logical column, by the presentation column that keeps least. */
  restrictionOf(id: string): Restricted | undefined {
    if (layerOf(this.#graph.model.outline(id)?.type ?? '') !== 'logical') return undefined;
    const presenters = this.#presentersOf(id);
    const rights = (presenters.length > 0 ? presenters : [id]).map((way) => this.#rightKeptOn(way));
    return rights.includes(undefined) ? undefined : { id, right: rights.includes('rows') ? 'rows' : 'read' };
  }

  #rightKeptOn(id: string): Restricted['right'] | undefined {
    const kept = this.#policy.restrictions(this.#who, id).filter((each) => isRemoved(each, this.#remaining));
    return (['read', 'rows'] as const).find((wanted) => kept.some(({ right }) => right === wanted));
  }

  #presentersOf(id: string): string[] {
    return showingUses(this.#graph.model, id).map(({ user }) => user.id);
  }
}
