/** Which versions' changes a branch has, once its picks and reverts are counted, also those of merges and of each other. */
import { pickedIn, type Version } from '../../../client-sdk/index.ts';
import { remembered } from '../../../merge-engine/basics.ts';
import type { HistoryIndex } from './history.ts';

/** Whether a version is held, or was undone, and by which version. It is undefined for one that never arrived. */
export type StandingOf = (version: number) => { isHeld: boolean; by: number } | undefined;

/** For each version, 1 if its changes come and -1 if they go. */
type Counts = ReadonlyMap<number, number>;

export function standingAt(history: HistoryIndex, head: number): StandingOf {
  const [known, ancestry] = [new Map<number, Counts>(), history.graph.ancestryOf(head)];
  const ownCounts = (own: Version): Counts =>
    remembered(known, own.version, () => {
      const undone = own.reverts === undefined ? [] : brought(own.reverts);
      const negated = undone.map((counts) => new Map([...counts].map(([version, count]) => [version, -count])));
      return summed([new Map([[own.version, 1]]), ...pickedIn(own).flatMap(brought), ...negated]);
    });
  const rangeOf = (version: number) => history.between(history.graph.parentOf(version), version);
  const brought = (version: number) => rangeOf(version).map(ownCounts);
  const last = new Map<number, ReturnType<StandingOf>>();
  const standingOf: StandingOf = (version) =>
    last.get(version) ?? (history.graph.contains(ancestry, version) ? { isHeld: true, by: version } : undefined);
  for (const replay of history.picksAndReverts(ancestry).reverse()) {
    // To revert a pick says nothing of the picked versions, which the branch may have in another way.
    const undone = replay.reverts === undefined ? undefined : rangeOf(replay.reverts);
    for (const [version, count] of undone?.map(({ version }) => [version, -1] as const) ?? ownCounts(replay))
      if (count !== 0 || !standingOf(version)) last.set(version, { isHeld: count > 0, by: replay.version });
  }
  return standingOf;
}

function summed(all: Counts[]): Counts {
  const sums = new Map<number, number>();
  for (const counts of all) for (const [version, count] of counts) sums.set(version, (sums.get(version) ?? 0) + count);
  return sums;
}
