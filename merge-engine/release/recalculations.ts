/** Finds the presentation columns that may give other results because something beneath them changed. */
import { dependentsOf } from '../browse/lineage.ts';
import { groupBy, isDefined, reachable, unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { MAPPING } from '../format/logical.ts';
import { TABLES } from '../format/physical.ts';
import { layerOf, propertyLabel, typeLabel } from '../format/table.ts';
import { type Fact, sameButForSpacing } from '../model/fact.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { type Model, namedOwnerOf } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import { differingKeys } from '../model/object.ts';
import { outlineOf } from '../model/outline.ts';

interface Recalculation {
  /** The object that changed underneath. `properties` are the labels of what changed in it. */
  cause: ObjectRef;
  properties: string[];
  /** The ids of the presentation columns that depend on the cause, and existed before. */
  columns: string[];
}

interface Influence {
  cause: string;
  label: string;
  /** The objects whose results the cause changes directly. */
  on: string[];
}

const SHOWN_COLUMN = 'PresentationColumn';
const SOURCE = 'LogicalTableSource';
const COLUMNS = ['LogicalColumn', 'PhysicalColumn', 'CubeColumn'];
const HOLDS_COLUMNS = ['LogicalTable', ...TABLES];
/** The types that a result passes through. A key or a level uses a column too, but gives no value of its own. */
const PASSES_RESULTS = [...COLUMNS, ...HOLDS_COLUMNS, SOURCE, 'Variable', 'InitBlock', SHOWN_COLUMN];
/** The properties that affect results, besides those that the format table marks as `essential` or `defines`. */
const AFFECTS_RESULTS = ['Expr', 'InitString', '@isActive', '@canCombine', '@type', '@multiplicity1', '@multiplicity2'];

export function recalculations(deltas: Delta[], before: Model, after: Model): Recalculation[] {
  const either = fallbackView([after, before]);
  const influences = deltas.flatMap((delta) => influencesOf(delta, either));
  return [...groupBy(influences, ({ cause }) => cause)].flatMap(([cause, own]) => {
    const reached = reachable(
      own.flatMap(({ on }) => on),
      (id) => resultDependents(after, id),
    );
    const columns = [...reached].filter((id) => after.outline(id)?.type === SHOWN_COLUMN && before.outline(id));
    const properties = unique(own.map(({ label }) => label));
    return columns.length > 0 ? [{ cause: refTo(cause, either), properties, columns }] : [];
  });
}

function influencesOf({ id, before, after }: Delta, model: Model): Influence[] {
  const object = after ?? before;
  if (!object || !['physical', 'logical', 'variables'].includes(layerOf(object.type))) return [];
  const facts = differingKeys(before, after)
    .map((key) => [before?.facts.get(key), after?.facts.get(key)] as const)
    .flatMap(([was, now]) => (sameButForSpacing(was, now) ? [] : (now ?? was ?? [])))
    .filter(affectsResults);
  const labels = facts.map(({ type, property }) => propertyLabel(type, property));
  const ends = endsOf(outlineOf(object), model);
  // A new join only lets more questions be answered.
  if (ends.length > 0)
    return before ? (after ? labels : ['deleted']).map((label) => ({ cause: id, label, on: ends })) : [];
  if (object.type === SOURCE && !(before && after))
    return [{ cause: id, label: after ? 'added' : 'deleted', on: facts.map(definedBy).filter(isDefined) }];
  const owner = namedOwnerOf(model, id);
  return facts.flatMap((fact) => {
    const cause = definedBy(fact) ?? owner;
    const label =
      owner === id ? (fact.rule.setting ? 'level' : propertyLabel(fact.type, fact.property)) : typeLabel(fact.type);
    return cause === id && !(before && after) ? [] : [{ cause, label: label.toLowerCase(), on: [cause] }];
  });
}

function affectsResults({ rule, property }: Fact): boolean {
  return Boolean(rule.essential || rule.defines || rule.setting) || AFFECTS_RESULTS.includes(property);
}

function definedBy({ rule, targets }: Fact): string | undefined {
  return rule.defines ? targets[0] : undefined;
}

function resultDependents(model: Model, id: string): string[] {
  const outline = model.outline(id);
  if (!outline || outline.type === SHOWN_COLUMN || !PASSES_RESULTS.includes(outline.type)) return [];
  if (outline.type === SOURCE)
    return outline.links.flatMap(({ property, targets }) => (property === MAPPING ? targets.slice(0, 1) : []));
  if (HOLDS_COLUMNS.includes(outline.type))
    return model.nestedIn(id).flatMap((child) => (COLUMNS.includes(child.type) ? child.id : []));
  return dependentsOf(model, id).map((dependent) => dependent.id);
}
