/** Replays changes from history onto a branch's newest version: the step that reverts, picks and merges share. */
import { firstLine, type Input, isStopped, type Report, type Version } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Write } from '../../../merge-engine/index.ts';
import type { ReplayRequest } from '../../jobs/replay.ts';
import type { Branch } from '../../storage/branch.ts';
import type { Master } from '../../storage/master.ts';
import { MANY_FILES } from '../browsing/comparison.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Context } from '../context.ts';
import type { PlannedVersion } from '../new-version.ts';
import { attributeReport } from '../reports.ts';

export type ReplayInput = Pick<
  Input<'revertVersion'>,
  'message' | 'dryRun' | 'prefer' | 'decisions' | 'shown' | 'wait'
>;

/** What a replay's version is to record, given the branch's newest version. */
export interface VersionDescription extends Omit<PlannedVersion, 'kind' | 'changeset' | 'report'> {
  /** Whether the version is worth having though it changes no file, so that nothing is asked again. */
  keepIfEmpty(report: Report, writes: readonly Write[]): boolean;
}

/** Whether a replay is a heavy job. Only its own changes count, and not those that the branch has made meanwhile. */
function isHeavy({ versions: { files, history } }: Branch, request: ReplayRequest, head: number): boolean {
  const [{ graph }, { kind, version, earlier = [] }] = [history, request];
  const countOf = (from: number, to: number) => files.pathsTouched(from, to, MANY_FILES + 1).length;
  if (kind !== 'merge')
    return [...earlier, version].reduce((sum, each) => sum + countOf(graph.parentOf(each), each), 0) > MANY_FILES;
  const starts = graph.commonAncestors(graph.ancestryOf(version), graph.ancestryOf(head));
  return starts.some((start) => countOf(start, version) > MANY_FILES);
}

/** Plans a replay onto the version `head` of a branch. */
export async function planReplayAt(
  context: Context,
  branch: Branch,
  head: number,
  request: ReplayRequest,
  { message, prefer, decisions }: ReplayInput,
  { keepIfEmpty, ...description }: VersionDescription,
) {
  const { git, history } = branch.versions;
  const { changeset, record, needs, stoppedAt, ...planned } = await context.jobs.run(
    'replay',
    { ...request, head, decisions, prefer, catalog: catalogAddressOf(context, branch.master) },
    { git, isHeavy: isHeavy(branch, request, head) },
  );
  const original = stoppedAt ?? request.version;
  const report = attributeReport(planned.report, { history, head, original, deciderOf: () => context.user.name });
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
    report: { ...report, head },
    needs,
    stoppedAt,
    writes,
    isStopped: isStopped(report),
    next: changeset || keepIfEmpty(report, writes) ? next : undefined,
  };
}

/** The default message of a revert or a pick, and its projects, which are those of the version that it replays. */
export async function describeRevertOrPick(
  verb: string,
  { versions }: Master,
  { version, message, projects }: Version,
) {
  const { projectIds } = await versions.record(version);
  return { message: `${verb} version ${version}: ${firstLine(message)}`, projects, projectIds };
}

export function refuseFirstVersion({ version, parents }: Version): void {
  if (parents.length === 0)
    throw new MudError(
      'input/version-is-import',
      `Version ${version} is the import, and there is nothing before it.`,
      'Name a later version.',
      { version },
    );
}
