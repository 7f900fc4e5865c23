import { compareText } from '../collections.ts';
import type { Layer } from '../format/rule.ts';
import { hasGeneratedName, LAYERS, orderLabel, typeRule } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import {
  differingKeys,
  type ModelObject,
  parentOf,
  parentProperty,
  reorderedProperties,
  textOf,
} from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { type Delta, deltasBetween } from './deltas.ts';
import { describeProperty, describeVersions, type PropertyRef } from './describe.ts';

export interface PropertyChange extends PropertyRef {
  before: string | null;
  after: string | null;
}

/** What happened to one object, with names and readable values in place of ids and XML. */
export interface Change {
  kind: 'added' | 'deleted' | 'changed' | 'renamed' | 'moved';
  object: ObjectRef;
  layer: Layer;
  /** The qualified name before a rename or a move. */
  formerName?: string | undefined;
  /** The id of the object's parent, or of its former one if it was deleted. */
  parent?: string | undefined;
  /** Whether the object was added or deleted as a part of its parent. */
  withParent: boolean;
  properties: PropertyChange[];
}

/** The differences in meaning between two repositories. Those that only come from saving again are left out. */
export function compare(before: Repository, after: Repository, paths?: string[]): Change[] {
  return describeDeltas(deltasBetween(before, after, paths), before, after);
}

export function describeDeltas(deltas: Delta[], before: Model, after: Model): Change[] {
  const byId = new Map(deltas.map((delta) => [delta.id, delta]));
  const names = { before: fallbackView([before, after]), after: fallbackView([after, before]) };
  const changes = deltas.flatMap((delta): Change[] => {
    const object = delta.after ?? delta.before;
    const properties = propertyChanges(delta, names, byId);
    const kind = kindOf(delta);
    if (!object || (kind === 'changed' && properties.length === 0)) return [];
    const parent = byId.get(parentOf(object) ?? '');
    return [
      {
        kind,
        object: refTo(delta.id, delta.after ? names.after : names.before),
        layer: typeRule(object.type).layer,
        formerName: kind === 'renamed' || kind === 'moved' ? refTo(delta.id, names.before).name : undefined,
        parent: parentOf(object),
        withParent: (kind === 'added' || kind === 'deleted') && parent !== undefined && kindOf(parent) === kind,
        properties,
      },
    ];
  });
  return changes.sort(
    (one, other) =>
      LAYERS.indexOf(one.layer) - LAYERS.indexOf(other.layer) ||
      compareText(one.object.name, other.object.name) ||
      Number(other.kind === 'deleted') - Number(one.kind === 'deleted'),
  );
}

function kindOf({ before, after }: Delta): Change['kind'] {
  if (!before) return 'added';
  if (!after) return 'deleted';
  if (parentOf(before) !== parentOf(after)) return 'moved';
  return textOf(before, '@name') === textOf(after, '@name') || hasGeneratedName(after.type) ? 'changed' : 'renamed';
}

function propertyChanges(
  { id, before, after }: Delta,
  names: Record<'before' | 'after', Model>,
  changed: Map<string, Delta>,
): PropertyChange[] {
  const addedOrDeleted = before && after ? undefined : (before ?? after);
  const implied = addedOrDeleted ? ['@name', parentProperty(addedOrDeleted)] : [];
  const values = differingKeys(before, after).flatMap((key) => {
    const [old, current] = [before?.facts.get(key), after?.facts.get(key)];
    const fact = current?.meaning ? current : old;
    // A child that comes or goes has a change of its own, which its parent need not repeat.
    if (
      !fact ||
      implied.includes(key) ||
      fact.rule.merge === 'children' ||
      (fact.rule.mirrors && changed.has(fact.entry ?? ''))
    )
      return [];
    const fallback = addedOrDeleted ? null : (fact.rule.default ?? null);
    const [was, now] = describeVersions(
      [
        [old, names.before],
        [current, names.after],
      ],
      id,
    );
    return {
      ...describeProperty(fact, fact === current ? names.after : names.before),
      before: was ?? fallback,
      after: now ?? fallback,
    };
  });
  if (!before || !after) return values;
  const orders = reorderedProperties(before, after).map((property) => ({
    property,
    label: orderLabel(after.type, property),
    before: orderOf(before, property, names.before),
    after: orderOf(after, property, names.after),
  }));
  return [...values, ...orders];
}

function orderOf(object: ModelObject, property: string, model: Model): string {
  const entries = [...object.facts.values()].flatMap((fact) => (fact.property === property ? (fact.entry ?? []) : []));
  return entries.map((entry) => model.outline(entry)?.name ?? entry).join(', ');
}
