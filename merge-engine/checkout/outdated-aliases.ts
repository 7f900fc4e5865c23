import type { Finding } from '../check/check.ts';
import { groupBy } from '../collections.ts';
import { deltasOf } from '../diff/deltas.ts';
import { isHarmless } from '../format/harmless.ts';
import { typeRule } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import { aliasesOf, followersOf, repeatsLeader } from '../model/meaning/followers.ts';
import { refTo } from '../model/names.ts';
import { differingKeys, parentOf } from '../model/object.ts';

/** Warns of the aliases outside the subset that have not followed a change to the columns of their table. */
export function outdatedAliasWarnings(result: Draft, isOutside: (id: string) => boolean): Finding[] {
  const changes = deltasOf(result.touched, result.start, result).flatMap(({ before, after }) => {
    const { follows } = typeRule(after?.type ?? '');
    if (!after || !follows?.everyPartOf) return [];
    const keys = differingKeys(before, after).filter(
      (key) => follows.properties.includes(key) && !isHarmless(after.type, key),
    );
    return keys.length > 0 ? { column: after, keys } : [];
  });
  return [...groupBy(changes, ({ column }) => parentOf(column) ?? '')].flatMap(([table, changed]) => {
    const hasFollowed = (alias: string) =>
      changed.every(({ column, keys }) =>
        followersOf(result, column).some(
          ({ id, parent }) => parent === alias && keys.every((key) => repeatsLeader(result, id, key)),
        ),
      );
    return aliasesOf(result, table)
      .filter(({ id }) => isOutside(id) && !hasFollowed(id))
      .map(({ id }) => ({
        rule: 'alias-behind',
        severity: 'warning',
        object: refTo(id, result),
        message: `It is outside your subset, and does not follow your changes to the columns of ${refTo(table, result).name}.`,
        mend: 'Include it in the checkout, and make the same changes to it.',
      }));
  });
}
