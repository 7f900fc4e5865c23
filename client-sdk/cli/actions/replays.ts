/** `revert`, `pick` and `branch merge`. They keep no pending merge: decisions come from `--take`, or from a file. */
import type { MudClient } from '../../client/client.ts';
import type { ReplayOutcome, ReplayReport } from '../../protocol/operations/branches.ts';
import type { Input } from '../../protocol/operations/table.ts';
import { isStopped } from '../../protocol/stopped.ts';
import { MAIN } from '../../protocol/versions.ts';
import { changeList, type UnfoldOption } from '../../text/changes.ts';
import { conflictReport, decisionList, SIDE_LABELS, sideNamed } from '../../text/conflicts.ts';
import { firstLine, indented, lines, paragraphs, table } from '../../text/layout.ts';
import {
  neededVersionsText,
  revertedMergeText,
  summarizeBranchMerge,
  summarizePick,
  summarizeRevert,
} from '../../text/replays.ts';
import { mergeRemarks } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor, versionRef } from '../context.ts';
import { DecisionsFile } from '../decisions-file.ts';
import { shownTo } from '../shown.ts';
import { showProgress } from '../terminal.ts';

interface Options extends UnfoldOption {
  message?: string;
  dryRun?: boolean;
  take?: string;
  decisions?: string;
  wait?: number;
  head?: number;
  json?: boolean;
}

type ReplayFlags = Pick<Input<'revertVersion'>, 'message' | 'dryRun' | 'wait' | 'decisions' | 'prefer' | 'shown'>;

/** A replay that was shown, and made no version. */
interface ShownReplay {
  versions: NonNullable<ReplayFlags['shown']>;
  /** Whether it was a preview. Otherwise only its conflicts were shown, and so only `--take` is bound by it. */
  isPreview: boolean;
}

interface ReplayCommand<Outcome extends ReplayReport> {
  kind: 'revert' | 'pick' | 'branch';
  source: string;
  target: { client: MudClient; master: string; branch: string };
  request(flags: ReplayFlags): Promise<Outcome>;
  done(outcome: Outcome): string;
  stopped(outcome: Outcome): string;
}

export async function revert({ args, options }: Invocation<Options>): Promise<Result> {
  const version = versionRef(args[0]);
  const { client, master, branch } = await serverFor(options);
  showProgress('Reverting');
  return runReplay(options, {
    kind: 'revert',
    source: String(version),
    target: { client, master, branch: branch ?? MAIN },
    request: (flags) => client.call('revertVersion', { master, branch, version, ...flags }),
    done: (outcome) => summarizeRevert(version, outcome).headline,
    stopped: () => `Nothing was reverted: later work depends on version ${version}.`,
  });
}

export async function pick({ args, options }: Invocation<Options & { into: string }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  showProgress('Picking');
  return runReplay(options, {
    kind: 'pick',
    source: String(versionRef(args[0])),
    target: { client, master, branch: options.into },
    request: (flags) =>
      client.call('pickVersion', { master, version: versionRef(args[0]), into: options.into, ...flags }),
    done: (outcome) => lines(neededVersions(outcome), summarizePick(outcome).headline),
    stopped(outcome) {
      const [first] = outcome.needs ?? [];
      const advice = first && `To bring that first: mud pick ${first.version} --into ${outcome.into}`;
      return paragraphs(lines(neededVersions(outcome), advice), 'Nothing was picked.');
    },
  });
}

function neededVersions(outcome: ReplayOutcome): string | undefined {
  const rows = (outcome.needs ?? []).map(({ version, author, message }) => [version, author, firstLine(message)]);
  return rows.length > 0 ? lines(neededVersionsText(outcome), indented(table(rows))) : undefined;
}

export async function mergeBranch({
  args: [source = ''],
  options,
}: Invocation<Options & { into: string }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  showProgress('Merging');
  return runReplay(options, {
    kind: 'branch',
    source,
    target: { client, master, branch: options.into },
    request: (flags) => client.call('mergeBranch', { master, source, into: options.into, ...flags }),
    done: (outcome) => lines(outcome.reverted.map(revertedMergeText), summarizeBranchMerge(source, outcome).headline),
    stopped: () => 'Nothing was merged.',
  });
}

async function runReplay<Outcome extends ReplayReport>(
  options: Options,
  command: ReplayCommand<Outcome>,
): Promise<Result> {
  const [{ message, dryRun, wait, take, decisions: path, unfold }, { kind, done, stopped }] = [options, command];
  const file = path === undefined ? undefined : new DecisionsFile(path, kind);
  const decisions = file?.decided.map(({ id, fingerprint, choice }) => ({ id, fingerprint, choice }));
  const prefer = take === undefined ? undefined : sideNamed(take);
  const json = await requestAsShown(command, { message, dryRun, wait, decisions, prefer }, options);
  file?.record(json.decisions, json.conflicts);
  const needsPerson = isStopped(json);
  const how =
    json.conflicts.length > 0 && !file && ' Next: pass --take mine|master, or --decisions FILE to decide one by one.';
  return {
    json,
    needsPerson,
    text: paragraphs(
      conflictReport(json.conflicts, SIDE_LABELS[kind], file?.resolveCommand),
      !needsPerson && [
        lines(done(json), changeList(json.changes, { unfold })),
        decisionList(json.decisions, SIDE_LABELS[kind]),
      ],
      mergeRemarks(json, { unfold }),
      needsPerson && `${stopped(json)}${how || ''}`,
    ),
  };
}

/** Makes a request that is bound to the versions which a person was last shown. A program names them with `--head`. */
async function requestAsShown<Outcome extends ReplayReport & { source?: number }>(
  { kind, source, target, request }: ReplayCommand<Outcome>,
  flags: ReplayFlags,
  { head, json }: Options,
): Promise<Outcome> {
  const subject = `${kind} ${source} into ${target.branch}`.toLowerCase();
  const record = (await shownTo(target)).preview<ShownReplay>(subject);
  const last = json || flags.dryRun ? undefined : record.read();
  const bound = last?.isPreview || flags.prefer ? last?.versions : undefined;
  const outcome = await request({ ...flags, shown: head === undefined ? bound : { ...bound, head } });
  if (outcome.head === undefined || !(flags.dryRun || isStopped(outcome))) record.forget();
  else if (!bound && !json)
    record.save({
      versions: { head: outcome.head, source: outcome.source, analyses: outcome.analyses?.fingerprint },
      isPreview: flags.dryRun === true,
    });
  return outcome;
}
