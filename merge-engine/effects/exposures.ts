/** Finds the restricted data that one new or edited column lets someone read. */
import { affectedPrincipals } from '../access/affected.ts';
import { shownBy } from '../access/grants.ts';
import type { Policy, Restriction } from '../access/policy.ts';
import { groupBy, reachable } from '../collections.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { PRESENTATION_COLUMN } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { typeOf } from '../model/model.ts';
import type { ColumnEdit } from './column-edits.ts';
import { ColumnRestrictions } from './column-restrictions.ts';
import { isPlainCopy, showsAsMuch } from './copies.ts';
import type { Step } from './step.ts';

/** A presentation column through which someone reads the data of a logical column that is restricted for them. */
export interface Exposure {
  who: string;
  shown: string;
  restricted: string;
  right: 'read' | 'rows';
  /** The edited column that leads there. */
  edited: string;
  /** Whether that column had the data before, and now only works it out in another way. */
  hadData: boolean;
}

export type States<T> = Record<'before' | 'after', T>;

export interface ExposureContext {
  step: Step;
  policies: States<Policy>;
  /** All the edited columns. None of them is proof that its data was open. */
  edited: ReadonlySet<string>;
}

export function exposuresBy(edit: ColumnEdit, context: ExposureContext): Exposure[] {
  const { step, policies } = context;
  const { before, after } = step;
  const { column, inputs, isSwitchedOn } = edit;
  const showing = [...after.withOutputs([column])].filter((id) => typeOf(after.model, id) === PRESENTATION_COLUMN);
  if (showing.length === 0) return [];
  const data = after.withInputs(inputs);
  const sharingData = (['before', 'after'] as const).flatMap((state) =>
    [...step[state].withOutputs(data)].map((id) => ({ policy: policies[state], id })),
  );
  const countsAsNew = isSwitchedOn || isPlainCopy(after.model, column);
  const formerData = before.withInputs(countsAsNew ? [] : before.inputsOf(column));
  return affectedPrincipals(sharingData).flatMap((who) => {
    const restrictionsOn = (id: string) =>
      policies.after.restrictions(who, id).filter(({ right }) => right === 'read' || right === 'rows');
    const keyOf = (id: string) =>
      restrictionsOn(id)
        .map(({ right, on }) => `${right} ${on}`)
        .join();
    // A measure may be shown by hundreds of columns, of which few differ in their restrictions.
    return [...groupBy(showing, keyOf).values()].flatMap((alike) =>
      restrictedFor(who, restrictionsOn(alike[0]), edit, context).flatMap(({ input, ...found }) =>
        alike.map((shown) => ({ ...found, who, shown, edited: column, hadData: formerData.has(input) })),
      ),
    );
  });
}

/** The columns with an edit's data that are more restricted for someone than by these restrictions. */
function restrictedFor(
  who: string,
  own: Restriction[],
  { column, inputs }: ColumnEdit,
  { step, policies, edited }: ExposureContext,
) {
  // A filter on a logical table applies to every query that reads the table, also through a formula in another.
  const tableFilters = (id: string) =>
    policies.after
      .restrictions(who, id)
      .filter(({ right, on }) => right === 'rows' && typeOf(step.after.model, on) === LOGICAL_TABLE);
  const restrictionsVia = (...path: string[]) => {
    const remaining = [...own, ...path.flatMap(tableFilters)];
    return {
      before: new ColumnRestrictions(step.before, policies.before, who, remaining),
      after: new ColumnRestrictions(step.after, policies.after, who, remaining),
    };
  };
  return deepestInputs(inputs, restrictionsVia(column)).flatMap((input) =>
    restrictedWith(input, column, edited, restrictionsVia(column, input)).map((found) => ({ ...found, input })),
  );
}

/** The columns to judge an edit by: its inputs, and theirs while no restriction is known. None is an alias's. */
function deepestInputs(inputs: string[], { before, after }: States<ColumnRestrictions>): string[] {
  const { graph } = after;
  const leadsOn = (id: string) => before.of(id) === 'unknown' && ['unknown', 'open'].includes(after.of(id));
  const isAliasColumn = (id: string) =>
    layerOf(typeOf(graph.model, id)) === 'physical' && graph.inputsOf(id).length > 0;
  return [...reachable(inputs, (id) => (leadsOn(id) ? graph.inputsOf(id) : []))].filter((id) => !isAliasColumn(id));
}

/** The restricted columns with an input's values, in either state. An open one that shows as much cancels them. */
function restrictedWith(
  input: string,
  column: string,
  edited: ReadonlySet<string>,
  { before, after }: States<ColumnRestrictions>,
) {
  const asked = { model: after.graph.model, id: shownBy(after.graph.model.outline(column)) ?? column };
  const readState = (state: ColumnRestrictions, mayBeProof: (id: string) => boolean) => {
    const columns = state.downstreamOf(input);
    const isProof = (id: string) =>
      state.of(id) === 'open' && mayBeProof(id) && showsAsMuch({ model: state.graph.model, id }, asked, columns);
    const restricted = columns.flatMap((id) => {
      const right = state.of(id);
      return right === 'read' || right === 'rows' ? { restricted: id, right } : [];
    });
    return { isOpen: columns.some(isProof), restricted };
  };
  const [was, now] = [readState(before, () => true), readState(after, (id) => !edited.has(id))];
  const isNewlyRestricted = ({ restricted }: { restricted: string }) =>
    ['open', 'unknown'].includes(before.of(restricted));
  return [
    ...(was.isOpen ? [] : was.restricted),
    ...(now.isOpen ? [] : now.restricted.filter((each) => !was.isOpen || isNewlyRestricted(each))),
  ];
}
