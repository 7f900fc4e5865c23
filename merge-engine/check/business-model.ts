/** Look-ups in a business model that several rules share. */
import { BUSINESS_MODEL } from '../format/logical.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';

/** The id of the business model that an object is in. For a presentation object, that of its subject area. */
export function businessModelOf(model: Model, id: string): string | undefined {
  const top = withAncestors(model, id).at(-1);
  if (top?.type === SUBJECT_AREA) return targetsOf(top, '@subjectAreaRef')[0];
  return top?.type === BUSINESS_MODEL ? top.id : undefined;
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
