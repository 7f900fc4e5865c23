import { newViolations } from '../check/check.ts';
import { scopeOf } from '../check/scope.ts';
import { groupBy, isDefined, unique } from '../collections.ts';
import { Draft } from '../model/draft.ts';
import type { Model } from '../model/model.ts';
import { parentProperty, withoutFacts } from '../model/object.ts';
import { neededBy } from '../model/outline.ts';
import { adoptFacts, keysWith } from './adopt.ts';
import { baselineOf, type Sides } from './sides.ts';
import { opposite, SIDES, type Side } from './three-way.ts';

/**
 * Deletes objects from both sides, and leaves both sound. A fact that used one of them goes back to what it was,
 * if that is possible; otherwise it is dropped, and an object that cannot do without it is deleted in turn.
 */
export function removeFromBoth(sides: Sides, ids: Iterable<string>): void {
  for (let wave = [...ids]; wave.length > 0; ) {
    const doomed = withContents(sides, wave);
    wave = SIDES.flatMap((side) => removeFrom(sides, side, doomed));
  }
}

/** The objects that these edits refer to, though neither side has them any more. */
export function missedBy(sides: Sides, edits: Draft): string[] {
  const wasThere = (id: string) =>
    [sides.base, sides.given.ours, sides.given.theirs].some((model) => model.outline(id));
  return unique(edits.touched.flatMap((id) => neededBy(edits.outline(id)))).filter(
    (id) => !sides.ours.outline(id) && !sides.theirs.outline(id) && wasThere(id),
  );
}

/** The objects and all below them. What the other side keeps in another place is moved there, and stays. */
function withContents(sides: Sides, ids: string[]): Set<string> {
  const doomed = new Set(ids);
  for (const id of doomed) {
    for (const side of SIDES) {
      const other = sides[opposite(side)];
      for (const child of sides[side].childrenOf(id)) {
        const there = doomed.has(child.id) ? undefined : other.object(child.id);
        const place = there && !doomed.has(other.outline(child.id)?.parent ?? id) && parentProperty(there);
        if (place) adoptFacts(sides[side], other, child.id, [place], sides.isOutside);
        else doomed.add(child.id);
      }
    }
  }
  return doomed;
}

/** Returns the objects that must go next. */
function removeFrom(sides: Sides, side: Side, doomed: ReadonlySet<string>): string[] {
  const before = sides[side];
  const draft = new Draft(before);
  const outlines = [...doomed].map((id) => before.outline(id)).filter(isDefined);
  for (const { id } of outlines) draft.remove(id);
  for (const owner of groupBy(outlines, ({ parent }) => parent ?? '').keys()) {
    draft.update(owner, (object) =>
      withoutFacts(object, ({ entry = '', rule }) => rule.merge === 'children' && doomed.has(entry)),
    );
  }
  const users = unique([...doomed].flatMap((target) => draft.usesOf(target).map(({ user }) => user.id)));
  const helpless = users.filter((id) => !dropUses(draft, baselineOf(sides, side), id, doomed));
  const useless = newViolations(draft, before, scopeOf(draft.touched, before, draft), (rule) => rule.fatal === true);
  before.absorb(draft);
  // What went back to an earlier value may have brought back a use of something that is gone.
  const missed = missedBy(sides, draft).filter((id) =>
    draft.usesOf(id).some(({ user }) => !helpless.includes(user.id)),
  );
  return [...helpless, ...useless.map(({ id }) => id), ...missed];
}

/** Takes an object's uses of the doomed out. Returns false if it cannot do without them. */
function dropUses(draft: Draft, baseline: Model, id: string, doomed: ReadonlySet<string>): boolean {
  const [user, was] = [draft.object(id), baseline.object(id)];
  if (!user) return true;
  const uses = [...user.facts.values()].filter(({ targets }) => targets.some((target) => doomed.has(target)));
  const canGoBack = (key: string) => {
    const earlier = was?.facts.get(key);
    if (!earlier) return was !== undefined && !key.includes(':');
    return earlier.targets.every((target) => draft.outline(target));
  };
  const dropped = new Set(uses.filter(({ key }) => !canGoBack(key)));
  if ([...dropped].some(({ key, rule }) => rule.essential || key === parentProperty(user))) return false;
  draft.put(withoutFacts(user, (fact) => dropped.has(fact)));
  const reverted = uses.flatMap((fact) => (dropped.has(fact) ? [] : keysWith(user.type, fact.key)));
  adoptFacts(draft, baseline, id, reverted, () => false);
  return true;
}
