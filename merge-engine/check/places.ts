/** Where things stand in a business model. */
import { BUSINESS_MODEL } from '../format/logical.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { OWNER } from '../format/table.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import type { Cause } from './rule.ts';

/** For a presentation object, that of its subject area. */
export function businessModelOf(model: Model, id: string): string | undefined {
  const top = withAncestors(model, id).at(-1);
  if (top?.type === SUBJECT_AREA) return targetsOf(top, '@subjectAreaRef')[0];
  return top?.type === BUSINESS_MODEL ? top.id : undefined;
}

/** The facts that say where these objects, and those above them, are. */
export function placesOf(model: Model, ...ids: string[]): Cause[] {
  return ids
    .flatMap((id) => withAncestors(model, id))
    .flatMap(({ id }) => [OWNER, '@containerRef', '@subjectAreaRef'].map((key) => ({ id, key })));
}

export function levelKeysOf(model: Model, dimension: string): Outline[] {
  return model.nestedIn(dimension).flatMap((level) => model.nestedIn(level.id));
}

export function tablesOfKey(model: Model, key: Outline): string[] {
  return targetsOf(key, 'RefColumns').flatMap((column) => model.outline(column)?.parent ?? []);
}

export function isUsableForTime(model: Model, dimension: Outline | undefined): boolean {
  return (
    isSet(dimension, '@isTimeDim') && levelKeysOf(model, dimension?.id ?? '').some((key) => isSet(key, '@isChronKey'))
  );
}

/** The facts that say whether a dimension is usable for time. */
export function timeFlagsOf(model: Model, dimension: string): Cause[] {
  return [
    { id: dimension, key: '@isTimeDim' },
    ...levelKeysOf(model, dimension).map(({ id }) => ({ id, key: '@isChronKey' })),
  ];
}
