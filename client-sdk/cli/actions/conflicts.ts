import { readFileSync } from 'node:fs';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Choice } from '../../../merge-engine/index.ts';
import { findCheckout } from '../../checkout/store.ts';
import { conflictById } from '../../protocol/conflict-ids.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { type ConflictFilter, conflictMatcher, FACETS, takenAlong } from '../../text/conflict-groups.ts';
import { conflictRows, decisionsInSheet, type ListedConflict, uncheckedRowsText } from '../../text/conflict-sheet.ts';
import { conflictCounts, conflictReport, consequencesText } from '../../text/conflicts.ts';
import { counted, firstFew, indented, lines, named, paragraphs } from '../../text/layout.ts';
import { labelsFor, SIDES, sideNamed } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import {
  type ConflictStore,
  checkoutConflicts,
  fileConflicts,
  gitConflicts,
  proposalConflicts,
  remoteConflicts,
  type StoreDecision,
} from '../conflict-store.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { type TableOptions, tableResult } from '../documents.ts';
import { resolveInteractively } from '../resolve-interactively.ts';
import { previewIn } from '../shown.ts';
import { confirm, isInteractive, say, usageError } from '../terminal.ts';

const MOST_DECIDED_LISTED = 20;

interface StoreOptions extends ConflictFilter {
  checkout?: string;
  proposal?: number;
  decisions?: string;
}

interface ResolveOptions extends StoreOptions {
  all?: boolean;
  take?: string;
  value?: string;
  rename?: string;
  from?: string;
  dryRun?: boolean;
}

/** Decisions that are about to be taken, and what is to be said of them. */
interface Planned {
  decisions: StoreDecision[];
  /** What they take along, if they are of many conflicts that the user has not seen one by one. */
  preview?: string;
  remarks?: string;
  json?: object;
}

async function storeFor({ options }: Invocation<StoreOptions>): Promise<ConflictStore> {
  const { checkout, decisions, proposal } = options;
  const [first, second] = (['checkout', 'proposal', 'decisions'] as const).filter(
    (name) => options[name] !== undefined,
  );
  if (second) throw usageError(`--${first} and --${second} name two different merges.`, 'Give one of them.');
  if (checkout !== undefined) return remoteConflicts((await serverFor(options)).client, checkout);
  if (proposal !== undefined) return proposalConflicts(await serverFor(options), proposal);
  if (decisions !== undefined) return fileConflicts(decisions);
  const here = options.C ?? '.';
  const gitMerge = findCheckout(here) ? undefined : (await import('../../git/strategy.ts')).GitMerge.stoppedIn(here);
  return gitMerge ? gitConflicts(gitMerge) : checkoutConflicts(checkoutAt(options));
}

export async function conflicts(invocation: Invocation<StoreOptions & TableOptions & UnfoldOption>): Promise<Result> {
  const [store, { options }] = [await storeFor(invocation), invocation];
  const isMeant = conflictMatcher(options);
  const all = await store.list(isMeant);
  const json = { ...all, conflicts: all.conflicts.filter(isMeant), decisions: all.decisions.filter(isMeant) };
  const decided = json.decisions.map(({ id, object, summary }) => `${id}  ${named(object)}: ${summary}`);
  const text = () =>
    paragraphs(
      conflictReport(json.conflicts, store.sideLabels, { command: store.command, unfold: options.unfold }) ||
        noMatchText(all.conflicts),
      decided.length > 0 &&
        lines(
          `${counted(decided.length, 'conflict is', 'conflicts are')} decided. To change a decision, resolve its id again.`,
          indented(lines(options.unfold ? decided : firstFew(decided, MOST_DECIDED_LISTED))),
        ),
    );
  return tableResult(json, text, () => conflictRows(listedIn(json), store.sideLabels), options);
}

/** The open conflicts and the decided ones. One that is open again after a decision is listed as open. */
function listedIn({ conflicts, decisions }: Awaited<ReturnType<ConflictStore['list']>>): ListedConflict[] {
  const open = new Set(conflicts.map(({ id }) => id));
  return [...conflicts, ...decisions.filter(({ id }) => !open.has(id))];
}

function noMatchText(open: ListedConflict[]): string {
  return open.length > 0
    ? lines('No open conflict matches. These are open:', indented(conflictCounts(open)))
    : 'There are no open conflicts.';
}

