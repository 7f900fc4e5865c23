/** Groups a lineage for display: each side by layer, and each layer by table. It needs no model. */
import { compareText, groupBy } from '../collections.ts';
import { SOURCE } from '../format/logical.ts';
import type { Layer } from '../format/rule.ts';
import { LAYERS, typeRule } from '../format/table.ts';
import type { ObjectRef } from '../model/names.ts';
import type { Lineage } from './lineage.ts';

export type LineageSide = 'sources' | 'dependents';

type LineageNode = Lineage['nodes'][number];

/** A source or a dependent of the object whose lineage is shown. */
export interface Relative {
  object: LineageNode;
  /** The next object on a shortest path to the lineage's own object. Undefined if the link is direct. */
  through: LineageNode | undefined;
  /** The label of the first link on that path. */
  label: string;
}

/** The relatives in one table or, where they are in none, those of one type. */
export interface RelativeGroup {
  table: ObjectRef | undefined;
  relatives: [Relative, ...Relative[]];
}

export interface RelativeLayer {
  layer: Layer;
  size: number;
  groups: RelativeGroup[];
}

/** The sources or the dependents in a lineage, nearest first. */
export function relativesOf({ object: start, nodes, edges }: Lineage, side: LineageSide): Relative[] {
  const [near, far] = side === 'sources' ? (['to', 'from'] as const) : (['from', 'to'] as const);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const onward = groupBy(edges, (edge) => edge[near]);
  const reached = new Set([start.id]);
  const relatives: Relative[] = [];
  for (const id of reached)
    for (const edge of onward.get(id) ?? []) {
      const object = byId.get(edge[far]);
      if (!object || reached.has(object.id)) continue;
      reached.add(object.id);
      relatives.push({ object, through: id === start.id ? undefined : byId.get(id), label: edge.label });
    }
  return relatives;
}

/** The part of a lineage that values pass through: columns, their sources, variables and init blocks. */
export function valueLineageOf({ object, nodes, edges }: Lineage): Lineage {
  const passesValues = ({ type, layer }: LineageNode) => typeRule(type).isColumn || layer === 'variables';
  const inner = new Set([object.id, ...nodes.filter(passesValues).map(({ id }) => id)]);
  const sources = new Set(nodes.filter(({ type }) => type === SOURCE).map(({ id }) => id));
  return {
    object,
    nodes,
    edges: edges.filter(({ from, to }) => inner.has(to) && (inner.has(from) || sources.has(from))),
  };
}

/** Groups relatives by layer and table. Tables come before other groups, and directly linked ones before the rest. */
export function groupRelatives(relatives: readonly Relative[]): RelativeLayer[] {
  const layers = groupBy(
    [...relatives].sort((one, other) => compareText(one.object.name, other.object.name)),
    ({ object }) => object.layer,
  );
  const rankOf = (group: RelativeGroup) =>
    2 * Number(!group.table) + Number(group.relatives.every(({ through }) => through));
  return LAYERS.flatMap((layer) => {
    const own = layers.get(layer) ?? [];
    const groups = [...groupBy(own, ({ object }) => object.table?.id ?? object.type).values()].map(
      (relatives): RelativeGroup => ({ table: relatives[0].object.table, relatives }),
    );
    groups.sort((one, other) => rankOf(one) - rankOf(other));
    return own.length > 0 ? { layer, size: own.length, groups } : [];
  });
}
