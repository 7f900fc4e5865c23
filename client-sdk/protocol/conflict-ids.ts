import { MudError } from '../../merge-engine/basics.ts';

/** Returns the conflict with this id or id prefix. Throws if there is none, or more than one. */
export function conflictById<T extends { id: string }>(conflicts: readonly T[], typed: string): T {
  const ids = new Set(conflicts.map(({ id }) => id).filter((id) => id.startsWith(typed.toLowerCase())));
  const found = conflicts.find(({ id }) => ids.has(id));
  if (found && ids.size === 1) return found;
  const cause = found ? `${typed} is the start of several conflicts' ids.` : `There is no conflict ${typed}.`;
  throw new MudError('input/unknown-conflict', cause, 'Look at the conflicts again.', { id: typed });
}
