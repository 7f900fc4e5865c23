/** What `revert`, `pick`, `branch merge` and `import` share. They keep no pending merge: decisions come from `--take`, or from a file. */
import type { MudClient } from '../client/client.ts';
import type { ReplayReport } from '../protocol/operations/branches.ts';
import type { Input } from '../protocol/operations/table.ts';
import { isStopped } from '../protocol/stopped.ts';
import { changeList, type UnfoldOption } from '../text/changes.ts';
import { conflictReport, decisionList } from '../text/conflicts.ts';
import { lines, paragraphs } from '../text/layout.ts';
import { mergeRemarks } from '../text/reports.ts';
import { type SideLabels, sideNamed } from '../text/side-labels.ts';
import type { Result } from './command.ts';
import { DecisionsFile } from './decisions-file.ts';
import { shownTo } from './shown.ts';

export interface ReplayOptions extends UnfoldOption {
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
  kind: 'revert' | 'pick' | 'branch' | 'import';
  /** What is merged, as the user gave it. A preview binds the next run with the same. */
  source: string;
  sideLabels: SideLabels;
  target: { client: MudClient; master: string; branch: string };
  request(flags: ReplayFlags): Promise<Outcome>;
  done(outcome: Outcome): string;
  stopped(outcome: Outcome): string;
  /** What is to be said first, and of withheld settings. */
  remarks?(outcome: Outcome): string;
}

export async function runReplay<Outcome extends ReplayReport>(
  options: ReplayOptions,
  command: ReplayCommand<Outcome>,
): Promise<Result> {
  const [{ message, dryRun, wait, decisions: path, unfold }, { kind, sideLabels, done, stopped }] = [options, command];
  const file = path === undefined ? undefined : new DecisionsFile(path, kind, sideLabels);
  const decisions = file?.decided.map(({ id, fingerprint, choice }) => ({ id, fingerprint, choice }));
  const prefer = options.take === undefined ? undefined : sideNamed(options.take, sideLabels);
  const json = await requestAsShown(command, { message, dryRun, wait, decisions, prefer }, options);
  file?.record(json.decisions, json.conflicts);
  const needsPerson = isStopped(json);
  const [first] = json.conflicts;
  const take =
    first?.kind === 'rename'
      ? `${sideLabels.ours.word} to accept them all`
      : `${sideLabels.ours.word}|${sideLabels.theirs.word}`;
  const how = first && !file && ` Next: pass --take ${take}, or --decisions FILE to decide one by one.`;
  return {
    json,
    needsPerson,
    text: paragraphs(
      command.remarks?.(json),
      conflictReport(json.conflicts, sideLabels, { command: file?.resolveCommand, unfold }),
      !needsPerson && [
        lines(done(json), changeList(json.changes, { unfold })),
        decisionList(json.decisions, sideLabels, { unfold }),
      ],
      mergeRemarks({ ...json, withheld: [] }, { unfold }),
      needsPerson && `${stopped(json)}${how || ''}`,
    ),
  };
}

/** Makes a request that is bound to the versions which a person was last shown. A program names them with `--head`. */
async function requestAsShown<Outcome extends ReplayReport & { source?: number }>(
  { kind, source, target, request }: ReplayCommand<Outcome>,
  flags: ReplayFlags,
  { head, json }: ReplayOptions,
): Promise<Outcome> {
  const subject = `${kind} ${source} into ${target.branch}`.toLowerCase();
  const record = (await shownTo(target)).preview<ShownReplay>(subject);
  const last = json || flags.dryRun ? undefined : record.read();
  const bound = last?.isPreview || flags.prefer ? last?.versions : undefined;
  const outcome = await request({ ...flags, shown: head === undefined ? bound : { ...bound, head } });
  if (outcome.head === undefined || !(flags.dryRun || isStopped(outcome))) record.forget();
  else if (!bound && !json)
    record.save({
      versions: {
        head: outcome.head,
        source: outcome.source,
        fingerprint: outcome.fingerprint,
        analyses: outcome.analyses?.fingerprint,
      },
      isPreview: flags.dryRun === true,
    });
  return outcome;
}
