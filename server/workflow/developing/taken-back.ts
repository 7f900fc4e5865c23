/**
 * Warns of stale saves: an Administration Tool that stays open during an update puts the old content back when it
 * saves. If the client does not say what its updates replaced, there is no original to go back to, and so only this
 * warning.
 */
import type { Change, Finding } from '../../../merge-engine/index.ts';
import { propertyKeyOf } from '../../storage/index/history.ts';
import type { VersionRecord } from '../../storage/record.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import type { Versions } from '../../storage/versions.ts';

const MOST_VERSIONS = 20;

/** Warns of changes that exactly undo what others have published since the checkout was opened. */
export async function undoWarnings(changes: Change[], checkout: OpenCheckout, versions: Versions): Promise<Finding[]> {
  const byId = new Map(changes.map((change) => [change.object.id, change]));
  const suspects = versions.history.changedByOthers([...byId.keys()], checkout, MOST_VERSIONS);
  const records = await Promise.all(suspects.map((version) => versions.record(version)));
  const decided = new Set(checkout.refreshDecisions.map(({ object }) => object.id));
  return records.flatMap((record) => {
    // Undoing a version that one has met in a conflict is deliberate.
    if (record.changes.some(({ object }) => decided.has(object.id))) return [];
    const undoing = record.changes.flatMap((theirs) => {
      const ours = byId.get(theirs.object.id);
      return ours && undoes(ours, theirs) ? ours : [];
    });
    const [first, ...more] = undoing.filter(({ withParent }) => !withParent);
    return first ? warning(first, more.length, record) : [];
  });
}

function undoes(ours: Change, theirs: Change): boolean {
  if (ours.kind === 'added') return theirs.kind === 'deleted';
  if (ours.kind === 'deleted') return theirs.kind === 'added';
  if (theirs.kind === 'added' || theirs.kind === 'deleted') return false;
  const former = new Map(theirs.properties.map((each) => [propertyKeyOf(each), each.before]));
  // Two masked passwords read alike.
  return ours.properties.some((each) => each.before !== each.after && former.get(propertyKeyOf(each)) === each.after);
}

function warning({ object }: Change, more: number, { author, version }: VersionRecord): Finding {
  return {
    rule: 'takes-back',
    severity: 'warning',
    object,
    message: `Your change takes back what ${author} did to it${more > 0 ? ` and to ${more} more` : ''} in version ${version}.`,
    mend: 'If that is not meant, the Administration Tool saved over an update. Open the folder in it again, and redo their change or have this publish reverted.',
  };
}
