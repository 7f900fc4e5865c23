import { showingUses } from '../../access/affected.ts';
import { Comparison, type RemovedRestriction } from '../../access/comparison.ts';
import { targetsThrough } from '../../access/grants.ts';
import { accessKey, Policy } from '../../access/policy.ts';
import { isDefined } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { typeRule } from '../../format/table.ts';
import { Draft } from '../../model/draft.ts';
import { type Model, withAncestors, withDescendants } from '../../model/model.ts';
import type { Outline } from '../../model/outline.ts';

/**
 * The restrictions that are lost when a choice deletes an object from one side, and the other side has a successor in
 * its place. `deltas` lead from `before` to `after`.
 */
export function restrictionsLostOnSuccessors(
  before: Model,
  after: Model,
  other: Model,
  deltas: readonly Delta[],
): RemovedRestriction[] {
  const gone = deltas
    .map((delta) => (delta.after ? undefined : before.outline(delta.id)))
    .filter(isDefined)
    .filter(({ type }) => typeRule(type).isSecured);
  const siblingsOf = ({ parent, type }: Outline) =>
    parent === undefined ? other.ofType(type) : other.childrenOf(parent, type);
  const namesakes = gone
    .flatMap((each) =>
      siblingsOf(each).filter(({ id, name }) => id !== each.id && name.toLowerCase() === each.name.toLowerCase()),
    )
    .map(({ id }) => id);
  const showings = gone.flatMap((each) => showingsOfSameColumn(other, each)).filter((id) => !before.outline(id));
  const successors = [...withDescendants(other, [...namesakes, ...showings])];
  // An earlier decision may have put a successor beside the object already, which was no part of what this side meant.
  const alone = new Draft(before);
  for (const id of withDescendants(before, namesakes)) alone.remove(id);
  const joined = new Draft(after);
  for (const { id } of successors.flatMap((each) => withAncestors(other, each))) {
    const object = other.object(id);
    if (object && !joined.outline(id)) joined.put(object);
  }
  // Either side's restrictions on a successor hold in the result.
  const was = new Policy(alone);
  const [here = [], there = []] = [joined, other].map((model) => {
    const comparison = new Comparison(was, new Policy(model));
    return successors.flatMap((id) => comparison.removedOn(id));
  });

  const open = new Set(there.map(accessKey));
  return here.filter((removal) => open.has(accessKey(removal)));
}

/** The ids of the presentation columns in `model` that show the same logical column as `shown` does. */
export function showingsOfSameColumn(model: Model, shown: Outline | undefined): string[] {
  return targetsThrough(shown, 'shows').flatMap((column) => showingUses(model, column).map(({ user }) => user.id));
}
