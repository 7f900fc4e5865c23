/** `revert`, `pick` and `branch merge`. */
import type { ReplayOutcome } from '../../protocol/operations/branches.ts';
import { MAIN, parseVersionNumber } from '../../protocol/versions.ts';
import { firstLine, indented, lines, paragraphs, table } from '../../text/layout.ts';
import {
  neededVersionsText,
  PICK_REASONS,
  revertedMergeText,
  stoppedPickText,
  summarizeBranchMerge,
  summarizePick,
  summarizeRevert,
} from '../../text/replays.ts';
import { labelsNamed, pickLabels, revertLabels } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor, versionRef } from '../context.ts';
import { type ReplayOptions, runReplay } from '../run-replay.ts';
import { showProgress, usageError } from '../terminal.ts';

export async function revert({ args, options }: Invocation<ReplayOptions>): Promise<Result> {
  const version = versionRef(args[0]);
  const { client, master, branch } = await serverFor(options);
  showProgress('Reverting');
  return runReplay(options, {
    kind: 'revert',
    source: String(version),
    sideLabels: revertLabels(branch ?? MAIN),
    target: { client, master, branch: branch ?? MAIN },
    request: (flags) => client.call('revertVersion', { master, branch, version, ...flags }),
    done: (outcome) => summarizeRevert(version, outcome).headline,
    stopped: () => `Nothing was reverted: later work depends on version ${version}.`,
  });
}

interface PickOptions extends ReplayOptions {
  into: string;
  grep?: string;
  from?: string;
  withNeeded?: boolean;
}

export async function pick({ args, options }: Invocation<PickOptions>): Promise<Result> {
  const { into, grep, from, withNeeded } = options;
  if (args.length === 0 && grep === undefined)
    throw usageError('No version is named.', 'Name some, or find them by their messages with --grep TEXT.');
  if (from !== undefined && grep === undefined)
    throw usageError('--from goes with --grep.', 'Give both, or leave it out.');
  const { client, master } = await serverFor(options);
  const [version, ...others] = args.map(versionRef);
  // One version goes in the field that every release of the server knows.
  const which = { version, versions: others.length > 0 ? others : undefined, grep, from, withNeeded };
  showProgress('Picking');
  return runReplay(options, {
    kind: 'pick',
    source: [...args.map(versionRef), grep, from].filter(Boolean).join(' '),
    sideLabels: pickLabels(into),
    target: { client, master, branch: into },
    request: (flags) => client.call('pickVersion', { master, ...which, into, ...flags }),
    done: (outcome) => lines(pickedVersions(outcome), neededVersions(outcome), summarizePick(outcome).headline),
    stopped(outcome) {
      const needed = outcome.needs?.map((each) => each.version).join(' ');
      const advice = needed && `Pass --with-needed, or bring that first: mud pick ${needed} --into ${outcome.into}`;
      return paragraphs(
        lines(pickedVersions(outcome), stoppedPickText(outcome), neededVersions(outcome), advice),
        'Nothing was picked.',
      );
    },
  });
}

/** The versions of a pick, unless it is of the one that was named. */
function pickedVersions({ picked = [] }: ReplayOutcome): string | false {
  const rows = picked.map(({ version, author, message, reason }) => [
    version,
    author,
    PICK_REASONS[reason],
    firstLine(message),
  ]);
  return (
    (picked.length > 1 || picked.some(({ reason }) => reason !== 'named')) &&
    lines('The pick is of:', indented(table(rows)))
  );
}

function neededVersions(outcome: ReplayOutcome): string | undefined {
  const rows = (outcome.needs ?? []).map(({ version, author, message }) => [version, author, firstLine(message)]);
  return rows.length > 0 ? lines(neededVersionsText(outcome), indented(table(rows))) : undefined;
}

export async function mergeBranch({
  args: [source = ''],
  options,
}: Invocation<ReplayOptions & { into: string }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  showProgress('Merging');
  return runReplay(options, {
    kind: 'branch',
    source,
    sideLabels: labelsNamed({
      ours: parseVersionNumber(source) ? `version ${parseVersionNumber(source)}` : source,
      theirs: options.into,
    }),
    target: { client, master, branch: options.into },
    request: (flags) => client.call('mergeBranch', { master, source, into: options.into, ...flags }),
    done: (outcome) => lines(outcome.reverted.map(revertedMergeText), summarizeBranchMerge(source, outcome).headline),
    stopped: () => 'Nothing was merged.',
  });
}
