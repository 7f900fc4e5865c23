/** Items under `users` are counted for everyone, and named only to administrators. */
import type { User } from '../../../client-sdk/index.ts';
import { isPersonal } from '../../../merge-engine/basics.ts';
import type { ConcernedItem } from '../../../merge-engine/index.ts';

/** How deep in an answer its lists of items may stand, as those of `report.analyses` do. */
const MOST_DEPTH = 2;

export function isHiddenFrom({ role }: User, file: string): boolean {
  return role !== 'admin' && isPersonal(file);
}

/** An answer without the items that a user may not see. It is a copy, since the server caches answers for all. */
export function withoutPersonalItems(answer: unknown, user: User, depth = 0): unknown {
  if (user.role === 'admin' || depth > MOST_DEPTH || answer?.constructor !== Object) return answer;
  const fields = Object.entries(answer);
  if (!('catalog' in Object(answer)))
    return Object.fromEntries(fields.map(([key, value]) => [key, withoutPersonalItems(value, user, depth + 1)]));
  const [shown, personal]: [Record<string, unknown>, Record<string, number>] = [{ ...answer }, {}];
  const isShown = (file: string) => !isHiddenFrom(user, file);
  for (const [list, items] of fields.filter(([, value]) => Array.isArray(value)) as [string, ConcernedItem[]][]) {
    const own = items.filter(({ file }) => isShown(file));
    shown[list] = own.map((item) => ({ ...item, through: item.through.filter(isShown) }));
    if (own.length < items.length) personal[list] = items.length - own.length;
  }
  return Object.keys(personal).length > 0 ? { ...shown, personal } : shown;
}
