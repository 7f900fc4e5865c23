/** The presentation objects whose results may differ, and the variables whose values may. */
import { compareText, groupBy, remembered, unique } from '../collections.ts';
import { PRESENTATION_COLUMN, SUBJECT_AREA } from '../format/presentation.ts';
import { typeRule } from '../format/table.ts';
import type { VersionPair } from '../history/version-pair.ts';
import { type Model, typeOf, withAncestors, withDescendants } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import type { Cause } from './causes.ts';
import { isInBoth, type Step } from './step.ts';

export interface ResultChange {
  cause: ObjectRef;
  /** The labels of what changed in the cause, or `added`, `deleted` or `replaced`. */
  properties: string[];
  /** What depends on the cause, and was there before. A table or a subject area stands for all of its columns. */
  objects: ObjectRef[];
  /** How many columns that is in each subject area, and of how many. */
  shares?: { subjectArea: string; count: number; total: number }[] | undefined;
}

/** A result change with each presentation column named. */
export interface AffectedColumns extends Pick<ResultChange, 'cause' | 'properties'> {
  columns: ObjectRef[];
}

const PRESENTED = [PRESENTATION_COLUMN, 'PresentationHierarchy', 'PresentationLevel'];

export function resultChangesOf(step: Step, causes: Cause[]): ResultChange[] {
  const { replacements, before } = step;
  const { model } = step.after;
  const replacing = new Set(replacements.map(({ id }) => id));
  const isOld = ({ id }: Outline) => replacing.has(id) || before.model.outline(id) !== undefined;
  const totals = new Map<string, number>();
  const totalIn = (container: string) =>
    remembered(totals, container, () => columnsIn(model, [container]).filter(isOld).length);
  return causes.flatMap(({ object: cause, properties, reached, edges }) => {
    const presented = [...reached]
      .flatMap((id) => model.outline(id) ?? [])
      .filter((outline) => PRESENTED.includes(outline.type) && isOld(outline));
    const counts = columnCountsOf(presented, model);
    const whole = [...counts].flatMap(([id, count]) => (count > 1 && count === totalIn(id) ? id : []));
    // A query without a measure gets the implicit fact column. Where the subject area shows that, it is named already.
    const implicit = edges.flatMap(({ to, property }) =>
      property === '@defaultFactColumnRef' && !counts.has(to) && isInBoth(to, step) ? to : [],
    );
    const objects = byName(topmostOf([...whole, ...implicit, ...presented.map(({ id }) => id)], model), model);
    const shares = [...counts]
      .filter(([id]) => typeOf(model, id) === SUBJECT_AREA)
      .map(([id, count]) => ({ subjectArea: refTo(id, model).name, count, total: totalIn(id) }))
      .sort((one, other) => compareText(one.subjectArea, other.subjectArea));
    return objects.length > 0 ? { cause, properties, objects, shares } : [];
  });
}

/** The variables that the causes reach. Analyses can read them without any column. */
export function variablesReachedBy(step: Step, causes: Cause[]): ObjectRef[] {
  const { model } = step.after;
  const reached = unique(causes.flatMap((cause) => [...cause.reached]));
  return byName(
    reached.filter((id) => typeRule(typeOf(model, id)).isNamedInText && isInBoth(id, step)),
    model,
  );
}

/** Names each column that a table or a subject area stands for. */
export function affectedColumns(results: ResultChange[], { from, to }: VersionPair): AffectedColumns[] {
  return results.flatMap(({ cause, properties, objects }) => {
    const named = new Set(objects.map(({ id }) => id));
    const columns = columnsIn(to, named).flatMap(({ id }) => (named.has(id) || from.outline(id) ? id : []));
    return columns.length > 0 ? { cause, properties, columns: byName(columns, to) } : [];
  });
}

function columnsIn(model: Model, containers: Iterable<string>): Outline[] {
  return [...withDescendants(model, containers)]
    .flatMap((id) => model.outline(id) ?? [])
    .filter(({ type }) => type === PRESENTATION_COLUMN);
}

/** How many of these columns each table and each subject area holds. */
function columnCountsOf(presented: Outline[], model: Model): Map<string, number> {
  const containers = presented.flatMap(({ type, parent }) =>
    type === PRESENTATION_COLUMN ? withAncestors(model, parent) : [],
  );
  return new Map([...groupBy(containers, ({ id }) => id)].map(([id, { length }]) => [id, length]));
}

/** Those of the ids that are within no other. */
function topmostOf(ids: string[], model: Model): string[] {
  const all = new Set(ids);
  return [...all].filter((id) => withAncestors(model, id).every((each) => each.id === id || !all.has(each.id)));
}

function byName(ids: string[], model: Model): ObjectRef[] {
  return ids.map((id) => refTo(id, model)).sort((one, other) => compareText(one.name, other.name));
}
