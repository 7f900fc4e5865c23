/** Sends a checkout's edits to the server, and applies the reply. */
import { MudError } from '../../merge-engine/basics.ts';
import type { EditedFiles } from '../../merge-engine/index.ts';
import { isNeverSent } from '../client/api.ts';
import type { MudClient } from '../client/client.ts';
import type { BundledFile } from '../protocol/bundles/bundle.ts';
import { workAsParts } from '../protocol/bundles/work-parts.ts';
import type { Input } from '../protocol/operations/table.ts';
import { checkedPath } from '../protocol/paths.ts';
import type { Report, Update } from '../protocol/schemas/resources.ts';
import type { ProposalInfo } from '../protocol/schemas/reviews.ts';
import { trace } from '../trace.ts';
import { forgetPublished, updatesTo } from './past-updates.ts';
import { type PlannedReplacement, type RewriteResult, rewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import type { ShownConflicts } from './shown-conflicts.ts';
import type { Store } from './store.ts';

type Submission = Input<'submitWork'>;
type Action =
  Exclude<Submission['action'], { kind: 'publish' }> | { kind: 'publish'; message: string; wait?: number | undefined };

export type WorkOptions = Pick<Submission, 'withConnections' | 'allowMassDelete'>;

export interface Outcome extends Report, RewriteResult {
  /** The version that the checkout is now based on. */
  checkoutVersion: number;
  /** The proposal, or null if none was made or replaced. Present only after `propose`. */
  proposal?: ProposalInfo | null;
}

export async function submit(
  client: MudClient,
  store: Store,
  requested: Action,
  options: WorkOptions,
  shown: ShownConflicts,
): Promise<Outcome> {
  const { state } = store;
  const recoveredVersion = await recoverLostPublish(client, store);
  const edits = scan(store);
  const action =
    requested.kind === 'publish' ? { ...requested, request: recordPendingPublish(store, edits) } : requested;
  const holds = state.projects ? hashesIn(store) : undefined;
  const input = { checkout: state.id, action, version: state.version, holds, ...options };
  const updates = updatesTo(store, [...edits.keys()]);
  const { message, files } = await client
    .exchange('submitWork', input, workAsParts({ edits, updates }))
    .catch((error: unknown) => {
      if (isCertainFailure(error)) finishPendingPublish(store, false);
      throw error;
    });
  const received: BundledFile[] = [];
  for await (const file of files) received.push(file);
  trace.publish('checkout: reply received');
  const { report, update, proposal } = message;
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
    version: report.version ?? (update && action.kind === 'publish' ? recoveredVersion : null),
    checkoutVersion: state.version,
    ...written,
    ...(action.kind === 'propose' && { proposal: proposal ?? null }),
  };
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
export async function recoverLostPublish(client: MudClient, store: Store): Promise<number | null> {
  const { state } = store;
  if (!state.sending) return null;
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
