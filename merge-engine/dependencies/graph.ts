/** The one graph of what depends on what. Effects, lineage and access all read it. */
import { reachable, remembered, uniqueBy } from '../collections.ts';
import { ANY_ROW_WISE_MENTION } from '../format/mentions.ts';
import { isAggregationType, typeRule } from '../format/table.ts';
import { isRowWise, mentionFor, variablesOf } from '../model/meaning/variables.ts';
import { type Model, typeOf, usesThrough } from '../model/model.ts';
import type { Outline, Use } from '../model/outline.ts';
import type { Dependency } from './dependency.ts';
import { Joins } from './joins.ts';
import { Links } from './links.ts';
import { betweenChildAndParent, onPools } from './parents.ts';

const feedingUses = usesThrough(({ defines, dependency }) => defines || dependency === 'reversed');

/** A model's dependencies. It reads only what it is asked about, so the model must not change meanwhile. */
export class DependencyGraph {
  readonly model: Model;
  readonly #links: Links;
  readonly #joins: Joins;
  readonly #into = new Map<string, Dependency[]>();
  readonly #outOf = new Map<string, Dependency[]>();

  constructor(model: Model) {
    this.model = model;
    this.#links = new Links(model);
    this.#joins = new Joins(model);
  }

  /** What an object directly depends on. */
  dependenciesOf(id: string): Dependency[] {
    return remembered(this.#into, id, () => this.#edges(id, 'to', (outline) => this.#mayLeadInto(outline)));
  }

  /** What directly depends on an object. */
  dependentsOf(id: string): Dependency[] {
    return remembered(this.#outOf, id, () => this.#edges(id, 'from', (outline) => this.#mayLeadOutOf(outline)));
  }

  /**
   * The edges along which a change to these objects travels, nearest first. It ends after a `reference`. Once it has
   * reached rows, it follows no `definition`: other rows in a dimension alter neither its joins nor its levels.
   */
  downstreamOf(ids: Iterable<string>): Set<Dependency> {
    const edges = new Set<Dependency>();
    const queue: { id: string; isOfRows: boolean }[] = [];
    const seen = { ofRows: new Set<string>(), ofDefinition: new Set<string>() };
    const visit = (id: string, wasOfRows: boolean) => {
      const isOfRows = wasOfRows || typeRule(typeOf(this.model, id)).hasRows === true;
      // A change of definition travels wherever one of rows does, and further.
      if (seen.ofDefinition.has(id) || (isOfRows && seen.ofRows.has(id))) return;
      seen[isOfRows ? 'ofRows' : 'ofDefinition'].add(id);
      queue.push({ id, isOfRows });
    };
    for (const id of ids) visit(id, false);
    for (const { id, isOfRows } of queue) {
      for (const edge of this.dependentsOf(id)) {
        if (edge.kind === 'definition' && isOfRows) continue;
        edges.add(edge);
        if (edge.kind !== 'reference') visit(edge.to, isOfRows);
      }
    }
    return edges;
  }

  /** The columns from which a column directly takes its values. */
  inputsOf(column: string): string[] {
    if (!this.isColumn(column)) return [];
    return this.dependenciesOf(column).flatMap(({ from, kind }) =>
      kind === 'data' && this.isColumn(from) ? from : [],
    );
  }

  /** The columns that directly take their values from a column. */
  outputsOf(column: string): string[] {
    return this.dependentsOf(column).flatMap(({ to, kind }) => (kind === 'data' && this.isColumn(to) ? to : []));
  }

  /** These columns, and all from which they take their values. */
  withInputs(columns: Iterable<string>): Set<string> {
    return reachable(columns, (id) => this.inputsOf(id));
  }

  /** These columns, and all that take their values from them. */
  withOutputs(columns: Iterable<string>): Set<string> {
    return reachable(columns, (id) => this.outputsOf(id));
  }

  isColumn(id: string): boolean {
    return typeRule(typeOf(this.model, id)).isColumn === true;
  }

  #edges(id: string, end: 'from' | 'to', candidatesOf: (outline: Outline) => Dependency[]): Dependency[] {
    const outline = this.model.outline(id);
    const own = (outline ? candidatesOf(outline) : []).filter((edge) => edge[end] === id && edge.from !== edge.to);
    return uniqueBy(own, ({ from, to, kind, label, filtered }) => `${from} ${to} ${kind} ${label} ${filtered}`);
  }

  #mayLeadInto(outline: Outline): Dependency[] {
    const { model } = this;
    const { id, type } = outline;
    const { extent, isNamedInText } = typeRule(type);
    const children = extent === 'with-children' ? model.childrenOf(id) : model.nestedIn(id);
    return [
      ...this.#statedBy([...this.#linksOf(outline), ...feedingUses(model, id)]),
      ...(isNamedInText ? this.#links.ofVariable(outline) : []),
      ...[outline, ...children].flatMap((child) => betweenChildAndParent(model, child)),
      ...onPools(model, outline),
      ...this.#joins.into(outline),
    ];
  }

  #mayLeadOutOf(outline: Outline): Dependency[] {
    const { model } = this;
    const keys = [outline.id, mentionFor(outline), isRowWise(outline) ? ANY_ROW_WISE_MENTION : undefined];
    const uses = keys.flatMap((key) => (key === undefined ? [] : model.usesOf(key)));
    return [
      ...this.#statedBy([...uses, ...this.#linksOf(outline)]),
      ...(isRowWise(outline) ? variablesOf(model).flatMap((variable) => this.#links.ofVariable(variable)) : []),
      ...[outline, ...model.childrenOf(outline.id)].flatMap((child) => betweenChildAndParent(model, child)),
      ...onPools(model, outline),
      ...this.#joins.outOf(outline),
    ];
  }

  /** An object's links, with those of its aggregation. */
  #linksOf(user: Outline): Use[] {
    const parts = this.model.nestedIn(user.id).filter(({ type }) => isAggregationType(type));
    return [...user.links.map((link) => ({ user, link })), ...parts.flatMap((part) => this.#linksOf(part))];
  }

  #statedBy(uses: Use[]): Dependency[] {
    return uses.flatMap((use) => this.#links.statedBy(use));
  }
}
