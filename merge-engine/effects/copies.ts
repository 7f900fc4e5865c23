/** Tells when a logical column is known to show its input's values unaltered. */
import { DERIVED } from '../format/logical.ts';
import { aggregationRulesOf, isMeasure, levelsOf, mappingsOf, sourcesMapping } from '../model/meaning/columns.ts';
import type { Model } from '../model/model.ts';
import { isSet, neededBy, type Outline } from '../model/outline.ts';

interface Column {
  model: Model;
  id: string;
}

/** Whether a logical column has no aggregation, and a formula or a mapping that is only the name of another column. */
export function isPlainCopy(model: Model, id: string): boolean {
  const column = model.outline(id);
  if (isSet(column, DERIVED)) return formulasOf(column).join().trim() === '"%1"';
  return !isMeasure(model, id) && mappingsOf(model, id).some(({ link }) => !link.formulas);
}

/** Whether one column shows one of these physical columns in as many rows, and in as much detail, as another can. */
export function showsAsMuch(one: Column, other: Column, physical: string[]): boolean {
  const otherSources = sourcesMapping(other.model, other.id).map(({ id }) => id);
  const hasAllRows = ({ id, links }: Outline) =>
    otherSources.includes(id) ||
    !links.some(({ property }) => property === 'WhereClause' || property === 'FragmentContent');
  const mappings = mappingsOf(one.model, one.id).filter(({ user }) => isSet(user, '@isActive'));
  const isMapped = mappings.some(({ user, link }) => physical.includes(link.targets[1] ?? '') && hasAllRows(user));
  const isUnaltered = mappings.every(({ link }) => !link.formulas);
  return isMapped && isUnaltered && (!isMeasure(one.model, one.id) || aggregationOf(one) === aggregationOf(other));
}

/** A key for how a measure is aggregated: over which table's dimensions, at which levels, and by which rules. */
function aggregationOf({ model, id }: Column): string {
  const rules = aggregationRulesOf(model, id).map((rule) => [
    formulasOf(rule),
    neededBy(rule).filter((each) => each !== id && each !== rule.parent),
  ]);
  return JSON.stringify([
    model.outline(id)?.parent,
    levelsOf(model, id)
      .map((level) => level.id)
      .sort(),
    rules,
  ]);
}

function formulasOf(outline: Outline | undefined): string[] {
  return (outline?.links ?? []).flatMap(({ formulas = [] }) => formulas.map(({ text }) => text.replace(/\s/g, '')));
}
