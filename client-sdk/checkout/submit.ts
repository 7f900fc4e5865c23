/** Sends a checkout's edits to the server, and applies the reply. */
import { MudError } from '../../merge-engine/basics.ts';
import type { EditedFiles } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import { readIfPresent, remove, replaceFile } from '../folder/disk.ts';
import type { BundledFile } from '../protocol/bundles/bundle.ts';
import { workAsParts } from '../protocol/bundles/work-parts.ts';
import type { Input } from '../protocol/operations/table.ts';
import { checkedPath } from '../protocol/paths.ts';
import type { Report, Update } from '../protocol/schemas/resources.ts';
import type { ProposalInfo } from '../protocol/schemas/reviews.ts';
import { isStopped } from '../protocol/stopped.ts';
import { wentThroughText } from '../text/checkouts.ts';
import { trace } from '../trace.ts';
import { updatesTo } from './past-updates.ts';
import { finishPendingPublish, isCertainFailure, recordPendingPublish, recoverLostPublish } from './pending-publish.ts';
import { type PlannedReplacement, type RewriteResult, rewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import type { ShownConflicts } from './shown-conflicts.ts';
import type { Store } from './store.ts';

type Submission = Input<'submitWork'>;
type Action =
  Exclude<Submission['action'], { kind: 'publish' }> | { kind: 'publish'; message: string; wait?: number | undefined };

export interface WorkOptions extends Pick<Submission, 'withConnections' | 'allowMassDelete'> {
  /** Says that a person reads the outcome. A publish is then refused unless it does what their preview showed. */
  isShown?: boolean | undefined;
  /** With `isShown`: a publish is also refused if the folder has been saved since that preview. */
  onlyPreviewed?: boolean | undefined;
}

export interface Outcome extends Report, RewriteResult {
  /** The version that the checkout is now based on. */
  checkoutVersion: number;
  /** The version that an earlier, unanswered publish turned out to have made, unless `version` is that one. */
  published?: number;
  /** The proposal, or null if none was made or replaced. Present only after `propose`. */
  proposal?: ProposalInfo | null;
}

/** The file in `.mud/` with the fingerprint of the last preview that a person was shown. */
const PREVIEW_FILE = 'preview';

/** Settles an unanswered publish, and sends the edits. The outcome or the error says if that publish went through. */
export async function submit(
  client: MudClient,
  store: Store,
  action: Action,
  options: WorkOptions,
  shown: ShownConflicts,
): Promise<Outcome> {
  const published = await recoverLostPublish(client, store);
  if (!published) return send(client, store, action, options, shown);
  const outcome = await send(client, store, action, options, shown).catch((error: unknown) => {
    if (!(error instanceof MudError)) throw error;
    throw MudError.from({ ...error.toJSON(), message: `${wentThroughText(published)} ${error.message}` });
  });
  const isRepeat = action.kind === 'publish' && outcome.version === null && !isStopped(outcome);
  return isRepeat ? { ...outcome, version: published } : { ...outcome, published };
}

async function send(
  client: MudClient,
  store: Store,
  requested: Action,
  { isShown, onlyPreviewed, ...options }: WorkOptions,
  shown: ShownConflicts,
): Promise<Outcome> {
  const [{ state }, previewFile] = [store, store.path(PREVIEW_FILE)];
  const edits = scan(store);
  const updates = await updatesTo(store, edits);
  const action =
    requested.kind === 'publish'
      ? {
          ...requested,
          request: recordPendingPublish(store, edits),
          fingerprint: (isShown && readIfPresent(previewFile)?.toString()) || undefined,
          onlyPreviewed,
        }
      : requested;
  const holds = state.projects ? hashesIn(store) : undefined;
  const input = { checkout: state.id, action, version: state.version, holds, ...options };
  const { message, files } = await client
    .exchange('submitWork', input, workAsParts({ edits, updates }))
    .catch((error: unknown) => {
      if (isCertainFailure(error)) finishPendingPublish(store, false);
      else if (action.kind === 'propose') store.noteProposal(true);
      throw error;
    });
  const received: BundledFile[] = [];
  for await (const file of files) received.push(file);
  trace.publish('checkout: reply received');
  const { report, update, proposal, fingerprint } = message;
  const isPublished = update !== undefined && action.kind === 'publish';
  if (isShown && (action.kind === 'preview' || action.kind === 'merge')) replaceFile(previewFile, fingerprint ?? '');
  else if (isPublished || proposal) remove(previewFile);
  if (update || proposal) shown.forget();
  else await shown.rememberFor(edits, report);
  let written: RewriteResult = { rewritten: 0, skipped: [] };
  if (update) {
    const replacements = replacementsFor(store, update, received, edits, isPublished);
    const projects = state.projects && (update.projects ?? state.projects);
    written = rewrite(store, replacements, { version: update.version, projects });
    // If the rewrite was postponed, the publish is still pending, as it is after a lost reply.
    finishPendingPublish(store, report.version !== null);
  } else if (action.kind === 'publish') {
    finishPendingPublish(store, false);
  }
  if (proposal) store.noteProposal(true);
  // A direct publish withdraws the proposal, and a folder without edits holds nothing of it.
  else if (state.hasProposal && update && (isPublished || scan(store).size === 0)) store.noteProposal(false);
  return {
    ...report,
    checkoutVersion: state.version,
    ...written,
    ...(action.kind === 'propose' && { proposal: proposal ?? null }),
  };
}

function hashesIn({ state: { files } }: Store): Record<string, string> {
  const hashes: Record<string, string> = {};
  for (const [path, { hash }] of Object.entries(files)) if (hash) hashes[path] = hash;
  return hashes;
}

function replacementsFor(
  store: Store,
  update: Update,
  received: BundledFile[],
  edits: EditedFiles,
  isPublished: boolean,
): PlannedReplacement[] {
  const { state, pack } = store;
  const [originals, locals] = ['original', 'local'].map(
    (wanted) => new Map(received.filter(({ part }) => part === wanted).map(({ path, bytes }) => [path, bytes])),
  );
  return Object.entries(update.files).map(([path, hash]) => {
    const old = state.files[checkedPath(path)]?.original ?? null;
    const edit = edits.get(path);
    const found = edit ? edit.after : pack.read(old);
    // The server does not send back what it has just been sent.
    const original = hash === null ? null : (originals?.get(path) ?? edit?.after);
    if (original === undefined)
      throw new MudError(
        'failed/incomplete-reply',
        `The server's answer lacks ${path}.`,
        'Try again. Your work is safe.',
        { path },
      );
    const local = locals?.get(path);
    return {
      path,
      found,
      wanted: local === undefined ? original : local,
      entry: { hash, original: pack.append(original) },
      fallback: { hash, original: edit && isPublished ? pack.append(found) : old, behind: true },
    };
  });
}
