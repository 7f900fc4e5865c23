import type { Choice } from '../../../merge-engine/index.ts';
import { findCheckout } from '../../checkout/store.ts';
import { conflictReport, sideNamed } from '../../text/conflicts.ts';
import { counted, indented, lines, named, paragraphs } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import {
  type ConflictStore,
  checkoutConflicts,
  fileConflicts,
  gitConflicts,
  proposalConflicts,
  remoteConflicts,
  resolveInteractively,
} from '../conflict-store.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { isInteractive, usageError } from '../terminal.ts';

interface StoreOptions {
  checkout?: string;
  proposal?: number;
  decisions?: string;
}

interface ResolveOptions extends StoreOptions {
  all?: boolean;
  take?: string;
  value?: string;
  rename?: string;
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

export async function conflicts(invocation: Invocation<StoreOptions>): Promise<Result> {
  const store = await storeFor(invocation);
  const json = await store.list();
  const decided =
    json.decisions.length > 0 &&
    lines(
      `${counted(json.decisions.length, 'conflict is', 'conflicts are')} decided. To change a decision, resolve its id again.`,
      json.decisions.map(({ id, object, summary }) => indented(`${id}  ${named(object)}: ${summary}`)),
    );
  return {
    json,
    text: paragraphs(
      conflictReport(json.conflicts, store.sideLabels, store.command) || 'There are no open conflicts.',
      decided,
    ),
  };
}

export async function resolve(invocation: Invocation<ResolveOptions>): Promise<Result> {
  const { args, options } = invocation;
  const store = await storeFor(invocation);
  const choices: Choice[] = [
    ...(options.take === undefined ? [] : [{ take: sideNamed(options.take) }]),
    ...(options.value === undefined ? [] : [{ value: options.value }]),
    ...(options.rename === undefined ? [] : [{ rename: options.rename }]),
  ];
  const [choice, second] = choices;
  if (!choice && args.length === 0 && !options.all && isInteractive(options)) {
    const open = await resolveInteractively(store, (await store.list()).conflicts);
    const stillOpen = `${counted(open.length, 'conflict is', 'conflicts are')} still open.`;
    return { json: undefined, text: `\n${open.length > 0 ? stillOpen : noneLeftText(store)}` };
  }
  if (!choice || second)
    throw usageError(
      'Give one of --take, --value and --rename.',
      `For example: ${store.command} --all --take ${store.sideLabels.ours.word}`,
    );
  if (Boolean(options.all) === args.length > 0)
    throw usageError('Name the conflicts by id, or pass --all.', 'See the ids with `mud conflicts`.');
  const ids = options.all ? (await store.list()).conflicts.map(({ id }) => id) : args;
  if (ids.length === 0) return { json: { conflicts: [] }, text: 'There are no open conflicts.' };
  const json = await store.decide(ids.map((id) => ({ id, choice })));
  // Deciding merges again, and the master may have moved on. A decision is dropped if its conflict has changed.
  const changed = json.conflicts
    .map(({ id }) => id)
    .filter((id) => ids.some((typed) => id.startsWith(typed.toLowerCase())));
  const report = lines(
    ids.length > changed.length && `Decided ${counted(ids.length - changed.length, 'conflict')}.`,
    changed.map((id) => `Conflict ${id} has changed since it was shown, and is still open.`),
  );
  return {
    json: { ...json, ...(changed.length > 0 && { changed }) },
    text: paragraphs(report, conflictReport(json.conflicts, store.sideLabels, store.command) || noneLeftText(store)),
  };
}

function noneLeftText(store: ConflictStore): string {
  return `No conflict is open. Next: ${store.nextStep}`;
}
