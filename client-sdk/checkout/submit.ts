/** Sends a checkout's edits to the server, and applies the reply. */
import { MudError } from '../../merge-engine/basics.ts';
import type { EditedFiles } from '../../merge-engine/index.ts';
import { isNeverSent } from '../client/api.ts';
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
import { forgetPublished, updatesTo } from './past-updates.ts';
import { type PlannedReplacement, type RewriteResult, rewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import type { ShownConflicts } from './shown-conflicts.ts';
import type { Store } from './store.ts';

type Submission = Input<'submitWork'>;
type Action =
  Exclude<Submission['action'], { kind: 'publish' }> | { kind: 'publish'; message: string; wait?: number | undefined };

export interface WorkOptions extends Pick<Submission, 'withConnections' | 'allowMassDelete'> {
  /** Says that a person reads the outcome. Their publish is then refused if it no longer does what their preview showed. */
  isShown?: boolean | undefined;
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
  { isShown, ...options }: WorkOptions,
  shown: ShownConflicts,
): Promise<Outcome> {
  const [{ state }, previewFile] = [store, store.path(PREVIEW_FILE)];
  const edits = scan(store);
  const action =
    requested.kind === 'publish'
      ? {
          ...requested,
          request: recordPendingPublish(store, edits),
          fingerprint: (isShown && readIfPresent(previewFile)?.toString()) || undefined,
        }
      : requested;
  const holds = state.projects ? hashesIn(store) : undefined;
  const input = { checkout: state.id, action, version: state.version, holds, ...options };
  const updates = updatesTo(store, [...edits.keys()]);
  const { message, files } = await client
    .exchange('submitWork', input, workAsParts({ edits, updates }))
    .catch((error: unknown) => {
      if (isCertainFailure(error)) finishPendingPublish(store, false);
      else if (action.kind === 'propose') noteProposal(store);
      throw error;
    });
  const received: BundledFile[] = [];
  for await (const file of files) received.push(file);
  trace.publish('checkout: reply received');
  const { report, update, proposal, fingerprint } = message;
  if (isShown && fingerprint) replaceFile(previewFile, fingerprint);
  else remove(previewFile);
  if (proposal) noteProposal(store);
  // A direct publish withdraws the proposal, and a folder without edits holds nothing of it.
  else if (update && (action.kind === 'publish' || edits.size === 0)) state.hasProposal = undefined;
  if (update || proposal) shown.forget();
  else await shown.rememberFor(edits, report);
  let written: RewriteResult = { rewritten: 0, skipped: [] };
  if (update) {
    const replacements = replacementsFor(store, update, received, edits, action.kind === 'publish');
    const projects = state.projects && (update.projects ?? state.projects);
    written = rewrite(store, replacements, { version: update.version, projects });
    // If the rewrite was postponed, the publish is still pending, as it is after a lost reply.
    finishPendingPublish(store, report.version !== null);
  } else if (action.kind === 'publish') {
    finishPendingPublish(store, false);
  }
  return {
    ...report,
    checkoutVersion: state.version,
    ...written,
    ...(action.kind === 'propose' && { proposal: proposal ?? null }),
  };
}

function noteProposal(store: Store): void {
  store.state.hasProposal = true;
  store.save();
}

/** Whether a request has certainly made no version. After a failure of the server or of the network, it may have. */
function isCertainFailure(error: unknown): boolean {
  return error instanceof MudError && (error.kind === 'unreachable' ? isNeverSent(error) : error.kind !== 'failed');
}

function hashesIn({ state: { files } }: Store): Record<string, string> {
  const hashes: Record<string, string> = {};
  for (const [path, { hash }] of Object.entries(files)) if (hash) hashes[path] = hash;
  return hashes;
}

/** Saves what a publish is about to send, in case its reply is lost. Returns the request id. */
function recordPendingPublish(store: Store, edits: EditedFiles): string {
  const request = crypto.randomUUID();
  if (edits.size === 0) return request;
  const files = [...edits].map(([path, { after }]) => [path, store.pack.append(after)] as const);
  store.state.sending = { request, files: Object.fromEntries(files) };
  store.save();
  trace.publish('checkout: publish announced');
  return request;
}

/**
 * Asks what became of a publish whose reply was lost, and returns the version that it made, or null. If it succeeded,
 * what it sent becomes the original. Otherwise, undoing one of its edits would look like no change, and the edit would
 * stay in the master.
 */
export async function recoverLostPublish(client: MudClient, store: Store): Promise<number | null | undefined> {
  const { state } = store;
  if (!state.sending) return undefined;
  const { version } = await client.call('findPublish', { checkout: state.id, request: state.sending.request });
  finishPendingPublish(store, version !== null);
  return version;
}

/** Clears the pending publish. If it succeeded, the files that it sent become the originals. */
function finishPendingPublish(store: Store, isPublished: boolean): void {
  const { state } = store;
  if (!state.sending) return;
  for (const [path, original] of isPublished ? Object.entries(state.sending.files) : []) {
    state.files[path] = { hash: state.files[path]?.hash ?? null, original, behind: true };
  }
  if (isPublished) forgetPublished(store);
  state.sending = undefined;
  store.save();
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
