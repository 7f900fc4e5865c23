import { reachable, unique } from '../collections.ts';
import type { Draft } from '../model/draft.ts';
import { sameMeaning } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { withFact } from '../model/object.ts';
import type { Sides } from './sides.ts';
import { opposite, type Side } from './three-way.ts';

/** Whether `side` deleted an object that both sides started with, and that the other side still has. */
export function isDeletedBy(sides: Sides, side: Side, id: string): boolean {
  return (
    !sides[side].outline(id) &&
    sides[opposite(side)].outline(id) !== undefined &&
    sides.original.outline(id) !== undefined
  );
}

/** One deletion: an object that `side` deleted, and all else that it deleted which is tied to that. */
export function deletionAround(sides: Sides, side: Side, id: string): Set<string> {
  return tiedTo(id, [sides.original, sides[opposite(side)]], (other) => isDeletedBy(sides, side, other));
}

/** The objects that containment, a reference or a shared mapping ties to one, through those that `counts` accepts. */
export function tiedTo(id: string, models: Model[], counts: (id: string) => boolean): Set<string> {
  const neighbours = (model: Model, member: string) => {
    const outline = model.outline(member);
    const uses = model.usesOf(member);
    return [
      ...(outline?.parent === undefined ? [] : [outline.parent]),
      ...model.nestedIn(member).map((child) => child.id),
      ...(outline?.links ?? []).flatMap((link) => link.targets),
      ...uses.flatMap(({ user, link }) => [user.id, ...link.targets]),
    ];
  };
  return reachable([id], (member) => unique(models.flatMap((model) => neighbours(model, member))).filter(counts));
}

/** Puts deleted objects back as they were, with the mappings and list entries that went with them. */
export function restoreObjects(
  draft: Draft,
  baseline: Model,
  ids: ReadonlySet<string>,
  stillThere: Model = baseline,
): void {
  for (const id of ids) {
    const object = baseline.object(id);
    if (object) draft.put(object);
  }
  const holders = [...ids].flatMap((id) =>
    [baseline.outline(id)?.parent ?? [], ...baseline.usesOf(id).map(({ user }) => user.id)].flat(),
  );
  for (const holder of unique(holders).filter((id) => !ids.has(id))) {
    const was = baseline.object(holder);
    for (const fact of was?.facts.values() ?? []) {
      const concerns =
        fact.targets.some((target) => ids.has(target)) || (fact.rule.merge === 'children' && ids.has(fact.entry ?? ''));
      const isWanted = concerns && stillThere.object(holder)?.facts.has(fact.key) === true;
      // A fact that was given another value is an edit of its own, and stays.
      if (isWanted)
        draft.update(holder, (object) =>
          sameMeaning(object.facts.get(fact.key), undefined) ? withFact(object, fact, was) : object,
        );
    }
  }
}
