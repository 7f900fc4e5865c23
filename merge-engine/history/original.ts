/** Originals that no version holds: what two branches have in common after picks, or after merges crosswise. */
import { unique } from '../collections.ts';
import type { Preference } from '../merge/plan.ts';
import { Draft } from '../model/draft.ts';
import { sameMeaning } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { differingKeys, type ModelObject, sameObject, withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import type { FileChanges } from '../model/snapshot.ts';
import { mergeStep, type Step, savedAfter } from './step.ts';

/** What changes in an original that takes a step which both branches have taken. */
export function takeStep(step: Step, original: Repository, prefer: Preference): FileChanges {
  return savedAfter(decided(step, original, prefer), step);
}

/**
 * What changes in one common ancestor to join another to it. `step` leads to that other from what the two share.
 * `witnesses` are the versions in which the branches first had both. Where the ancestors conflict, the original gets
 * what both witnesses made of it, or else what was there before: branches that decided differently are then asked.
 */
export function joinAncestors(step: Step, ancestor: Repository, witnesses: [Model, Model] | undefined): FileChanges {
  const [ours, theirs] = [decided(step, ancestor, 'ours'), decided(step, ancestor, 'theirs')];
  const joined = new Draft(ancestor);
  for (const id of unique([...ours.touched, ...theirs.touched])) {
    const [one, other] = [ours.object(id), theirs.object(id)];
    const witnessed = witnesses?.map((witness) => witness.object(id));
    const object = sameObject(one, other) ? one : settled(one, other, witnessed, step.from.object(id));
    if (object) joined.put(object);
    else joined.remove(id);
  }
  return savedAfter(joined, step);
}

type Version = ModelObject | undefined;

function settled(one: Version, other: Version, witnessed: Version[] | undefined, before: Version): Version {
  const [first, second] = witnessed ?? [];
  if (witnessed && !first && !second) return undefined;
  if (!one || !other) return first && second ? (one ?? other) : before;
  const isAgreed = (key: string) => first && second && sameMeaning(first.facts.get(key), second.facts.get(key));
  const keys = differingKeys(one, other);
  if (!before && !keys.every(isAgreed)) return undefined;
  return keys.reduce((object, key) => withFactOf(object, key, isAgreed(key) ? first : before), one);
}

function decided(step: Step, theirs: Repository, prefer: Preference): Draft<Repository> {
  const plan = mergeStep(step, theirs, { prefer });
  if (plan.status === 'merged') return plan.result;
  throw new Error('A merge that prefers a side has left a conflict');
}
