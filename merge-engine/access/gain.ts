import { compareText } from '../collections.ts';
import { ROLE } from '../format/security.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { RemovedRestriction } from './comparison.ts';
import { EVERYONE } from './grants.ts';
import { accessKey, Policy, type Right } from './policy.ts';

/** Access that someone has after a change, and had not before it. */
export interface Gain {
  /** The role or user that gains, or everyone who has no grant of their own. */
  who: ObjectRef;
  right: Right;
  /** The topmost object that the gain is on. Its contents are not listed again. */
  object: ObjectRef;
  /** Why, if no permission or row filter has changed. */
  reason?: GainReason | undefined;
}

export interface GainReason {
  /**
   * - `data`: the object takes its values from the same data as `objects`, which are restricted.
   * - `filter`: a row filter on the object reads `objects`, which have changed.
   * - `default`: the options of the database have changed, or apply now. Which of them gives the right is not known.
   */
  kind: 'data' | 'filter' | 'default';
  objects: ObjectRef[];
}

/** The gains that removed restrictions amount to. `others` supply the names of roles that `after` lacks. */
export function gainsFrom(removals: RemovedRestriction[], after: Model, ...others: Model[]): Gain[] {
  const policy = new Policy(after);
  const gained = new Map(removals.map((removal) => [accessKey(removal), removal]));
  const isTopmost = (removal: RemovedRestriction) =>
    !policy
      .governingObjects(removal.id)
      .slice(1)
      .some((governingId) => gained.has(accessKey({ ...removal, id: governingId })));
  return [...gained.values()]
    .filter(isTopmost)
    .map(({ who, right, id }) => ({
      who: principalRef(who, after, ...others),
      right,
      object: refTo(id, after, ...others),
    }))
    .sort(compareGains);
}

export function compareGains(one: Gain, other: Gain): number {
  const sortKey = ({ who, right, object }: Gain) => `${object.name} ${right} ${who.name}`;
  return compareText(sortKey(one), sortKey(other));
}

export function gainKey({ who, right, object }: Gain): string {
  return accessKey({ who: who.id, right, id: object.id });
}

export function principalRef(id: string, ...models: Model[]): ObjectRef {
  return id === EVERYONE ? { id, type: ROLE, name: 'everyone else' } : refTo(id, ...models);
}
