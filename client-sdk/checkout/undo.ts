/** Undoes a checkout's edits, and says where else they may still be. */
import { MudError } from '../../merge-engine/basics.ts';
import type { Change } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import { remove, sameBytes } from '../folder/disk.ts';
import { wentThroughText } from '../text/checkouts.ts';
import { recoverLostPublish } from './pending-publish.ts';
import { applyPlan, replaceEdits } from './replace-edits.ts';
import { scan } from './scan.ts';
import type { ShownConflicts } from './shown-conflicts.ts';
import type { Store } from './store.ts';

/** Edits that were undone, and the folder that holds a copy of their files. */
export interface Undone {
  changes: Change[];
  copy: string | undefined;
  /** Set if a publish has had no answer, so that the edits may be in the master all the same. */
  isPublishUnanswered?: true;
  /** Set if edits were proposed. The proposal keeps them, and may have been published. */
  hasProposal?: true;
}

export interface Discarded extends Omit<Undone, 'changes'> {
  files: number;
  /** The version that an unanswered publish turned out to have made. Its changes stay. */
  published?: number;
  /** The other folder of this checkout, if a copy was closed. The checkout stays open for that one. */
  sharedWith?: string;
}

export interface DiscardOptions {
  /** Makes the folder stop being a checkout. */
  close?: boolean | undefined;
  /** Another folder of the same checkout. A copy knows its original without that. */
  sharedWith?: string | undefined;
}

/** Undoes the edits to one object. If `settle` cannot tell what became of an unanswered publish, it stays unanswered. */
export async function restore(store: Store, name: string, settle: () => Promise<number | null | undefined>) {
  const unknown = (error: unknown) => (error instanceof MudError ? undefined : Promise.reject(error));
  const version = store.state.sending ? await settle().catch(unknown) : undefined;
  if (version)
    throw new MudError(
      'input/edits-were-published',
      `Nothing was undone. ${wentThroughText(version)}`,
      'What it sent is in the master. To take that back, edit and publish again, or have the version reverted.',
      { version },
    );
  return { ...(await applyPlan(store, (work) => work.undo(name))), ...sentFrom(store) };
}

export async function discard(
  client: MudClient,
  store: Store,
  { close, sharedWith }: DiscardOptions,
  shown: ShownConflicts,
): Promise<Discarded> {
  const [checkout, other] = [store.state.id, close ? (store.copiedFrom ?? sharedWith) : undefined];
  const result: Pick<Discarded, 'published' | 'sharedWith'> = other === undefined ? {} : { sharedWith: other };
  try {
    // Published changes are not local edits. Discarding them here would make the next publish undo them.
    result.published = (await recoverLostPublish(client, store)) ?? undefined;
    if (!close) await client.call('abortMerge', { checkout, edits: 'discarded' });
    else if (other === undefined) await client.call('closeCheckout', { checkout });
  } catch (error) {
    // An administrator may have closed it already.
    if (!(error instanceof MudError && error.kind === 'not-found')) throw error;
  }
  shown.forget();
  const edits = new Map([...scan(store)].filter(([, { before, after }]) => !sameBytes(before, after)));
  const copy = replaceEdits(store, edits, new Map([...edits].map(([path, { before }]) => [path, before])));
  const sent = sentFrom(store);
  store.noteProposal(false);
  store.pack.close();
  if (close) for (const name of ['state.json', store.state.pack]) remove(store.path(name));
  return { files: edits.size, copy, ...result, ...sent };
}

/** Where else than in the folder its edits may be. */
function sentFrom({ state: { sending, hasProposal } }: Store): Pick<Undone, 'isPublishUnanswered' | 'hasProposal'> {
  return { ...(sending && { isPublishUnanswered: true }), ...(hasProposal && { hasProposal }) };
}
