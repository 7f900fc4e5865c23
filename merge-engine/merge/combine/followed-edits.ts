/** Edits that the Administration Tool made to a follower along with its leader. Nobody chose them, so they give way. */
import type { Delta } from '../../diff/deltas.ts';
import { typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { sameMeaning } from '../../model/fact.ts';
import { followedKeys, leaderOf, repeatsLeader } from '../../model/meaning/followers.ts';
import type { Model } from '../../model/model.ts';
import { withFactOf } from '../../model/object.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES } from '../three-way.ts';

const DESCRIPTION = 'Description';

/** Takes back the edits that only follow a leader, where they would conflict with the other side. */
export function withdrawFollowedEdits(sides: Sides, deltas: readonly Delta[]): void {
  for (const { id, before, after } of deltas) {
    const follows = typeRule(after?.type ?? '').follows;
    if (!follows || !sides.theirs.outline(id)) continue;
    if (before && follows.unless) giveWayToOwnValues(sides, id);
    if (before && follows.everyPartOf) giveWayToOwnDescription(sides, id);
    if (!before && follows.everyPartOf) leaveToSourceColumn(sides, id, follows.properties);
  }
}

/** Takes back a presentation column's followed rename if the other side gave it its own name or logical column. */
function giveWayToOwnValues(sides: Sides, id: string): void {
  const { original } = sides;
  const was = original.object(id);
  const followed = { ours: followedKeys(original, sides.ours, id), theirs: followedKeys(original, sides.theirs, id) };
  for (const side of SIDES) {
    const other = sides[opposite(side)].object(id);
    const hasOwnValue = (key: string) =>
      leaderOf(was, key) !== undefined &&
      !followed[opposite(side)].includes(key) &&
      (leaderOf(other, key) !== leaderOf(was, key) || !sameMeaning(other?.facts.get(key), was?.facts.get(key)));
    if (followed[side].some(hasOwnValue)) copyFacts(sides[side], original, id, followed[side]);
  }
}

/** Lets an alias column keep a description that the other side wrote for it. Its own name or type is a conflict. */
function giveWayToOwnDescription(sides: Sides, id: string): void {
  const { original } = sides;
  const textIn = (model: Model) => model.object(id)?.facts.get(DESCRIPTION);
  for (const side of SIDES) {
    const other = sides[opposite(side)];
    const hasOwn = !sameMeaning(textIn(other), textIn(original)) && !repeatsLeader(other, id, DESCRIPTION);
    if (hasOwn && followedKeys(original, sides[side], id).includes(DESCRIPTION))
      copyFacts(sides[side], original, id, [DESCRIPTION]);
  }
}

/** Lets the merged source decide an alias column that both sides added, where each repeats it. It has no original. */
function leaveToSourceColumn({ ours, theirs }: Sides, id: string, keys: readonly string[]): void {
  const repeated = keys.filter((key) => [ours, theirs].every((side) => repeatsLeader(side, id, key)));
  copyFacts(ours, theirs, id, repeated);
}

function copyFacts(draft: Draft, source: Model, id: string, keys: readonly string[]): void {
  for (const key of keys) draft.update(id, (object) => withFactOf(object, key, source.object(id)));
}
