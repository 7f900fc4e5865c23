/** List entries that a subset hid. The developer could neither remove nor keep them, so the merge does it. */
import { groupBy, unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { type DroppedEntry, dropEntries } from '../../edit/delete.ts';
import { typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import type { Fact } from '../../model/fact.ts';
import { ensureInDraft, isWeakEntry } from '../../model/meaning/privilege-containers.ts';
import { type Model, usersOf } from '../../model/model.ts';
import { factsIn, withFacts, withoutFacts } from '../../model/object.ts';
import type { Sides } from '../sides.ts';

/** Takes the objects that we deleted off the hidden lists. */
export function dropHiddenEntries(sides: Sides, deltas: readonly Delta[]): DroppedEntry[] {
  const deleted = new Set(deltas.filter(({ after }) => !after).map(({ id }) => id));
  // An entry that theirs added since is a new use, which is a conflict.
  return dropEntries(sides.theirs, deleted, (fact, holder) => isWeakEntry(fact) && wasHidden(sides, holder, fact));
}

/** Puts back the hidden entries in and about objects that theirs got back, or a denial would be removed unseen. */
export function restoreHiddenEntries(
  sides: Pick<Sides, 'original' | 'whole' | 'theirs' | 'lastWith'>,
  restored: ReadonlySet<string>,
): void {
  const { whole, theirs, lastWith } = sides;
  const isSuperseded = (fact: Fact) => isPermissionOn(restored, fact) && lastWith(fact.targets[0] ?? '') !== undefined;
  for (const holder of unique([...restored, ...usersOf(whole, restored)])) {
    const concerns = (fact: Fact) => restored.has(holder) || restored.has(fact.targets[0] ?? '');
    putBack(theirs, whole, holder, (fact) => concerns(fact) && wasHidden(sides, holder, fact) && !isSuperseded(fact));
  }
  for (const [last, ids] of groupBy([...restored], lastWith))
    if (last) restoreLastPermissions(theirs, last, new Set(ids));
}

/** Gives objects the permissions and row filters that they last had, which may be newer than the original's. */
function restoreLastPermissions(theirs: Draft, last: Model, ids: ReadonlySet<string>): void {
  const isOnThem = (fact: Fact) => isPermissionOn(ids, fact);
  for (const holder of usersOf(theirs, ids))
    if (entriesOf(theirs, holder).some(isOnThem)) theirs.update(holder, (object) => withoutFacts(object, isOnThem));
  for (const holder of usersOf(last, ids)) putBack(theirs, last, holder, isOnThem);
}

function isPermissionOn(ids: ReadonlySet<string>, fact: Fact): boolean {
  return isWeakEntry(fact) && typeRule(fact.type).isPrivilegeContainer === true && ids.has(fact.targets[0] ?? '');
}

function putBack(theirs: Draft, source: Model, holder: string, isWanted: (fact: Fact) => boolean): void {
  const entries = entriesOf(source, holder).filter(
    (fact) => isWanted(fact) && fact.targets.every((target) => theirs.outline(target)),
  );
  const id = entries.length > 0 ? ensureInDraft(theirs, source, holder) : undefined;
  if (id !== undefined) theirs.update(id, (object) => withFacts(object, entries, source.object(holder)));
}

function entriesOf(model: Model, holder: string): Fact[] {
  return factsIn(model.object(holder)).filter(isWeakEntry);
}

function wasHidden({ original, whole }: Pick<Sides, 'original' | 'whole'>, holder: string, { key }: Fact): boolean {
  return whole.object(holder)?.facts.has(key) === true && !original.object(holder)?.facts.has(key);
}
