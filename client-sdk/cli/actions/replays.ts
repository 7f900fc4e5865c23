/** `revert`, `pick` and `branch merge`. They keep no pending merge: decisions come from `--take`, or from a file. */
import type { ReplayOutcome } from '../../protocol/operations/branches.ts';
import type { Input } from '../../protocol/operations/table.ts';
import type { Report } from '../../protocol/schemas/resources.ts';
import { isStopped } from '../../protocol/stopped.ts';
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
import { showProgress } from '../terminal.ts';

interface Options extends UnfoldOption {
  message?: string;
  dryRun?: boolean;
  take?: string;
  decisions?: string;
  wait?: number;
}

type ReplayFlags = Pick<Input<'revertVersion'>, 'message' | 'dryRun' | 'wait' | 'decisions' | 'prefer'>;

interface ReplayCommand<Outcome extends Report> {
  kind: 'revert' | 'pick' | 'branch';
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
    request: (flags) => client.call('mergeBranch', { master, source, into: options.into, ...flags }),
    done: (outcome) => lines(outcome.reverted.map(revertedMergeText), summarizeBranchMerge(source, outcome).headline),
    stopped: () => 'Nothing was merged.',
  });
}

async function runReplay<Outcome extends Report>(
  { message, dryRun, wait, take, decisions: path, unfold }: Options,
  { kind, request, done, stopped }: ReplayCommand<Outcome>,
): Promise<Result> {
  const file = path === undefined ? undefined : new DecisionsFile(path, kind);
  const decisions = file?.decided.map(({ id, fingerprint, choice }) => ({ id, fingerprint, choice }));
  const prefer = take === undefined ? undefined : sideNamed(take);
  const json = await request({ message, dryRun, wait, decisions, prefer });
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
