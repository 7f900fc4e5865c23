/** Reverts, picks and merges of branches: changes from history, replayed onto a branch's newest version. */
import {
  firstLine,
  type Input,
  isStopped,
  type ReplayOutcome,
  type ReplayReport,
  type Report,
  type Version,
  type VersionRef,
} from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { Write } from '../../../merge-engine/index.ts';
import type { ReplayRequest } from '../../jobs/replay.ts';
import type { Branch } from '../../storage/branch.ts';
import type { Ancestry } from '../../storage/index/graph.ts';
import type { HistoryIndex } from '../../storage/index/history.ts';
import type { Master } from '../../storage/master.ts';
import { recheckUser } from '../access.ts';
import { MANY_FILES } from '../browsing/comparison.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Context, Handlers } from '../context.ts';
import { makeVersion, type PlannedVersion } from '../new-version.ts';
import { attributeReport, EMPTY_REPORT } from '../reports.ts';
import { refuseIfMoved, refuseIfOtherAnalyses } from './moved.ts';

type ReplayInput = Pick<Input<'revertVersion'>, 'message' | 'dryRun' | 'prefer' | 'decisions' | 'shown' | 'wait'>;

/** What a replay's version is to record, given the branch's newest version. */
interface VersionDescription extends Omit<PlannedVersion, 'kind' | 'changeset' | 'report'> {
  /** Whether the branch already has all that the replay would bring. */
  isAlreadyMerged?: boolean;
  /** Whether the version is worth having though it changes no file, so that nothing is asked again. */
  keepIfEmpty(report: Report, writes: readonly Write[]): boolean;
}

/** Whether a replay is a heavy job. Only its own changes count, and not those that the branch has made meanwhile. */
function isHeavy({ versions: { files, history } }: Branch, { kind, version }: ReplayRequest, head: number): boolean {
  const { graph } = history;
  const starts =
    kind === 'merge'
      ? graph.commonAncestors(graph.ancestryOf(version), graph.ancestryOf(head))
      : [graph.parentOf(version)];
  return starts.some((start) => files.pathsTouched(start, version, MANY_FILES + 1).length > MANY_FILES);
}

async function replayOnto(
  context: Context,
  { master, branch, source }: { master: Master; branch: Branch; source: VersionRef },
  request: ReplayRequest,
  { message, dryRun, prefer, decisions, shown, wait }: ReplayInput,
  descriptionAt: (head: number) => VersionDescription | Promise<VersionDescription>,
): Promise<{ report: ReplayReport; needs: number[]; writes: readonly Write[] }> {
  const { git, history } = branch.versions;
  refuseIfMoved(master, String(source), { shown: shown?.source, now: request.version });
  const plan = async (head: number) => {
    refuseIfMoved(master, branch.name, { shown: shown?.head, now: head });
    const { isAlreadyMerged, keepIfEmpty, ...description } = await descriptionAt(head);
    if (isAlreadyMerged) return { report: EMPTY_REPORT, head, needs: [], writes: [] };
    const { changeset, record, needs, ...planned } = await context.jobs.run(
      'replay',
      { ...request, head, decisions, prefer, catalog: catalogAddressOf(context, master.name) },
      { git, isHeavy: isHeavy(branch, request, head) },
    );
    const report = attributeReport(planned.report, {
      history,
      head,
      original: request.version,
      deciderOf: () => context.user.name,
    });
    refuseIfOtherAnalyses(shown?.analyses, report);
    const next = {
      ...description,
      kind: request.kind,
      message: message ?? description.message,
      changeset,
      report,
      ...record,
    };
    const { writes = [] } = record;
    return {
      report,
      head,
      needs,
      writes,
      isStopped: isStopped(report),
      next: changeset || keepIfEmpty(report, writes) ? next : undefined,
    };
  };
  const { report, head, needs, writes, version } = dryRun
    ? { ...(await plan(branch.head)), version: null }
    : await makeVersion(context, branch, { wait, plan, confirm: () => recheckUser(context, 'admin') });
  return { report: { ...report, version, head }, needs, writes };
}