export async function resolve(invocation: Invocation<ResolveOptions>): Promise<Result> {
  const { args, options } = invocation;
  const store = await storeFor(invocation);
  const isBulk = options.all === true || FACETS.some((facet) => options[facet]);
  const how = (['take', 'value', 'rename', 'from'] as const).filter((name) => options[name] !== undefined);
  if (how.length === 0 && args.length === 0 && !options.all && !options.dryRun && isInteractive(options)) {
    const open = await resolveInteractively(store, conflictMatcher(options));
    const stillOpen = `${counted(open.length, 'conflict is', 'conflicts are')} still open.`;
    return { json: undefined, text: `\n${open.length > 0 ? stillOpen : noneLeftText(store)}` };
  }
  if (how.length !== 1)
    throw usageError(
      'Give one of --take, --value, --rename and --from.',
      `For example: ${store.command} --all --take ${store.sideLabels.ours.word}`,
    );
  if (options.from !== undefined && (isBulk || args.length > 0))
    throw usageError('--from decides the rows of its sheet.', 'Name no other conflicts beside it.');
  if (options.from === undefined && isBulk === args.length > 0)
    throw usageError(
      'Name the conflicts by id, or by --layer, --kind or --property, or pass --all.',
      'See them with `mud conflicts`.',
    );
  if (options.from !== undefined) return carryOut(store, await plannedBySheet(store, options.from), options);
  // Listing them again would count as having seen them. Only a file has renames, whose words differ.
  const listed =
    isBulk || options.dryRun || options.decisions !== undefined
      ? await store.list(conflictMatcher(options))
      : undefined;
  const chosen =
    listed &&
    (isBulk ? listed.conflicts.filter(conflictMatcher(options)) : args.map((id) => conflictById(listedIn(listed), id)));
  if (listed && chosen?.length === 0)
    return { json: { conflicts: listed.conflicts }, text: noMatchText(listed.conflicts) };
  if (isBulk && chosen && !options.json) refuseOthersThanShown(store, chosen, options);
  const choiceIn = (conflict?: ListedConflict): Choice => {
    if (options.take !== undefined) return { take: sideNamed(options.take, store.sideLabels, conflict) };
    return options.value === undefined ? { rename: options.rename ?? '' } : { value: options.value };
  };
  const decisions =
    chosen?.map((conflict) => ({ id: conflict.id, fingerprint: conflict.fingerprint, choice: choiceIn(conflict) })) ??
    args.map((id) => ({ id, choice: choiceIn() }));
  const preview = chosen && (isBulk || options.dryRun) ? previewOf(decisions, chosen, store) : undefined;
  return carryOut(store, { decisions, ...(preview && { preview }) }, options);
}

/** Binds a decision on many conflicts to the last dry run that chose them in the same way. */
function refuseOthersThanShown(
  store: ConflictStore,
  chosen: ListedConflict[],
  options: Invocation<ResolveOptions>['options'],
): void {
  const record = previewIn<string[]>(options.C ?? '.', [store.command, ...FACETS.map((facet) => options[facet])]);
  const [shown, now] = [record.read(), chosen.map(({ id, fingerprint }) => id + fingerprint)];
  const count = now.filter((each) => shown && !shown.includes(each)).length;
  if (options.dryRun) record.save(now);
  else if (count === 0) record.forget();
  else
    throw new MudError(
      'input/other-conflicts-than-shown',
      `Since the dry run, ${counted(count, 'of these conflicts is', 'of these conflicts are')} new or changed. Nothing was decided.`,
      'Look at them with another dry run.',
      { count },
    );
}

async function plannedBySheet(store: ConflictStore, path: string): Promise<Planned> {
  const listed = listedIn(await store.list(() => false));
  const sheet = decisionsInSheet(readFileSync(path), path, listed, store.sideLabels);
  const { decisions, skipped } = sheet;
  return {
    decisions,
    preview: previewOf(decisions, listed, store),
    remarks: lines(
      skipped.map(({ text }) => text),
      uncheckedRowsText(sheet),
    ),
    json: { skipped },
  };
}

/** For each side that is taken: in which conflicts, and what that takes along. */
function previewOf(decisions: StoreDecision[], listed: ListedConflict[], { sideLabels }: ConflictStore): string {
  const sides = new Map(decisions.map(({ id, choice }) => [id, 'take' in choice && choice.take]));
  const typed = listed.filter(({ id }) => sides.get(id) === false);
  return paragraphs(
    SIDES.map((side) => {
      const taken = listed.filter(({ id }) => sides.get(id) === side);
      const along = consequencesText(takenAlong(taken, side, sideLabels));
      return (
        taken.length > 0 &&
        lines(
          `Taking ${labelsFor(taken[0], sideLabels)[side].word} in ${counted(taken.length, 'conflict')}:`,
          indented(conflictCounts(taken)),
          along ? ['That also:', indented(along)] : 'That takes nothing else along.',
        )
      );
    }),
    typed.length > 0 &&
      lines(`Giving one value or name in ${counted(typed.length, 'conflict')}:`, indented(conflictCounts(typed))),
  );
}

async function carryOut(
  store: ConflictStore,
  { decisions, preview, remarks, json: more }: Planned,
  options: Invocation<ResolveOptions>['options'],
): Promise<Result> {
  if (options.dryRun || decisions.length === 0) {
    const json = { conflicts: (await store.list(() => false)).conflicts, planned: decisions, ...more };
    return { json, text: paragraphs(preview, remarks, 'Nothing was decided.') };
  }
  const isAsked = preview !== undefined && !options.all && isInteractive(options);
  if (isAsked) {
    say(paragraphs(preview, remarks));
    await confirm(`Decide ${counted(decisions.length, 'conflict')}?`);
  }
  const json = await store.decide(decisions);
  // Deciding merges again, and the master may have moved on. A decision is dropped if its conflict has changed.
  const changed = json.conflicts
    .map(({ id }) => id)
    .filter((id) => decisions.some((typed) => id.startsWith(typed.id.toLowerCase())));
  const report = lines(
    decisions.length > changed.length && `Decided ${counted(decisions.length - changed.length, 'conflict')}.`,
    changed.map((id) => `Conflict ${id} has changed since it was shown, and is still open.`),
  );
  return {
    json: { ...json, ...more, ...(changed.length > 0 && { changed }) },
    text: paragraphs(
      !isAsked && [preview, remarks],
      report,
      conflictReport(json.conflicts, store.sideLabels, { command: store.command }) || noneLeftText(store),
    ),
  };
}

function noneLeftText(store: ConflictStore): string {
  return `No conflict is open. Next: ${store.nextStep}`;
}
