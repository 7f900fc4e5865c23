import { newViolations } from '../check/check.ts';
import { scopeOf } from '../check/scope.ts';
import { unique } from '../collections.ts';
import { Draft } from '../model/draft.ts';
import { type Model, withDescendants } from '../model/model.ts';
import { type ModelObject, parentProperty, withFactOf, withoutFacts } from '../model/object.ts';
import { keysWith } from './adopt.ts';
import { baselineOf, type Sides } from './sides.ts';
import { SIDES } from './three-way.ts';

/**
 * Deletes objects from both sides, and leaves both sound. A fact that used one of them goes back to what it was,
 * if that is possible; otherwise it is dropped, and an object that cannot do without it is deleted in turn.
 */
export function removeFromBoth(sides: Sides, ids: Iterable<string>): void {
  const gone = new Set<string>();
  for (let wave = [...ids]; wave.length > 0; ) {
    const doomed = unique(SIDES.flatMap((side) => [...withDescendants(sides[side], wave)])).filter(
      (id) => !gone.has(id),
    );
    for (const id of doomed) gone.add(id);
    wave = SIDES.flatMap((side) => removeFrom(sides[side], baselineOf(sides, side), doomed, gone));
  }
}

/** Returns the objects that must go next. */
function removeFrom(side: Draft, baseline: Model, doomed: string[], gone: ReadonlySet<string>): string[] {
  const draft = new Draft(side);
  const next: string[] = [];
  for (const id of doomed) {
    const outline = draft.outline(id);
    if (!outline) continue;
    draft.remove(id);
    if (outline.file === undefined && outline.parent !== undefined) {
      draft.update(outline.parent, (owner) =>
        withoutFacts(owner, ({ entry, rule }) => entry === id && rule.merge === 'children'),
      );
    }
  }
  const isSound = (target: string) => !gone.has(target) && draft.outline(target) !== undefined;
  for (const id of unique(doomed.flatMap((target) => draft.usesOf(target).map(({ user }) => user.id)))) {
    const user = draft.object(id);
    const mended = user && withoutUses(user, baseline.object(id), gone, isSound);
    if (mended) draft.put(mended);
    else next.push(id);
  }
  const useless = newViolations(draft, side, scopeOf(draft.touched, side, draft), (rule) => rule.fatal === true);
  for (const id of draft.touched) {
    const object = draft.object(id);
    object ? side.put(object) : side.remove(id);
  }
  return [...next, ...useless.map(({ id }) => id)];
}

/** The object without its uses of what is gone, or undefined if it cannot do without them. */
function withoutUses(
  user: ModelObject,
  was: ModelObject | undefined,
  gone: ReadonlySet<string>,
  isSound: (id: string) => boolean,
) {
  let object = user;
  for (const { key, rule, targets } of user.facts.values()) {
    if (!targets.some((target) => gone.has(target))) continue;
    const earlier = was?.facts.get(key);
    const canGoBack = was !== undefined && (earlier?.targets.every(isSound) ?? true);
    if (canGoBack) for (const related of keysWith(user.type, key)) object = withFactOf(object, related, was);
    else if (rule.essential || key === parentProperty(user)) return undefined;
    else object = withoutFacts(object, (fact) => fact.key === key);
  }
  return object;
}
