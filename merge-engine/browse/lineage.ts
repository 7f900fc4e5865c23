import { groupBy, reachable, unique } from '../collections.ts';
import type { Dependency } from '../dependencies/dependency.ts';
import { DependencyGraph } from '../dependencies/graph.ts';
import { nodeFor } from '../dependencies/links.ts';
import { TABLES } from '../format/physical.ts';
import type { Layer } from '../format/rule.ts';
import { typeRule } from '../format/table.ts';
import { type Model, typeOf, withAncestors, withDescendants } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';

export interface Lineage {
  object: ObjectRef;
  /** The objects in the lineage. `table` is the table or dimension that holds one, if any does. */
  nodes: (ObjectRef & { layer: Layer; table?: ObjectRef | undefined })[];
  /** The dependencies, each from an object to one that depends on it. */
  edges: { from: string; to: string; label: string }[];
}

const TABLE_TYPES = new Set([...TABLES, 'LogicalTable', 'Dimension', 'PresentationTable']);

/** The types at which the sources in a lineage end, since behind them lie all the columns of a dimension. */
const GROUPING_TYPES = new Set(['LogicalKey', 'LogicalLevel', 'Dimension']);

/** What an object comes from, and what would break without it. For a table, that is its columns' lineage. */
export function lineageOf(model: Model, id: string): Lineage {
  const graph = new DependencyGraph(model);
  const inside = withDescendants(model, [id, nodeFor(model, id)]);
  const leadsOn = ({ from, kind }: Dependency) => kind === 'data' && !GROUPING_TYPES.has(typeOf(model, from));
  const sources = reachable(inside, (each) =>
    graph
      .dependenciesOf(each)
      .filter(leadsOn)
      .map(({ from }) => from),
  );
  const upstream = [...sources].flatMap((each) => graph.dependenciesOf(each)).filter(({ from }) => !inside.has(from));
  const downstream = [...graph.downstreamOf(inside)].filter(({ to }) => !inside.has(to));
  const shownAs = (each: string) => (inside.has(each) ? id : each);
  const edges = [...upstream, ...downstream]
    .filter(({ from, to }) => model.outline(from) && model.outline(to))
    .map(({ from, to, label }) => ({ from: shownAs(from), to: shownAs(to), label }));
  const nodes = [...new Set([id, ...edges.flatMap(({ from, to }) => [from, to])])].map((each) => refTo(each, model));
  return {
    object: refTo(id, model),
    nodes: nodes.map((node) => ({ ...node, layer: typeRule(node.type).layer, table: tableOf(model, node.id) })),
    edges: withLabelsJoined(edges),
  };
}

/** One edge for each pair of objects, as where two sources map a column to the same physical one. */
function withLabelsJoined(edges: Lineage['edges']): Lineage['edges'] {
  return [...groupBy(edges, ({ from, to }) => `${from} ${to}`).values()].map((alike) => ({
    ...alike[0],
    label: unique(alike.map(({ label }) => label)).join(', '),
  }));
}

function tableOf(model: Model, id: string): ObjectRef | undefined {
  const table = withAncestors(model, id).find((above) => above.id !== id && TABLE_TYPES.has(above.type));
  return table && refTo(table.id, model);
}
