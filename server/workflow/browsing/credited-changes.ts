/** The changes that reached a branch, each credited to the version that first made it and the one that brought it. */
import type { AttributedChanges, Version } from '../../../client-sdk/index.ts';
import { groupBy, IMPORT, splitByOrigin } from '../../../merge-engine/basics.ts';
import type { RecordedWrite } from '../../../merge-engine/index.ts';
import type { VersionRange } from '../../storage/index/graph.ts';
import type { Master } from '../../storage/master.ts';
import { type RecordedChange, shownChange } from '../../storage/record.ts';

interface CreditedChanges {
  applied: AttributedChanges[];
  /** What a merge or a pick was offered, and a decision left out. */
  rejected: AttributedChanges[];
}

/** The range of a version's first-parent chain: the versions that its branch has been at, and that changed it. */
export function firstParentRange({ versions }: Master, version: number): VersionRange {
  return { of: versions.history.graph.firstParentsOf(version) };
}

/** What these versions of one branch brought to it, in their order. */
export async function creditedChangesIn(
  master: Master,
  versions: Version[],
  isWanted: (change: RecordedChange) => boolean = () => true,
): Promise<CreditedChanges> {
  const all = await Promise.all(
    versions.map(async (version) => {
      const { changes, rejected = [] } = await master.versions.record(version.version);
      const isOwn = version.kind !== 'merge' && version.kind !== 'pick';
      const writes = isOwn ? [] : master.versions.history.writes.madeIn(version.version);
      const byIsApplied = groupBy(writes, ({ outcome }) => outcome === 'applied' || outcome === 'adapted');
      return {
        applied: creditByOrigin(master, version, changes, byIsApplied.get(true) ?? [], isWanted),
        rejected: creditByOrigin(master, version, rejected, byIsApplied.get(false) ?? [], isWanted),
      };
    }),
  );
  return { applied: all.flatMap(({ applied }) => applied), rejected: all.flatMap(({ rejected }) => rejected) };
}

/** One version's changes by the versions that first made them, newest first. */
function creditByOrigin(
  master: Master,
  arrival: Version,
  changes: RecordedChange[],
  writes: RecordedWrite[],
  isWanted: (change: RecordedChange) => boolean,
): AttributedChanges[] {
  // Nobody wrote a value of the import, so one that comes back is the work of whoever brought it.
  const made = writes.map((write) => {
    const origin = master.versions.history.writes.writerOf(write);
    return { ...write, origin: origin === IMPORT ? arrival.version : origin };
  });
  // A logical table source's content is one property with a write for each level. The newest of those is credited.
  const lists = made
    .toSorted((one, other) => one.origin - other.origin)
    .flatMap((write) => {
      const [property, member] = write.key.split(':');
      return member === undefined ? [] : { ...write, key: property };
    });
  const origins = new Map([...lists, ...made].map(({ object, key, origin }) => [`${object} ${key}`, origin]));
  const parts = changes
    .flatMap((change) => [
      ...splitByOrigin(change, (key) => origins.get(`${change.object.id} ${key}`), arrival.version),
    ])
    .filter(([, part]) => isWanted(part));
  return [...groupBy(parts, ([origin]) => origin)]
    .sort(([one], [other]) => other - one)
    .map(([origin, own]) => ({
      ...(origin === arrival.version ? arrival : { ...master.version(origin), broughtBy: arrival }),
      changes: own.map(([, part]) => shownChange(part)),
    }));
}
