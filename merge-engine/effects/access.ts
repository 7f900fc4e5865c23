/** Who gains or loses a right: by a permission or a row filter, and by every other way to the data. */
import { restrictionsRemovedBetween } from '../access/comparison.ts';
import { compareGains, type Gain, gainKey, gainsFrom } from '../access/gain.ts';
import { accessKey, Policy } from '../access/policy.ts';
import { uniqueBy } from '../collections.ts';
import type { Cause } from './causes.ts';
import { gainsThroughData } from './data-gains.ts';
import { gainsByDefault } from './default-gains.ts';
import { gainsThroughFilters } from './filter-gains.ts';
import { reversed, type Step } from './step.ts';

export function accessEffectsOf(step: Step, causes: Cause[], known: readonly Gain[]) {
  const [before, after] = [new Policy(step.before.model), new Policy(step.after.model)];
  const granted = [...gainsByGrants(step), ...known.filter(({ reason }) => !reason)];
  const keys = new Set(granted.map(gainKey));
  const isGranted = ({ who, right, object }: Gain) =>
    after.governingObjects(object.id).some((id) => keys.has(accessKey({ who: who.id, right, id })));
  const indirect = [
    ...gainsThroughFilters(causes, before, after),
    ...gainsThroughData(step, before, after),
    ...gainsByDefault(step, before, after),
  ];
  const undoing = reversed(step);
  return {
    gains: [...uniqueBy(granted, gainKey), ...indirect.filter((gain) => !isGranted(gain))].sort(compareGains),
    losses: [...gainsByGrants(undoing), ...gainsByDefault(undoing, after, before)].sort(compareGains),
  };
}

function gainsByGrants({ deltas, before, after }: Step): Gain[] {
  return gainsFrom(restrictionsRemovedBetween(before.model, after.model, deltas), after.model, before.model);
}
