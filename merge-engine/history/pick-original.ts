/** Builds a pick's original: the picked version's parent, with the changes that the target has had and built upon. */
import type { Delta } from '../diff/deltas.ts';
import { entryIn } from '../model/meaning/groups.ts';
import type { ModelObject } from '../model/object.ts';
import { Original } from './original.ts';
import type { ReplayContext } from './replay-input.ts';
import type { Translated } from './translate.ts';
import { isEntry, sameValue, type Value, valuesDiffering } from './values.ts';
import { IMPORT, PRESENCE } from './writes.ts';

/** One change of the picked version. Without a value, it adds or deletes the object. */
interface Picked {
  id: string;
  value?: Value;
  after: ModelObject | undefined;
  /** The change's state in the target. One that it only decided against, or had in a conflict, is `new` again. */
  inTarget: 'new' | 'kept' | 'replaced' | 'undone';
}

/**
 * The original of a pick. To pick only what the target has undone is to want all of it again. Beside new changes, as in
 * a picked merge, an undone change is disputed. Otherwise what the target has replaced stays as it is.
 */
export function originalOfPick(context: ReplayContext, { changed, namesakes }: Translated): Original {
  const original = new Original(context.models);
  const changes = changed.flatMap((delta) => changesIn(delta, context, original));
  const has = (wanted: Picked['inTarget']) => changes.some(({ inTarget }) => inTarget === wanted);
  const isWantedAgain = has('undone') && !has('new');
  for (const { id, value, after, inTarget } of changes) {
    const isOfNamesake = namesakes.has(id) || namesakes.has(entryIn(value?.key ?? '') ?? '');
    const isAsked = inTarget !== 'kept' && (isOfNamesake || (inTarget === 'undone' && !isWantedAgain));
    if (isAsked && value) original.dispute(id, value);
    else if (isAsked) {
      if (after) original.add(after, 'ours');
      original.disputed.push({ id });
    } else if (value && inTarget === 'replaced' && !isWantedAgain) original.set(id, value, after);
  }
  return original.matchListings();
}

function changesIn(
  { id, before, after }: Delta,
  { models, tips, provenance }: ReplayContext,
  original: Original,
): Picked[] {
  const theirs = models.theirs.object(id);
  const stateInTarget = (
    key: string,
    isAs: (object: ModelObject | undefined) => boolean,
    start: ModelObject | undefined,
  ): Picked['inTarget'] => {
    if (isAs(after)) return 'kept';
    const history = provenance.of(id, key);
    const [picked, current] = [history.sourceAt(tips.ours).origin, history.sourceAt(tips.theirs).origin];
    if (picked === IMPORT || current === picked || !history.hasSeen(current, picked)) return 'new';
    // The target may have undone the edits before it too.
    const earlier = [IMPORT, ...history.origins.filter((each) => each !== picked && history.hasSeen(picked, each))];
    const wasAs = (origin: number) => {
      const object = provenance.objectAt(origin, id);
      return object !== undefined && isAs(object);
    };
    return isAs(start) || (key !== PRESENCE && earlier.some(wasAs)) ? 'undone' : 'replaced';
  };
  const valuesSince = (start: ModelObject | undefined, canLack: boolean) =>
    valuesDiffering(start, after).map((value) => {
      const isAs = (other: ModelObject | undefined) =>
        (canLack || theirs !== undefined) && sameValue(value, other, theirs);
      return { id, value, after, inTarget: stateInTarget(value.key, isAs, start) };
    });
  if (provenance.purposeOf(id) !== undefined)
    return valuesSince(before, true).filter(({ value }) => (before && after) || isEntry(value));
  if (before && after) return valuesSince(before, false);
  const presenceChange = { id, after, inTarget: stateInTarget(PRESENCE, (other) => !theirs === !other, before) };
  // The target may have had an object's addition, and not the later edits that a picked merge brings with it.
  const presence = provenance.of(id, PRESENCE);
  const { origin } = presence.sourceAt(tips.ours);
  const added = after && theirs && presence.hasSeen(tips.theirs, origin) ? provenance.objectAt(origin, id) : undefined;
  if (!added) return [presenceChange];
  original.add(added, 'ours');
  return valuesSince(added, false);
}
