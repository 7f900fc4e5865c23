/** Items under `users` are counted for everyone, and named only to administrators. */
import type { CatalogInfo, User } from '../../../client-sdk/index.ts';
import { isPersonal } from '../../../merge-engine/basics.ts';
import type { ConcernedItem } from '../../../merge-engine/index.ts';

export function isHiddenFrom({ role }: User, file: string): boolean {
  return role !== 'admin' && isPersonal(file);
}

/**
 * An answer without the items that a user may not see, at any depth. Lists of items stand beside their `catalog`.
 * What holds them is copied, since the server caches answers for all.
 */
export function withoutPersonalItems(answer: unknown, user: User): unknown {
  if (user.role === 'admin' || typeof answer !== 'object' || answer === null) return answer;
  if ((answer as { catalog?: CatalogInfo | null }).catalog?.itemCount !== undefined) return withCountsInstead(answer);
  let copy: object | undefined;
  for (const [key, value] of Object.entries(answer)) {
    const shown = withoutPersonalItems(value, user);
    if (shown === value) continue;
    copy = Object.assign(copy ?? (Array.isArray(answer) ? [...answer] : { ...answer }), { [key]: shown });
  }
  return copy ?? answer;
}

function withCountsInstead(lists: object): object {
  const [shown, personal]: [Record<string, unknown>, Record<string, number>] = [{ ...lists }, {}];
  for (const [list, items] of Object.entries(lists)) {
    if (!Array.isArray(items)) continue;
    const shared: ConcernedItem[] = items.filter(({ file }) => !isPersonal(file));
    shown[list] = shared.map((item) => ({ ...item, through: item.through.filter((file) => !isPersonal(file)) }));
    if (shared.length < items.length) personal[list] = items.length - shared.length;
  }
  return Object.keys(personal).length > 0 ? { ...shown, personal } : shown;
}
