/** The columns to which a change gives other values. */
import { groupBy, unique } from '../collections.ts';
import { nodeFor } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { AVAILABLE } from '../format/logical.ts';
import { layerOf, OWNER } from '../format/table.ts';
import { withDescendants } from '../model/model.ts';
import { factsIn, textOf } from '../model/object.ts';
import { type Step, significantFacts } from './step.ts';

export interface ColumnEdit {
  column: string;
  /** The columns from which it takes its values now. */
  inputs: string[];
  /** Whether its source or its business model was switched on, so that it may have answered nothing before. */
  isSwitchedOn: boolean;
}

export function columnEditsOf(step: Step): ColumnEdit[] {
  const all = step.deltas.flatMap((delta) => editsIn(delta, step)).filter(({ column }) => step.after.isColumn(column));
  return [...groupBy(all, ({ column }) => column)].map(([column, own]) => ({
    column,
    inputs: unique(own.flatMap(({ inputs }) => inputs)),
    isSwitchedOn: own.some(({ isSwitchedOn }) => isSwitchedOn),
  }));
}

function editsIn(delta: Delta, step: Step): ColumnEdit[] {
  const { id, before, after } = delta;
  const facts = significantFacts(delta);
  const isTurnedOn = (flag: string) => before && facts.some(({ key, value }) => key === flag && value === 'true');
  const definedBy = (all: typeof facts) =>
    all.flatMap(({ rule, targets }) => (rule.defines ? targets.slice(0, 1) : []));
  const edit = (column: string, isSwitchedOn = false) => ({
    column,
    inputs: step.after.inputsOf(column),
    isSwitchedOn,
  });
  const own = nodeFor((after ? step.after : step.before).model, id);
  const switchedOn = [
    ...(isTurnedOn('@isActive') ? definedBy(factsIn(after)) : []),
    ...(isTurnedOn(AVAILABLE) ? withDescendants(step.after.model, [id]) : []),
  ];
  return [
    ...(facts.some(({ targets }) => targets.length > 0) ? [edit(own)] : []),
    ...definedBy(facts).map((column) => edit(column)),
    ...switchedOn.map((column) => edit(column, true)),
    ...formerNamesakesOf(delta, step).map((other) => ({ column: id, inputs: [other], isSwitchedOn: false })),
  ];
}

/** The physical columns whose name in the database this one has taken. A query now reads their data for it. */
function formerNamesakesOf({ id, before, after }: Delta, { before: { model } }: Step): string[] {
  const nameOf = (column: typeof after) => (textOf(column, '@extName') || textOf(column, '@name'))?.toLowerCase();
  if (!after || layerOf(after.type) !== 'physical' || nameOf(after) === nameOf(before)) return [];
  const siblings = model.nestedIn(textOf(after, OWNER) ?? '');
  return siblings.flatMap((other) =>
    other.id !== id && nameOf(model.object(other.id)) === nameOf(after) ? other.id : [],
  );
}
