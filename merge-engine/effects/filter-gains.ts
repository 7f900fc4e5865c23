/** The rows that a row filter may let through because something that it reads has changed. */
import { affectedPrincipals } from '../access/affected.ts';
import { type Gain, principalRef } from '../access/gain.ts';
import type { Policy } from '../access/policy.ts';
import { groupBy, unique } from '../collections.ts';
import { BUSINESS_MODEL } from '../format/logical.ts';
import { isAvailable } from '../model/meaning/columns.ts';
import { typeOf } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import type { Cause } from './causes.ts';

export function gainsThroughFilters(causes: Cause[], before: Policy, after: Policy): Gain[] {
  const readings = causes.flatMap(({ object, edges }) =>
    edges.flatMap(({ to: holder, filtered: id }) => (id === undefined ? [] : { cause: object, holder, id })),
  );
  const isSwitchedOff = (id: string) =>
    after
      .governingObjects(id)
      .some((each) => typeOf(after.model, each) === BUSINESS_MODEL && !isAvailable(after.model, each));
  return [
    ...groupBy(
      readings.filter(({ id }) => !isSwitchedOff(id)),
      ({ id }) => id,
    ),
  ].flatMap(([id, own]) =>
    affectedPrincipals([{ policy: after, id }]).flatMap((who): Gain[] => {
      const restrictions = after.restrictions(who, id);
      const isDenied = restrictions.some(({ right }) => right === 'read');
      const wasFiltered = before.restrictions(who, id).some(({ right }) => right === 'rows');
      const filters = restrictions.flatMap(({ right, on, grants }) => (right === 'rows' && on === id ? grants : []));
      const objects = unique(
        own.flatMap(({ cause, holder }) => (filters.some((each) => each.holder === holder) ? cause : [])),
      );
      if (isDenied || !wasFiltered || objects.length === 0) return [];
      const object = refTo(id, after.model);
      return [{ who: principalRef(who, after.model), right: 'rows', object, reason: { kind: 'filter', objects } }];
    }),
  );
}
