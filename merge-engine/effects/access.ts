/** Who gains or loses a right: by a permission or a row filter, and by every other way to the data. */
import { restrictionsRemovedBetween } from '../access/comparison.ts';
import { compareGains, type Gain, gainKey, gainsFrom } from '../access/gain.ts';
import { accessKey, Policy } from '../access/policy.ts';
import { compareText, uniqueBy } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import type { Cause } from './causes.ts';
import { accessThroughData } from './data-gains.ts';
import { gainsByDefault } from './default-gains.ts';
import { gainsThroughFilters } from './filter-gains.ts';
import { securityChangesOf } from './security.ts';
import type { Step } from './step.ts';

export function accessEffectsOf(step: Step, causes: Cause[], known: readonly Gain[]) {
  const { deltas } = step;
  const [before, after] = [new Policy(step.before.model), new Policy(step.after.model)];
  const granted = [...gainsByGrants(deltas, before, after), ...known.filter(({ reason }) => !reason)];
  const keys = new Set(granted.map(gainKey));
  const isGranted = ({ who, right, object }: Gain) =>
    after.governingObjects(object.id).some((id) => keys.has(accessKey({ who: who.id, right, id })));
  const throughData = accessThroughData(step, { before, after });
  const indirect = [
    ...gainsThroughFilters(causes, before, after),
    ...throughData.gains,
    ...gainsByDefault(deltas, before, after),
  ];
  const undoing = deltas.map((delta) => ({ id: delta.id, before: delta.after, after: delta.before }));
  const gains = [...uniqueBy(granted, gainKey), ...indirect.filter((gain) => !isGranted(gain))];
  const losses = [...gainsByGrants(undoing, after, before), ...gainsByDefault(undoing, after, before)];
  const told = new Set([...gains, ...losses].map(({ who }) => who.id));
  const security = [...securityChangesOf(step, causes, told), ...throughData.security];
  return {
    gains: gains.sort(compareGains),
    losses: losses.sort(compareGains),
    security: security.sort((one, other) => compareText(one.object.name, other.object.name)),
  };
}

function gainsByGrants(deltas: Delta[], { model: before }: Policy, { model: after }: Policy): Gain[] {
  return gainsFrom(restrictionsRemovedBetween(before, after, deltas), after, before);
}
