import { isDefined, reachable, uniqueBy } from '../collections.ts';
import { MAPPING } from '../format/logical.ts';
import { TABLES } from '../format/physical.ts';
import type { Layer } from '../format/rule.ts';
import { isAggregationType, propertyLabel, propertyRule, typeRule } from '../format/table.ts';
import { mappingsOf } from '../model/meaning/columns.ts';
import { mentionFor, type Resolve, resolverFor } from '../model/meaning/variables.ts';
import { type Model, withAncestors, withDescendants } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Link, Outline } from '../model/outline.ts';

export interface Lineage {
  object: ObjectRef;
  /** The objects in the lineage. `table` is the table or dimension that holds one, if any does. */
  nodes: (ObjectRef & { layer: Layer; table?: ObjectRef | undefined })[];
  /** The dependencies, each from an object to one that depends on it. */
  edges: { from: string; to: string; label: string }[];
}

interface Neighbour {
  id: string;
  label: string;
}

const TABLE_TYPES = new Set([...TABLES, 'LogicalTable', 'Dimension', 'PresentationTable']);

/** What an object comes from, and what would break without it. For a table, that is its columns' lineage. */
export function lineageOf(model: Model, id: string): Lineage {
  const inside = withDescendants(model, [id]);
  const edges: Lineage['edges'] = [];
  const walk = (
    next: (model: Model, id: string) => Neighbour[],
    edge: (own: string, other: Neighbour) => Lineage['edges'][number],
  ) =>
    reachable(inside, (each) => {
      const others = next(model, each).filter((other) => !inside.has(other.id) && model.outline(other.id));
      edges.push(...others.map((other) => edge(inside.has(each) ? id : each, other)));
      return others.map((other) => other.id);
    });
  const sources = walk(dependenciesOf, (own, other) => ({ from: other.id, to: own, label: other.label }));
  const dependents = walk(dependentsOf, (own, other) => ({ from: own, to: other.id, label: other.label }));
  const nodes = [...new Set([...sources, ...dependents])]
    .filter((each) => each === id || !inside.has(each))
    .map((each) => refTo(each, model));
  return {
    object: refTo(id, model),
    nodes: nodes.map((node) => ({ ...node, layer: typeRule(node.type).layer, table: tableOf(model, node.id) })),
    edges: uniqueBy(edges, ({ from, to }) => `${from} ${to}`),
  };
}

function tableOf(model: Model, id: string): ObjectRef | undefined {
  const table = withAncestors(model, id).find((above) => above.id !== id && TABLE_TYPES.has(above.type));
  return table && refTo(table.id, model);
}

export function dependenciesOf(model: Model, id: string): Neighbour[] {
  const outline = model.outline(id);
  if (!outline) return [];
  const parts = [
    ...reachable([outline], (each) => model.nestedIn(each.id).filter(({ type }) => isAggregationType(type))),
  ];
  const resolve = resolverFor(model);
  const own = parts.flatMap((part) =>
    part.links.flatMap((link) =>
      [...neededTargets(part, link), ...(link.property === MAPPING ? [] : variablesIn(link, resolve))].map(
        (target) => ({
          id: target,
          label: propertyLabel(part.type, link.property),
        }),
      ),
    ),
  );
  const mapped = (typeRule(outline.type).isDefinedElsewhere ? mappingsOf(model, id) : []).flatMap(({ user, link }) =>
    [...link.targets.slice(1), ...variablesIn(link, resolve)].map((target) => ({
      id: target,
      label: `mapping in ${user.name}`,
    })),
  );
  return [...own, ...mapped].filter((other) => other.id !== id);
}

export function dependentsOf(model: Model, id: string): Neighbour[] {
  const mention = mentionFor(model.outline(id));
  const uses = [id, mention].filter(isDefined).flatMap((each) => model.usesOf(each));
  const found = uses.flatMap(({ user, link }): Neighbour[] => {
    if (link.property === MAPPING) return [{ id: link.targets[0] ?? id, label: `mapping in ${user.name}` }];
    const owner = withAncestors(model, user.id).find(({ type }) => !isAggregationType(type)) ?? user;
    return neededTargets(user, link).includes(id) || link.mentions?.includes(mention ?? '')
      ? [{ id: owner.id, label: propertyLabel(user.type, link.property) }]
      : [];
  });
  return found.filter((other) => other.id !== id);
}

function variablesIn({ mentions = [] }: Link, resolve: Resolve): string[] {
  return mentions.map(resolve).filter(isDefined);
}

/** The targets of a link that its holder depends on, rather than only lists or belongs to. */
function neededTargets({ type, parent }: Outline, { property, targets }: Link): readonly string[] {
  const { weak, essential, mirrors, merge, defines } = propertyRule(type, property);
  if (mirrors || defines || merge === 'copy') return [];
  return weak && !essential ? targets.slice(1) : targets.filter((target) => target !== parent);
}
