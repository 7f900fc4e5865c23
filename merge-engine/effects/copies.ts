/** Tells when a logical column is known to show its input's values unaltered. */
import { DERIVED } from '../format/logical.ts';
import { aggregationRulesOf, isMeasure, mappingsOf, sourcesMapping } from '../model/meaning/columns.ts';
import type { Model } from '../model/model.ts';
import { isSet, type Outline } from '../model/outline.ts';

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
  const isMapped = mappingsOf(one.model, one.id).some(
    ({ user, link }) =>
      !link.formulas && physical.includes(link.targets[1] ?? '') && isSet(user, '@isActive') && hasAllRows(user),
  );
  return isMapped && (!isMeasure(one.model, one.id) || aggregationOf(one) === aggregationOf(other));
}

/** A key for how a measure is aggregated, and over which table's dimensions. */
function aggregationOf({ model, id }: Column): string {
  return JSON.stringify([model.outline(id)?.parent, aggregationRulesOf(model, id).flatMap(formulasOf)]);
}

function formulasOf(outline: Outline | undefined): string[] {
  return (outline?.links ?? []).flatMap(({ formulas = [] }) => formulas.map(({ text }) => text.replace(/\s/g, '')));
}
