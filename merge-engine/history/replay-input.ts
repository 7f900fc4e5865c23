import type { Side } from '../merge/three-way.ts';
import type { Model } from '../model/model.ts';
import type { Provenance } from './provenance.ts';
import type { MergeHeads } from './verdict.ts';
import type { VersionPair } from './version-pair.ts';

/**
 * A revert, a pick or a branch merge onto the version `theirs`. Its version pair leads from the version `ours` to its
 * parent for a revert, the other way for a pick, and from the newest common ancestor to `ours` for a branch merge.
 */
export type Replay = { pair: VersionPair } & Record<Side, number> &
  ({ kind: 'revert' | 'pick' } | ({ kind: 'merge' } & MergeHeads));

/** The three versions of a pick or a branch merge, all with the ids of theirs. */
export type Models = Record<'base' | Side, Model>;

/** The models of a replay, the version numbers of its two sides, and the history of their values. */
export interface ReplayContext<Tips = Record<Side, number>> {
  models: Models;
  tips: Tips;
  provenance: Provenance;
}
