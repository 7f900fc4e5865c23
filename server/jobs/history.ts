import { remembered } from '../../merge-engine/basics.ts';
import type { History } from '../../merge-engine/index.ts';
import type { Ancestry } from '../storage/index/graph.ts';
import type { VersionCache } from './version-cache.ts';

/** A master's history as the engine reads it, for the length of one job. */
export function historyIn(cache: VersionCache): History {
  const { history } = cache.index;
  const { graph, writes } = history;
  const ancestryOf = graph.ancestries();
  const [segments, firstParentChains] = [new Map<number, number>(), new Map<number, Ancestry>()];
  const isIn = (version: number, ancestry: Ancestry) =>
    version <= (ancestry[remembered(segments, version, () => graph.segmentOf(version))] ?? 0);
  return {
    at: (version) => cache.at(version),
    parentOf: (version) => graph.parentOf(version),
    isAncestor: (version, of) => version <= of && isIn(version, ancestryOf(of)),
    isOnBranch: (version, of) =>
      version <= of &&
      isIn(
        version,
        remembered(firstParentChains, of, () => graph.firstParentsOf(of)),
      ),
    undoesPick: (version) => history.summaryOf(history.summaryOf(version)?.reverts ?? 0)?.kind === 'pick',
    decisionsIn(version) {
      const { kind, decisionCount = 0 } = history.summaryOf(version) ?? {};
      return ((kind === 'merge' || kind === 'pick') && decisionCount > 0 && cache.record(version)?.decisions) || [];
    },
    writesTo: (holder) => writes.to(holder),
    twins: () => writes.twins(),
  };
}
