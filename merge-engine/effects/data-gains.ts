/** The restricted data that a new or an edited column lets someone read: by a second mapping, or by a formula. */
import { affectedPrincipals } from '../access/affected.ts';
import { type Gain, principalRef } from '../access/gain.ts';
import { shownBy } from '../access/grants.ts';
import type { Policy } from '../access/policy.ts';
import { groupBy, reachable, unique } from '../collections.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { PRESENTATION_COLUMN } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { typeOf } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { type ColumnEdit, columnEditsOf } from './column-edits.ts';
import { ColumnRestrictions } from './column-restrictions.ts';
import { isPlainCopy, showsAsMuch } from './copies.ts';
import type { SecurityChange } from './security.ts';
import type { Step } from './step.ts';

/** A presentation column through which someone reads the data of a logical column that is restricted for them. */
interface Exposure {
  who: string;
  shown: string;
  restricted: string;
  right: 'read' | 'rows';
  /** The edited column that leads there, and whether it had that data before, and only works it out in another way. */
  edited: string;
  isKnown: boolean;
}

type States<T> = Record<'before' | 'after', T>;

/** The gains, and the edits of formulas that had restricted data already. Whether those show more of it is not known. */
export function accessThroughData(step: Step, policies: States<Policy>): { gains: Gain[]; security: SecurityChange[] } {
  const edits = columnEditsOf(step);
  const edited = new Set(edits.map(({ column }) => column));
  const all = groupBy(
    edits.flatMap((edit) => exposuresBy(edit, edited, step, policies)),
    ({ isKnown }) => isKnown,
  );
  const named = (id: string) => refTo(id, step.after.model, step.before.model);
  const restrictedIn = (exposures: Exposure[]) => unique(exposures.map(({ restricted }) => restricted)).map(named);
  const gains = [...groupBy(all.get(false) ?? [], ({ who, shown }) => `${who} ${shown}`).values()].flatMap((own) => {
    const denied = own.filter(({ right }) => right === 'read');
    const weightiest = denied.length > 0 ? denied : own;
    return weightiest.slice(0, 1).map(
      ({ who, right, shown }): Gain => ({
        who: principalRef(who, step.after.model, step.before.model),
        right,
        object: named(shown),
        reason: { kind: 'data', objects: restrictedIn(weightiest) },
      }),
    );
  });
  const security = [...groupBy(all.get(true) ?? [], (each) => each.edited)].map(([id, own]) => ({
    object: named(id),
    properties: ['calculation'],
    restricted: restrictedIn(own),
  }));
  return { gains, security };
}

function exposuresBy(edit: ColumnEdit, edited: ReadonlySet<string>, step: Step, policies: States<Policy>): Exposure[] {
  const { before, after } = step;
  const { column, inputs, isSwitchedOn } = edit;
  const showing = [...after.withOutputs([column])].filter((id) => typeOf(after.model, id) === PRESENTATION_COLUMN);
  if (showing.length === 0) return [];
  const data = after.withInputs(inputs);
  const sharingData = (['before', 'after'] as const).flatMap((state) =>
    [...step[state].withOutputs(data)].map((id) => ({ policy: policies[state], id })),
  );
  const formerData =
    isSwitchedOn || isPlainCopy(after.model, column) ? new Set() : before.withInputs(before.inputsOf(column));
  return affectedPrincipals(sharingData).flatMap((who) => {
    const restrictionsOn = (id: string) =>
      policies.after.restrictions(who, id).filter(({ right }) => right === 'read' || right === 'rows');
    // A filter on a logical table applies to every query that reads the table, also through a formula in another.
    const tableFilters = (id: string) =>
      restrictionsOn(id).filter(({ right, on }) => right === 'rows' && typeOf(after.model, on) === LOGICAL_TABLE);
    const byRestrictions = groupBy(showing, (id) =>
      restrictionsOn(id)
        .map(({ right, on }) => `${right} ${on}`)
        .join(),
    );
    return [...byRestrictions.values()].flatMap((alike) => {
      const restrictionsVia = (...path: string[]) => {
        const remaining = [...alike.slice(0, 1).flatMap(restrictionsOn), ...path.flatMap(tableFilters)];
        return {
          before: new ColumnRestrictions(before, policies.before, who, remaining),
          after: new ColumnRestrictions(after, policies.after, who, remaining),
        };
      };
      return deepestInputs(inputs, restrictionsVia(column))
        .flatMap((input) =>
          restrictedWith(input, column, edited, restrictionsVia(column, input)).map((each) => ({
            ...each,
            isKnown: formerData.has(input),
          })),
        )
        .flatMap((found) => alike.map((shown) => ({ ...found, who, shown, edited: column })));
    });
  });
}

/** The columns to judge an edit by: its inputs, and theirs as long as no restriction is known. Aliases are passed over. */
function deepestInputs(inputs: string[], { before, after }: States<ColumnRestrictions>): string[] {
  const { graph } = after;
  const leadsOn = (id: string) => before.of(id) === 'unknown' && ['unknown', 'open'].includes(after.of(id));
  const isAliasColumn = (id: string) =>
    layerOf(typeOf(graph.model, id)) === 'physical' && graph.inputsOf(id).length > 0;
  return [...reachable(inputs, (id) => (leadsOn(id) ? graph.inputsOf(id) : []))].filter((id) => !isAliasColumn(id));
}

/** The restricted columns with an input's values, in either state. An open one that shows as much makes them moot. */
function restrictedWith(
  input: string,
  column: string,
  edited: ReadonlySet<string>,
  { before, after }: States<ColumnRestrictions>,
) {
  const asked = { model: after.graph.model, id: shownBy(after.graph.model.outline(column)) ?? column };
  const survey = (state: ColumnRestrictions, mayBeProof: (id: string) => boolean) => {
    const columns = state.downstreamOf(input);
    const isProof = (id: string) =>
      state.of(id) === 'open' && mayBeProof(id) && showsAsMuch({ model: state.graph.model, id }, asked, columns);
    const restricted = columns.flatMap((id) => {
      const right = state.of(id);
      return right === 'read' || right === 'rows' ? { restricted: id, right } : [];
    });
    return { isOpen: columns.some(isProof), restricted };
  };
  const [was, now] = [survey(before, () => true), survey(after, (id) => !edited.has(id))];
  const isNewlyRestricted = ({ restricted }: { restricted: string }) =>
    ['open', 'unknown'].includes(before.of(restricted));
  return [
    ...(was.isOpen ? [] : was.restricted),
    ...(now.isOpen ? [] : now.restricted.filter((each) => !was.isOpen || isNewlyRestricted(each))),
  ];
}
