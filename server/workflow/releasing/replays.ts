/** Reverts, and merges of branches. */
import type { ReplayOutcome } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { Ancestry } from '../../storage/index/graph.ts';
import type { HistoryIndex } from '../../storage/index/history.ts';
import type { Handlers } from '../context.ts';
import { previewOrMake } from '../new-version.ts';
import { EMPTY_REPORT } from '../reports.ts';
import { refuseIfMoved, refuseIfOtherAnalyses } from './moved.ts';
import { describeRevertOrPick, planReplayAt, refuseFirstVersion } from './plan-replay.ts';

/** The merges that `one` has reverted and `other` still has. A branch merge brings the revert, not the merge. */
function revertedMerges(history: HistoryIndex, one: Ancestry, other: Ancestry): ReplayOutcome['reverted'] {
  const { graph } = history;
  return history
    .revertedMerges(one)
    .flatMap(({ by, merge: { version, parents } }) =>
      !graph.contains(other, by) && graph.contains(other, parents[1] ?? 0) ? { merge: version, by } : [],
    );
}

export const REPLAYS = {
  async revertVersion(input, context) {
    const master = context.masters.get(input.master);
    const [branch, undone] = [master.branch(input.branch), master.version(input.version)];
    const { graph } = master.versions.history;
    const [{ version }, { shown }] = [undone, input];
    refuseFirstVersion(undone);
    refuseIfMoved(master, String(input.version), { shown: shown?.source, now: version });
    const made = await previewOrMake(context, branch, input, async (head) => {
      refuseIfMoved(master, branch.name, { shown: shown?.head, now: head });
      if (!graph.contains(graph.ancestryOf(head), version))
        throw new MudError(
          'input/version-not-on-branch',
          `${branch.name} does not have version ${version}, which was made on ${undone.branch}.`,
          `Revert it on ${undone.branch} or, if it was picked, revert the pick.`,
          { version, branch: undone.branch },
        );
      const description = {
        ...(await describeRevertOrPick('Revert', master, undone)),
        reverts: version,
        keepIfEmpty: () => false,
      };
      const planned = await planReplayAt(context, branch, head, { kind: 'revert', version }, input, description);
      refuseIfOtherAnalyses(shown?.analyses, planned.report);
      return planned;
    });
    return { ...made.report, version: made.version };
  },

  async mergeBranch(input, context) {
    const master = context.masters.get(input.master);
    const [{ history }, { shown }] = [master.versions, input];
    const [branch, { version }] = [master.branch(input.into), master.version(input.source)];
    const name = master.findRef(String(input.source))?.name;
    if (name === branch.name)
      throw new MudError('input/merge-into-itself', `${name} cannot be merged into itself.`, 'Choose another branch.', {
        branch: name,
      });
    refuseIfMoved(master, String(input.source), { shown: shown?.source, now: version });
    const made = await previewOrMake(context, branch, input, async (head) => {
      refuseIfMoved(master, branch.name, { shown: shown?.head, now: head });
      const [ours, theirs] = [history.graph.ancestryOf(version), history.graph.ancestryOf(head)];
      const incoming = history.countWork({ of: ours, without: theirs });
      const reverted = [...revertedMerges(history, ours, theirs), ...revertedMerges(history, theirs, ours)];
      if (history.graph.contains(theirs, version))
        return { isStopped: false, report: { ...EMPTY_REPORT, head }, incoming, reverted };
      const planned = await planReplayAt(context, branch, head, { kind: 'merge', version }, input, {
        message: `Merge ${name ?? `version ${version}`} into ${branch.name}`,
        projects: unique(history.between(head, version).flatMap(({ projects }) => projects)),
        merged: version,
        merges: name,
        keepIfEmpty: ({ decisions }) => incoming > 0 || decisions.length > 0,
      });
      refuseIfOtherAnalyses(shown?.analyses, planned.report);
      return { ...planned, incoming, reverted };
    });
    const { report, incoming, reverted } = made;
    return { ...report, version: made.version, source: version, into: branch.name, incoming, reverted };
  },
} satisfies Handlers;
