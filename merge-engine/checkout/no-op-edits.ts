/**
 * A no-op edit changes nothing in the branch: the branch has it already, or a decision went against it. Reviewers are
 * not shown it, yet a revert can bring it into effect.
 */
import type { Delta } from '../diff/deltas.ts';
import { FILE, typeRule } from '../format/table.ts';
import { deltasIn, type VersionPair } from '../history/version-pair.ts';
import { principalOf, privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { differingKeys, reorderedProperties } from '../model/object.ts';

export interface NoOpEdit {
  /** The edit's key, which is the same in every merge of the same edits. */
  key: string;
  object: ObjectRef;
}

/** The edits in `proposed` that are missing from `taken`, the change that the branch would get. */
export function noOpEditsOf(proposed: VersionPair, taken: VersionPair): NoOpEdit[] {
  const effective = new Set(deltasIn(taken).flatMap((delta) => keysOf(delta, taken)));
  return deltasIn(proposed).flatMap((delta) =>
    keysOf(delta, proposed)
      .filter((key) => !effective.has(key))
      .map((key) => ({ key, object: refTo(delta.id, proposed.to, proposed.from) })),
  );
}

/** The keys of a delta's edits. A privilege container comes and goes under any id, so its purpose and entries count. */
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