/** The default message of a revert or a pick, and its projects, which are those of the version that it replays. */
async function describeRevertOrPick(verb: string, { versions }: Master, { version, message, projects }: Version) {
  const { projectIds } = await versions.record(version);
  return { message: `${verb} version ${version}: ${firstLine(message)}`, projects, projectIds };
}

function refuseImport({ version, parents }: Version): void {
  if (parents.length === 0)
    throw new MudError(
      'input/version-is-import',
      `Version ${version} is the import, and there is nothing before it.`,
      'Name a later version.',
      { version },
    );
}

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
    const { version } = undone;
    refuseImport(undone);
    const sides = { master, branch, source: input.version };
    const { report } = await replayOnto(context, sides, { kind: 'revert', version }, input, async (head) => {
      if (!graph.contains(graph.ancestryOf(head), version))
        throw new MudError(
          'input/version-not-on-branch',
          `${branch.name} does not have version ${version}, which was made on ${undone.branch}.`,
          `Revert it on ${undone.branch} or, if it was picked, revert the pick.`,
          { version, branch: undone.branch },
        );
      return { ...(await describeRevertOrPick('Revert', master, undone)), reverts: version, keepIfEmpty: () => false };
    });
    return report;
  },

  async pickVersion(input, context) {
    const master = context.masters.get(input.master);
    const [branch, picked] = [master.branch(input.into), master.version(input.version)];
    const { version } = picked;
    refuseImport(picked);
    const sides = { master, branch, source: input.version };
    const { report, needs, writes } = await replayOnto(context, sides, { kind: 'pick', version }, input, async () => ({
      ...(await describeRevertOrPick('Pick', master, picked)),
      picks: version,
      // A later merge must know what the branch had alike, and what it decided against.
      keepIfEmpty: ({ decisions }, made) => made.some(({ outcome }) => outcome !== 'omitted' || decisions.length > 0),
    }));
    const { graph } = master.versions.history;
    const isNews = [writes, report.changes, report.conflicts, report.decisions].some(({ length }) => length > 0);
    const isEmptyAndNew = picked.changeCount === 0 && !graph.contains(graph.ancestryOf(branch.head), version);
    const incoming = isNews || isEmptyAndNew ? 1 : 0;
    const needed = needs.map((each) => master.version(each));
    return { ...report, source: version, into: branch.name, incoming, reverted: [], needs: needed };
  },

  async mergeBranch(input, context) {
    const master = context.masters.get(input.master);
    const { history } = master.versions;
    const [branch, { version }] = [master.branch(input.into), master.version(input.source)];
    const name = master.findRef(String(input.source))?.name;
    if (name === branch.name)
      throw new MudError('input/merge-into-itself', `${name} cannot be merged into itself.`, 'Choose another branch.', {
        branch: name,
      });
    let summary: Pick<ReplayOutcome, 'incoming' | 'reverted'> = { incoming: 0, reverted: [] };
    const sides = { master, branch, source: input.source };
    const { report } = await replayOnto(context, sides, { kind: 'merge', version }, input, (head) => {
      const [ours, theirs] = [history.graph.ancestryOf(version), history.graph.ancestryOf(head)];
      const incoming = history.countWork({ of: ours, without: theirs });
      summary = {
        incoming,
        reverted: [...revertedMerges(history, ours, theirs), ...revertedMerges(history, theirs, ours)],
      };
      return {
        message: `Merge ${name ?? `version ${version}`} into ${branch.name}`,
        projects: unique(history.between(head, version).flatMap(({ projects }) => projects)),
        merged: version,
        merges: name,
        isAlreadyMerged: history.graph.contains(theirs, version),
        keepIfEmpty: ({ decisions }) => incoming > 0 || decisions.length > 0,
      };
    });
    return { ...report, source: version, into: branch.name, ...summary };
  },
} satisfies Handlers;
