import { remembered } from '../../merge-engine/basics.ts';
import {
  type Decision,
  type History,
  planPicks,
  planReplay,
  type Replay,
  type Side,
} from '../../merge-engine/index.ts';
import type { Ancestry } from '../storage/index/graph.ts';
import { changesetOf, toRecordedChanges } from './changesets.ts';
import { type WithCatalog, withCatalog, withCatalogInfo } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

/** What to replay onto a branch: a version's inverse (revert), its changes (pick), or all up to it (merge). */
export interface ReplayRequest {
  kind: 'revert' | 'pick' | 'merge';
  version: number;
  /** The versions that are picked before it, oldest first. */
  earlier?: number[] | undefined;
}

interface ReplayJob extends ReplayRequest, WithCatalog {
  head: number;
  decisions: Decision[] | undefined;
  prefer: Side | undefined;
}

export function replay(job: ReplayJob, cache: VersionCache) {
  const { kind, version, earlier = [], head, decisions, prefer } = job;
  const [history, versions] = [historyIn(cache), [...earlier, version]];
  const picks = () => versions.map((each) => ({ version: each, pair: cache.pair(history.parentOf(each), each) }));
  const { report, needs, files, record, stoppedAt } = withCatalog(job.catalog, (catalog) => {
    const options = { decisions, prefer, catalog, ...cache.deletedObjectLookups(head) };
    const plan =
      earlier.length > 0
        ? planPicks(picks(), head, history, options)
        : planReplay(replayOf(kind, version, head, cache), history, options);
    return { stoppedAt: undefined, ...plan, report: withCatalogInfo(plan.report, catalog) };
  });
  const unlessEmpty = <T>(items: T[]) => (items.length > 0 ? items : undefined);
  const sides = () => [head, ...versions].map((each) => cache.at(each));
  return {
    report,
    needs,
    stoppedAt,
    changeset: files && changesetOf(cache.at(head), files, report.changes),
    record: {
      writes: record?.writes,
      rejected: record && unlessEmpty(toRecordedChanges(record.rejected, sides())),
      twins: record && unlessEmpty(record.twins),
    },
  };
}

function replayOf(kind: ReplayRequest['kind'], ours: number, theirs: number, cache: VersionCache): Replay {
  const { history } = cache.index;
  const { graph, writes } = history;
  const parent = graph.parentOf(ours);
  if (kind === 'revert') return { kind, ours, theirs, pair: cache.pair(ours, parent) };
  if (kind === 'pick') return { kind, ours, theirs, pair: cache.pair(parent, ours) };
  const bases = graph.commonAncestors(graph.ancestryOf(ours), graph.ancestryOf(theirs));
  const base = bases.at(-1) ?? 1;
  const written = writes.holdersIn(graph.between(base, ours));
  const decidedIn = (from: number, to: number) =>
    history.between(from, to).flatMap(({ version, decisionCount }) => (decisionCount > 0 ? version : []));
  const decidedApart = { ours: decidedIn(theirs, ours), theirs: decidedIn(ours, theirs) };
  return { kind, ours, theirs, pair: cache.pair(base, ours), bases, written, decidedApart };
}

/** A master's history as the engine reads it, for the length of one job. */
function historyIn(cache: VersionCache): History {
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
