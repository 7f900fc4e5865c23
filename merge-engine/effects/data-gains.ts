/** The restricted data that a new or an edited column lets someone read: by a second mapping, or by a formula. */
import { affectedPrincipals } from '../access/affected.ts';
import { type Gain, principalRef } from '../access/gain.ts';
import type { Policy } from '../access/policy.ts';
import { groupBy, reachable, unique } from '../collections.ts';
import { nodeFor } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { MAPPING } from '../format/logical.ts';
import { PRESENTATION_COLUMN } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { refTo } from '../model/names.ts';
import { factsIn } from '../model/object.ts';
import { Reader, type Restricted } from './reader.ts';
import { countingFacts, type Step } from './step.ts';

export function gainsThroughData(step: Step, before: Policy, after: Policy): Gain[] {
  const { after: graph } = step;
  const edited = new Set(step.deltas.flatMap((delta) => editedColumns(delta, step)));
  const states = [
    { graph: step.before, policy: before },
    { graph, policy: after },
  ] as const;
  const found = [...edited].flatMap((column) => {
    const above = reachable([column], (id) => graph.outputsOf(id));
    const shown = [...above].filter((id) => graph.model.outline(id)?.type === PRESENTATION_COLUMN);
    if (shown.length === 0) return [];
    const data = reachable(graph.inputsOf(column), (id) => graph.inputsOf(id));
    const sharingData = states.flatMap(({ graph, policy }) =>
      [...reachable(data, (id) => graph.outputsOf(id))].map((id) => ({ policy, id })),
    );
    return affectedPrincipals(sharingData).flatMap((who) =>
      shown.flatMap((id) => {
        const remaining = after.restrictions(who, id);
        const [was, now] = [new Reader(states[0], who, remaining), new Reader(states[1], who, remaining, edited)];
        return restrictedBeneath(column, step, was, now).map((restricted) => ({ who, id, restricted }));
      }),
    );
  });
  return [...groupBy(found, ({ who, id }) => `${who} ${id}`).values()].flatMap((own): Gain[] => {
    const right = own.some(({ restricted }) => restricted.right === 'read') ? 'read' : 'rows';
    const ids = unique(own.flatMap(({ restricted }) => (restricted.right === right ? restricted.id : [])));
    return own.slice(0, 1).map(({ who, id }) => ({
      who: principalRef(who, after.model, before.model),
      right,
      object: refTo(id, after.model),
      reason: { kind: 'data', objects: ids.map((each) => refTo(each, after.model, before.model)) },
    }));
  });
}

/** The columns to which a delta gives other inputs, or another way to work out their values from them. */
function editedColumns(delta: Delta, { before, after }: Step): string[] {
  const facts = countingFacts(delta);
  const isSwitched = facts.some(({ property }) => property === '@isActive');
  const mappings = (isSwitched ? factsIn(delta.after) : facts).filter(({ property }) => property === MAPPING);
  const own = facts.some(({ targets }) => targets.length > 0)
    ? [nodeFor((delta.after ? after : before).model, delta.id)]
    : [];
  return [...own, ...mappings.flatMap(({ targets }) => targets.slice(0, 1))].filter((id) => after.isColumn(id));
}

/** The restricted columns that have the data of a column's inputs. It looks no deeper than an input that is shown. */
function restrictedBeneath(column: string, { after: graph }: Step, was: Reader, now: Reader): Restricted[] {
  const found: Restricted[] = [];
  reachable(graph.inputsOf(column), (id) => {
    const inputs = graph.inputsOf(id);
    const isAliasColumn = inputs.length > 0 && layerOf(graph.model.outline(id)?.type ?? '') === 'physical';
    if (isAliasColumn) return inputs;
    const newlyRestricted = now.restrictedAbove(id).filter((each) => !was.restrictionOf(each.id));
    found.push(...was.restrictedAbove(id), ...newlyRestricted);
    return was.isUnshown(id) && !now.restrictionOf(id) ? inputs : [];
  });
  return found;
}
