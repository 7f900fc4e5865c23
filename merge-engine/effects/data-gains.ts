/** The gains by which access follows the data: a second mapping, or a formula. */
import { type Gain, principalRef } from '../access/gain.ts';
import type { Policy } from '../access/policy.ts';
import { groupBy, unique } from '../collections.ts';
import { refTo } from '../model/names.ts';
import { columnEditsOf } from './column-edits.ts';
import { type Exposure, exposuresBy, type States } from './exposures.ts';
import type { SecurityChange } from './security.ts';
import type { Step } from './step.ts';

/** The gains, and the edits of formulas that had restricted data already. Whether those show more of it is not known. */
export function accessThroughData(step: Step, policies: States<Policy>): { gains: Gain[]; security: SecurityChange[] } {
  const edits = columnEditsOf(step);
  const edited = new Set(edits.map(({ column }) => column));
  const all = groupBy(
    edits.flatMap((edit) => exposuresBy(edit, { step, policies, edited })),
    ({ hadData }) => hadData,
  );
  const named = (id: string) => refTo(id, step.after.model, step.before.model);
  const restrictedIn = (exposures: Exposure[]) => unique(exposures.map(({ restricted }) => restricted)).map(named);
  const gains = [...groupBy(all.get(false) ?? [], ({ who, shown }) => `${who} ${shown}`).values()].map((own): Gain => {
    const denied = own.filter(({ right }) => right === 'read');
    const { who, right, shown } = denied[0] ?? own[0];
    return {
      who: principalRef(who, step.after.model, step.before.model),
      right,
      object: named(shown),
      reason: { kind: 'data', objects: restrictedIn(denied.length > 0 ? denied : own) },
    };
  });
  const security = [...groupBy(all.get(true) ?? [], (each) => each.edited)].map(([id, own]) => ({
    object: named(id),
    properties: ['calculation'],
    restricted: restrictedIn(own),
  }));
  return { gains, security };
}
