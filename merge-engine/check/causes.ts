import { OWNER } from '../format/table.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { levelKeysOf } from './business-model.ts';

/** A fact that causes a problem or, without a key, a whole object that does. */
export interface Cause {
  id: string;
  key?: string;
}

/** The facts that name the parents of these objects and of their ancestors. */
export function parentCauses(model: Model, ...ids: string[]): Cause[] {
  return ids
    .flatMap((id) => withAncestors(model, id))
    .flatMap(({ id }) => [OWNER, '@containerRef', '@subjectAreaRef'].map((key) => ({ id, key })));
}

/** The facts that say whether a dimension is usable for time. */
export function timeFlagCauses(model: Model, dimension: string): Cause[] {
  return [
    { id: dimension, key: '@isTimeDim' },
    ...levelKeysOf(model, dimension).map(({ id }) => ({ id, key: '@isChronKey' })),
  ];
}
