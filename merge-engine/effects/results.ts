/** The presentation objects whose results may differ. */
import { compareText, groupBy, remembered, unique } from '../collections.ts';
import { PRESENTATION_COLUMN, SUBJECT_AREA } from '../format/presentation.ts';
import { typeRule } from '../format/table.ts';
import type { VersionPair } from '../history/version-pair.ts';
import { type Model, withAncestors, withDescendants } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import { replacementsBetween } from './breaks.ts';
import type { Cause } from './causes.ts';
import type { Step } from './step.ts';

export interface ResultChange {
  cause: ObjectRef;
  /** The labels of what changed in the cause, or `added`, `deleted` or `replaced`. */
  properties: string[];
  /** What depends on the cause, and was there before. A table or a subject area stands for all of its columns. */
  objects: ObjectRef[];
}

/** A result change with each presentation column named. */
export interface AffectedColumns extends Omit<ResultChange, 'objects'> {
  columns: ObjectRef[];
}

const PRESENTED = [PRESENTATION_COLUMN, 'PresentationHierarchy', 'PresentationLevel'];

export function resultChangesOf({ deltas, before, after: { model } }: Step, causes: Cause[]): ResultChange[] {
  const changed = deltas.map(({ id }) => id);
  const replacing = new Set(replacementsBetween(before.model, model, changed).map(({ now }) => now.id));
  const isOld = ({ id }: Outline) => replacing.has(id) || before.model.outline(id) !== undefined;
  const sizes = new Map<string, number>();
  const sizeOf = (container: string) =>
    remembered(sizes, container, () => columnsIn(model, [container]).filter(isOld).length);
  return causes.flatMap(({ object: cause, properties, reached, edges }) => {
    const presented = [...reached]
      .flatMap((id) => model.outline(id) ?? [])
      .filter((outline) => PRESENTED.includes(outline.type) && isOld(outline));
    const named = standingFor(presented, model, sizeOf);
    const areas = new Set(named.map((id) => withAncestors(model, id).at(-1)?.id));
    // A query without a measure gets the implicit fact column. Where the subject area shows that, it is named already.
    const implicit = edges.filter(({ from, to }) => !areas.has(to) && isImplicitFact(model, from, to));
    const ids = unique([...named, ...implicit.flatMap(({ to }) => (before.model.outline(to) ? to : []))]);
    return ids.length > 0 ? { cause, properties, objects: byName(ids, model) } : [];
  });
}

/** Names each column that a table or a subject area stands for. */
export function affectedColumns(results: ResultChange[], { from, to }: VersionPair): AffectedColumns[] {
  return results.flatMap(({ objects, ...cause }) => {
    const named = new Set(objects.map(({ id }) => id));
    const columns = columnsIn(to, named).flatMap(({ id }) => (named.has(id) || from.outline(id) ? id : []));
    return columns.length > 0 ? { ...cause, columns: byName(columns, to) } : [];
  });
}

function columnsIn(model: Model, containers: Iterable<string>): Outline[] {
  return [...withDescendants(model, containers)]
    .flatMap((id) => model.outline(id) ?? [])
    .filter(({ type }) => type === PRESENTATION_COLUMN);
}

function isImplicitFact(model: Model, column: string, area: string): boolean {
  return model.outline(area)?.type === SUBJECT_AREA && typeRule(model.outline(column)?.type ?? '').isColumn === true;
}

function byName(ids: string[], model: Model): ObjectRef[] {
  return ids.map((id) => refTo(id, model)).sort((one, other) => compareText(one.name, other.name));
}

/** The ids of the fewest objects that cover these, and no other column. `sizeOf` counts the columns in a container. */
function standingFor(presented: Outline[], model: Model, sizeOf: (container: string) => number): string[] {
  const ancestorsOf = ({ parent }: Outline) => withAncestors(model, parent).map(({ id }) => id);
  const columns = presented.filter(({ type }) => type === PRESENTATION_COLUMN);
  const counts = groupBy(columns.flatMap(ancestorsOf), (id) => id);
  const whole = [...counts].flatMap(([id, { length }]) => (length > 1 && length === sizeOf(id) ? id : []));
  const named = new Set([...whole, ...presented.map(({ id }) => id)]);
  return [...named].filter((id) => withAncestors(model, id).every((each) => each.id === id || !named.has(each.id)));
}
