/** Finds the changes that are not known to be harmless, and all that each of them reaches. */
import { shownBy } from '../access/grants.ts';
import { compareText, groupBy, unique } from '../collections.ts';
import type { Dependency } from '../dependencies/dependency.ts';
import { isRowWise, nodeFor } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { isHarmless } from '../format/harmless.ts';
import { isIdentifying } from '../format/mentions.ts';
import { isKnownType, layerOf, propertyLabel, typeRule } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import { reorderedProperties } from '../model/object.ts';
import { neededBy, outlineOf } from '../model/outline.ts';
import { replacementsBetween } from './breaks.ts';
import { countingFacts, type Step } from './step.ts';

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
  const { deltas, before, after } = step;
  const either = fallbackView([after.model, before.model]);
  const edits = deltas.flatMap((delta) => editsIn(delta, step, either));
  const edited = new Set(edits.map(({ cause }) => cause));
  const all = [...edits, ...deltas.flatMap((delta) => presenceOf(delta, step, edited)), ...replacementsIn(step)];
  return [...groupBy(all, ({ cause }) => cause)]
    .map(([cause, own]) => {
      const first = unique(own.flatMap(({ edges = [] }) => edges));
      const starts = [...own.flatMap(({ alters }) => alters), ...first.map(({ to }) => to)];
      const edges = [...first, ...after.downstreamOf(starts)];
      const reached = new Set([...starts, ...edges.flatMap(({ to, kind }) => (kind === 'reference' ? [] : to))]);
      return { object: refTo(cause, either), properties: unique(own.map(({ label }) => label)), reached, edges };
    })
    .sort((one, other) => compareText(one.object.name, other.object.name));
}

/** The edits of an object that is in both states. A part of an aggregation is an edit of its measure in any case. */
function editsIn(delta: Delta, step: Step, either: Model): Alteration[] {
  const { id, before, after } = delta;
  const type = (after ?? before)?.type ?? '';
  const reordered = before && after ? reorderedProperties(before, after).filter((each) => !isHarmless(type, each)) : [];
  const facts = countingFacts(delta).filter(altersAnswers);
  const measure = nodeFor(either, id);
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
    ...reordered.map((property) => propertyLabel(type, property).replace(/^(order of )?/, 'order of ')),
  ];
  if (labels.length === 0) return entries;
  const [alters, edges] = [[id, ...unknownEffects(delta)], lostEdges(id, step)];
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
  return before.dependentsOf(id).filter((edge) => edge.kind !== 'reference' && !now.has(keyOf(edge)));
}

/** An object of an unknown type may alter its parent, and all that it refers to. */
function unknownEffects({ before, after }: Delta): string[] {
  return [before, after].flatMap((object) => (object && !isKnownType(object.type) ? neededBy(outlineOf(object)) : []));
}

/** What a new or a deleted object alters. An object that was `edited` to use it, or to do without, tells that itself. */
function presenceOf(delta: Delta, step: Step, edited: ReadonlySet<string>): Alteration[] {
  const { id, before, after } = delta;
  const graph = after ? step.after : step.before;
  const outline = graph.model.outline(id);
  if ((before && after) || !outline) return [];
  // No existing query can need a join to a new table.
  if (after && endsOf(outline, graph.model).some((table) => !isInBoth(table, step))) return [];
  const edges = graph
    .dependentsOf(id)
    .filter(({ to, kind }) => kind !== 'reference' && isInBoth(to, step) && !edited.has(to));
  const alters = unknownEffects(delta);
  // The BI Server itself reads some variables, and a row-wise init block can set those.
  if (isRowWise(outline) || isIdentifying(mentionFor(outline) ?? '')) alters.push(id);
  const topmost = withAncestors(graph.model, id).findLast((each) => !isInBoth(each.id, step)) ?? outline;
  return alters.length + edges.length > 0
    ? [{ cause: topmost.id, label: after ? 'added' : 'deleted', alters, edges }]
    : [];
}

/** The presentation objects that keep their names, and show a logical object that was built anew. */
function replacementsIn({ deltas, before, after }: Step): Alteration[] {
  return replacementsBetween(
    before.model,
    after.model,
    deltas.map(({ id }) => id),
  )
    .filter(({ was, now }) => shownBy(was) !== shownBy(now))
    .map(({ now }) => ({ cause: shownBy(now) ?? now.id, label: 'replaced', alters: [now.id] }));
}

function isInBoth(id: string, { before, after }: Step): boolean {
  return before.model.outline(id) !== undefined && after.model.outline(id) !== undefined;
}
