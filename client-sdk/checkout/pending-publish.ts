/** A publish that was sent and has had no reply yet, and how the checkout finds out what became of it. */
import { MudError } from '../../merge-engine/basics.ts';
import type { EditedFiles } from '../../merge-engine/index.ts';
import { isNeverSent } from '../client/api.ts';
import type { MudClient } from '../client/client.ts';
import { trace } from '../trace.ts';
import { forgetPublished } from './past-updates.ts';
import type { Store } from './store.ts';

/** Saves what a publish is about to send, in case its reply is lost. Returns the request id. */
export function recordPendingPublish(store: Store, edits: EditedFiles): string {
  const request = crypto.randomUUID();
  if (edits.size === 0) return request;
  const files = [...edits].map(([path, { after }]) => [path, store.pack.append(after)] as const);
  store.state.sending = { request, files: Object.fromEntries(files) };
  store.save();
  trace.publish('checkout: publish announced');
  return request;
}

/**
 * Asks what became of a publish whose reply was lost. Returns its version, null if it made none, or undefined if none
 * is pending. If it succeeded, what it sent becomes the original. Otherwise, undoing one of its edits would look like
 * no change, and the edit would stay in the master.
 */
export async function recoverLostPublish(client: MudClient, store: Store): Promise<number | null | undefined> {
  const { state } = store;
  if (!state.sending) return undefined;
  const { version } = await client.call('findPublish', { checkout: state.id, request: state.sending.request });
  finishPendingPublish(store, version !== null);
  return version;
}

/** Clears the pending publish. If it succeeded, the files that it sent become the originals. */
export function finishPendingPublish(store: Store, isPublished: boolean): void {
  const { state } = store;
  if (!state.sending) return;
  for (const [path, original] of isPublished ? Object.entries(state.sending.files) : []) {
    state.files[path] = { hash: state.files[path]?.hash ?? null, original, behind: true };
  }
  if (isPublished) forgetPublished(store);
  state.sending = undefined;
  store.save();
}

/** Whether a request has certainly made no version. After a failure of the server or of the network, it may have. */
export function isCertainFailure(error: unknown): boolean {
  return error instanceof MudError && (error.kind === 'unreachable' ? isNeverSent(error) : error.kind !== 'failed');
}
