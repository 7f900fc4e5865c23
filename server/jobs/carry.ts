import { type Decision, type MergeReport, planCarry, type Side, type Twins } from '../../merge-engine/index.ts';
import type { Archive } from './archive.ts';
import { type Changeset, changesetOf } from './changesets.ts';
import { Originals } from './originals.ts';

/** What is carried onto a branch: the undoing of a version, its changes, or all up to it. */
export interface Cargo {
  kind: 'revert' | 'pick' | 'merge';
  version: number;
}

interface CarryOrder extends Cargo {
  head: number;
  decisions: Decision[] | undefined;
  prefer: Side | undefined;
}

export function carry(
  { kind, version, head, decisions, prefer }: CarryOrder,
  archive: Archive,
): { report: MergeReport; changeset: Changeset | undefined; twins: Twins[] } {
  const originals = new Originals(archive);
  const parent = archive.index.history.graph.parentOf(version);
  const original =
    kind === 'merge' ? originals.sharedBy([version], [head]) : originals.at(kind === 'pick' ? parent : version);
  const step = originals.step(original, kind === 'revert' ? parent : version);
  const options = { decisions, prefer, twins: twinsBetween(version, head, archive), ...archive.pastOf(head) };
  const { report, files, twins } = planCarry(step, archive.at(head), options);
  return { report, twins, changeset: files && changesetOf(archive.at(head), files, report.changes) };
}

/** Two versions can differ over a twin's id only through a merge or a pick that one of them lacks. */
function twinsBetween(one: number, other: number, archive: Archive): Twins[] {
  const { history } = archive.index;
  return [...history.between(one, other), ...history.between(other, one)]
    .filter(({ kind }) => kind === 'merge' || kind === 'pick')
    .flatMap(({ version }) => archive.record(version)?.twins ?? []);
}
