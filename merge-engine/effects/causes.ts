/** Finds the changes that are not known to be harmless, and all that each of them reaches. */
import { compareText, groupBy, unique } from '../collections.ts';
import type { Dependency } from '../dependencies/dependency.ts';
import { nodeFor } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { isHarmless } from '../format/harmless.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { isKnownType, layerOf, orderLabel, propertyLabel, typeRule } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { isDimensionTable } from '../model/meaning/joins.ts';
import { canIdentifyUser } from '../model/meaning/variables.ts';
import { withAncestors } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { reorderedProperties } from '../model/object.ts';
import { neededBy, outlineOf } from '../model/outline.ts';
import { isInBoth, type Step, significantFacts } from './step.ts';

export interface Cause {
  object: ObjectRef;
  /** The labels of what changed in the object, or `added`, `deleted` or `replaced`. */
  properties: string[];
  /** The ids of the objects that it may alter, in the new state. */
  reached: Set<string>;
  /** The edges by which it reaches them, and those that end at a mere reference. */
  edges: Dependency[];
}

/** One change, and the objects that it alters directly. */
interface Alteration {
  cause: string;
  label: string;
  alters: string[];
  /** Further edges that it travels along, which the new state may lack. */
  edges?: Dependency[];
}

export function causesOf(step: Step): Cause[] {
  const { deltas, replacements, after, either } = step;
  const edits = [...deltas, ...replacements].flatMap((delta) => alterationsByEdit(delta, step));
  const edited = new Set(edits.map(({ cause }) => cause));
  const all = [...edits, ...deltas.flatMap((delta) => alterationByAddingOrDeleting(delta, step, edited) ?? [])];
  const named = all.map((each) => ({ ...each, object: refTo(each.cause, either) }));
  // A deleted object and the new one of its name are one cause.
  return [...groupBy(named, ({ object: { type, name } }) => `${type} ${name}`).values()]
    .map((own) => {
      const { object } = own.find(({ cause }) => after.model.outline(cause)) ?? own[0];
      const labels = unique(own.map(({ label }) => label));
      const properties = labels.includes('added') && labels.includes('deleted') ? ['replaced'] : labels;
      return { object, properties, ...reachOf(own, step) };
    })
    .sort((one, other) => compareText(one.object.name, other.object.name));
}

function reachOf(alterations: Alteration[], { after }: Step): Pick<Cause, 'reached' | 'edges'> {
  const passingOn = (edges: Dependency[]) => edges.flatMap(({ to, kind }) => (kind === 'reference' ? [] : to));
  const first = unique(alterations.flatMap(({ edges = [] }) => edges));
  const starts = [...alterations.flatMap(({ alters }) => alters), ...passingOn(first)];
  const edges = [...first, ...after.downstreamOf(starts)];
  return { reached: new Set([...starts, ...passingOn(edges)]), edges };
}

/** The edits of an object that is in both states. A part of an aggregation is an edit of its measure in any case. */
function alterationsByEdit(delta: Delta, step: Step): Alteration[] {
  const { id, before, after } = delta;
  const type = (after ?? before)?.type ?? '';
  const reordered = before && after ? reorderedProperties(before, after).filter((each) => !isHarmless(type, each)) : [];
  const facts = significantFacts(delta).filter(altersAnswers);
  const measure = nodeFor(step.either, id);
  if (measure !== id)
    return facts.length + reordered.length > 0 && isInBoth(measure, step)
      ? [{ cause: measure, label: 'aggregation', alters: [measure] }]
      : [];
  if (!before || !after) return [];
  const entries = facts
    .filter(({ rule, targets: [column = ''] }) => rule.defines && isInBoth(column, step))
    .map(({ rule, property, targets: [column = ''] }) => ({
      cause: column,
      label: rule.setting ? 'level' : propertyLabel(type, property),
      alters: [column],
    }));
  const labels = [
    ...facts.flatMap(({ rule, property }) => (rule.defines ? [] : propertyLabel(type, property))),
    ...reordered.map((property) => orderLabel(type, property)),
  ];
  if (labels.length === 0) return entries;
  const [alters, edges] = [[id, ...alteredByUnknownType(delta)], lostEdges(id, step)];
  return [...entries, ...labels.map((label) => ({ cause: id, label, alters, edges }))];
}

/** Whether a fact counts for results. A list that mirrors its members does only if their positions mean something. */
function altersAnswers({ type, property, rule }: Fact): boolean {
  if (rule.mirrors && typeRule(type).pairing?.list !== property) return false;
  // An init block may depend on a directory server, or on an authenticator.
  return layerOf(type) === 'security' || categoryOfProperty(type, property) === 'answers';
}

/** The edges to what no longer depends on an edited object, such as SQL that keeps the old name of a variable. */
function lostEdges(id: string, { before, after }: Step): Dependency[] {
  const keyOf = ({ to, filtered }: Dependency) => `${to} ${filtered}`;
  const now = new Set(after.dependentsOf(id).map(keyOf));
  return before.dependentsOf(id).filter((edge) => !now.has(keyOf(edge)));
}

/** An object of an unknown type may alter its parent, and all that it refers to. */
function alteredByUnknownType({ before, after }: Delta): string[] {
  return [before, after].flatMap((object) => (object && !isKnownType(object.type) ? neededBy(outlineOf(object)) : []));
}

/** What a new or a deleted object alters. An object that was `edited` to use it, or to do without, tells that itself. */
function alterationByAddingOrDeleting(delta: Delta, step: Step, edited: ReadonlySet<string>): Alteration | undefined {
  const { id, before, after } = delta;
  const graph = after ? step.after : step.before;
  const outline = graph.model.outline(id);
  if ((before && after) || !outline) return undefined;
  const topmost = withAncestors(graph.model, id).findLast((each) => !isInBoth(each.id, step)) ?? outline;
  // No existing query can need a join to a new table, or a new table that no other is joined to for its rows.
  const isJoinToNewTable = endsOf(outline, graph.model).some((table) => !isInBoth(table, step));
  const isNewStar = topmost.type === LOGICAL_TABLE && !isDimensionTable(graph.model, topmost.id);
  if (after && (isJoinToNewTable || isNewStar)) return undefined;
  // One role's privileges hold many row filters, so an edit of those says nothing about this one.
  const edges = graph
    .dependentsOf(id)
    .filter(({ to, filtered }) => isInBoth(to, step) && (filtered || !edited.has(to)));
  const alters = [...alteredByUnknownType(delta), ...(canIdentifyUser(outline) ? [id] : [])];
  const label = after ? 'added' : 'deleted';
  return alters.length + edges.length > 0 ? { cause: topmost.id, label, alters, edges } : undefined;
}
