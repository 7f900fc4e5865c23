/**
 * An edit is no-op while it changes nothing in the branch: the branch has it already, or a decision went against it.
 * Reviewers are not shown it then, yet a revert can bring it into effect.
 */
import type { Delta } from '../diff/deltas.ts';
import { FILE, typeRule } from '../format/table.ts';
import { deltasIn, type VersionPair } from '../history/version-pair.ts';
import { principalOf, privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { differingKeys, reorderedProperties } from '../model/object.ts';

export interface NoOpEdit {
  /** The same in every merge of the same edits. */
  key: string;
  object: ObjectRef;
}

/** Those of the edits in `proposed` that the step which the branch would take lacks. */
export function noOpEditsOf(proposed: VersionPair, taken: VersionPair): NoOpEdit[] {
  const effective = new Set(deltasIn(taken).flatMap((delta) => keysOf(delta, taken)));
  return deltasIn(proposed).flatMap((delta) =>
    keysOf(delta, proposed)
      .filter((key) => !effective.has(key))
      .map((key) => ({ key, object: refTo(delta.id, proposed.to, proposed.from) })),
  );
}

/** A privilege container comes and goes with its entries, and under any id. So they are its edits, and it is known by its purpose. */
function keysOf({ id, before, after }: Delta, { from, to }: VersionPair): string[] {
  const name = typeRule((after ?? before)?.type ?? '').isPrivilegeContainer
    ? purposeOf(after ? to : from, id)
    : undefined;
  const keys = differingKeys(before, after).filter((key) => key !== FILE);
  if (before && after) return [...keys, ...reorderedProperties(before, after)].map((key) => `${name ?? id} ${key}`);
  return name === undefined ? [id] : keys.filter((key) => !key.startsWith('@')).map((key) => `${name} ${key}`);
}

function purposeOf(model: Model, id: string): string | undefined {
  return privilegeContainersOf(model, principalOf(model, id) ?? '').find((container) => container.id === id)?.purpose;
}
