import { compareText, reachable } from '../collections.ts';
import { describeProperty, describeValue, type PropertyRef } from '../diff/describe.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import type { Layer } from '../format/rule.ts';
import { hasGeneratedName, isNestedType, typeRule, typesWhere } from '../format/table.ts';
import { isFactTable, logicalJoinsOf } from '../model/meaning/joins.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { factsIn, parentProperty } from '../model/object.ts';
import type { Outline } from '../model/outline.ts';
import type { Aspect } from './aspects/aspect.ts';
import { aspectsOf } from './aspects/aspects.ts';

/** An object in a tree of the model. */
export interface TreeNode extends ObjectRef {
  /** The object's own name, without its parents'. */
  label: string;
  isLeaf: boolean;
}

export interface ObjectDetails {
  object: ObjectRef;
  layer: Layer;
  /** The object's ancestors, from the top down. */
  ancestors: TreeNode[];
  /** The tables that describe the object. An older server gives none. */
  aspects?: Aspect[] | undefined;
  properties: (PropertyRef & { value: string })[];
  /** The tables in a fact table's star, each with the table on the many side of its join. */
  star: { table: ObjectRef; joinedTo: string }[];
}

export function detailsOf(model: Model, id: string): ObjectDetails {
  const object = model.object(id);
  const facts = factsIn(object).filter(
    (fact) => fact.meaning && fact.rule.merge !== 'children' && fact.key !== (object && parentProperty(object)),
  );
  return {
    object: refTo(id, model),
    layer: typeRule(object?.type ?? '').layer,
    ancestors: withAncestors(model, id)
      .slice(1)
      .reverse()
      .map((above) => nodeOf(model, above)),
    aspects: aspectsOf(model, id),
    properties: facts.map((fact) => ({
      ...describeProperty(fact, model),
      value: describeValue(fact, model, id) ?? '',
    })),
    star: object?.type === LOGICAL_TABLE && isFactTable(model, id) ? starOf(model, id) : [],
  };
}

function starOf(model: Model, fact: string): ObjectDetails['star'] {
  const joinedTo = new Map<string, string>();
  reachable([fact], (table) => {
    const ones = logicalJoinsOf(model, table)
      .filter(({ otherIsMany }) => !otherIsMany)
      .map(({ other }) => other);
    for (const one of ones) if (!joinedTo.has(one)) joinedTo.set(one, table);
    return ones;
  });
  return [...joinedTo].map(([table, many]) => ({ table: refTo(table, model), joinedTo: many }));
}

/** The objects directly below one: nested ones in their order, then the others by name. */
export function childNodes(model: Model, id: string): TreeNode[] {
  const topLevel = model.childrenOf(id).filter(({ file }) => file !== undefined);
  return [...model.nestedIn(id).map((child) => nodeOf(model, child)), ...sortedNodes(model, topLevel)];
}

/** The objects at the top of a layer. Joins are left to the tables that they join. */
export function rootNodes(model: Model, layer: Layer): TreeNode[] {
  const types = typesWhere((rule) => rule.layer === layer && !rule.parent && rule.claims[0]?.by !== 'ends');
  const roots = types.flatMap((type) => (isNestedType(type) ? [] : model.ofType(type)));
  return sortedNodes(model, roots);
}

function sortedNodes(model: Model, outlines: Outline[]): TreeNode[] {
  return outlines
    .map((outline) => nodeOf(model, outline))
    .sort((one, other) =>
      compareText(`${one.type} ${one.label.toLowerCase()}`, `${other.type} ${other.label.toLowerCase()}`),
    );
}

function nodeOf(model: Model, { id, type, name, file }: Outline): TreeNode {
  const ref = refTo(id, model);
  const isLeaf = model.nestedIn(id).length === 0 && model.childrenOf(id).length === 0;
  return { ...ref, label: hasGeneratedName(type) && file !== undefined ? ref.name : name, isLeaf };
}
