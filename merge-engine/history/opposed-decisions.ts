/**
 * Disputes decisions that two branches have made in opposite ways. A decision gives up one thing for the sake of
 * another, so each branch would win what it gave up, and the result would have neither.
 */
import { remembered } from '../collections.ts';
import { opposite, type Side } from '../merge/three-way.ts';
import { objectsAffectedBy, type Provenance } from './provenance.ts';
import type { Difference, MergeHeads } from './verdict.ts';

/** Marks as disputed the differences that depend on a decision which the other side has gone against. */
export function disputeOpposed(differences: Difference[], tips: MergeHeads, provenance: Provenance): Difference[] {
  const known = new Map<number, Set<string>[]>();
  const decisionsIn = (version: number) =>
    remembered(known, version, () =>
      provenance.history
        .decisionsIn(version)
        .map((decision) => new Set(objectsAffectedBy(decision).map((id) => provenance.currentId(id)))),
    );
  const decided = differences.flatMap((difference) => {
    const { id, verdict } = difference;
    if (verdict.kind !== 'newer') return [];
    const decisions = decisionsIn(verdict.by).filter((objects) => objects.has(id));
    return decisions.length > 0 ? { difference, side: verdict.side, decisions } : [];
  });
  const disputed = differences.filter(({ verdict }) => verdict.kind === 'disputed');
  const opposing = (side: Side) => [
    ...disputed,
    ...decided.filter((each) => each.side !== side).map((each) => each.difference),
  ];
  const against = { ours: opposing('ours'), theirs: opposing('theirs') };
  const open = new Set(
    decided.flatMap(({ difference, side, decisions }) => {
      const rivals = against[side].filter(({ id }) => decisions.some((objects) => objects.has(id)));
      const isDecidedThere = tips.decidedApart[opposite(side)].some((version) =>
        decisionsIn(version).some((objects) => objects.has(difference.id)),
      );
      return rivals.length > 0 || isDecidedThere ? [difference, ...rivals] : [];
    }),
  );
  return differences.map((each) => (open.has(each) ? { ...each, verdict: { kind: 'disputed' } } : each));
}
