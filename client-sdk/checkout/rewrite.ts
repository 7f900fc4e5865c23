/**
 * Replaces files in a checkout, safely against crashes and concurrent saves. The new files are staged and the list of
 * replacements is saved first, so each replacement is one rename. A file that has changed since it was read is never
 * overwritten. It postpones the whole rewrite or, if that has begun, keeps the original that its edits were made on.
 */

import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { readIfPresent, remove, rename, sameBytes, syncFolder, writeSynced } from '../folder/disk.ts';
import { fileIn } from '../folder/layout.ts';
import { checkedPath } from '../protocol/paths.ts';
import { trace } from '../trace.ts';
import { forgetPublished, recordUpdate } from './past-updates.ts';
import { stampOf } from './scan.ts';
import type { FileReplacement, StateAfterUpdate, Store, TrackedFile } from './store.ts';

export interface PlannedReplacement extends Pick<FileReplacement, 'path' | 'entry' | 'fallback'> {
  /** The file's content when the folder was scanned. */
  found: Uint8Array | null;
  /** The content that the file is to have. */
  wanted: Uint8Array | null;
}

export interface RewriteResult {
  /** How many files in the folder were replaced, added or deleted. */
  rewritten: number;
  /** The files whose concurrent save kept the folder from being updated. The next refresh or publish merges them. */
  skipped: string[];
}

/** Stages and applies replacements. `to` is given if they come from the server, and move the checkout to a version. */
export function rewrite(
  store: Store,
  replacements: PlannedReplacement[],
  to?: Omit<StateAfterUpdate, 'files'>,
): RewriteResult {
  remove(store.path('staged'));
  const pending: FileReplacement[] = [];
  const files: StateAfterUpdate['files'] = {};
  for (const { path, found, wanted, entry, fallback } of replacements) {
    if (sameBytes(found, wanted)) {
      files[path] = entry;
      continue;
    }
    const staged = wanted && String(pending.length);
    if (wanted && staged) {
      mkdirSync(store.path('staged'), { recursive: true });
      writeSynced(store.path('staged', staged), wanted);
    }
    const local = to && !sameBytes(wanted, store.pack.read(entry.original)) ? store.pack.append(wanted) : undefined;
    pending.push({ path, expected: store.pack.append(found), staged, entry, local, fallback });
  }
  store.state.arrival = to && { ...to, files };
  if (pending.length > 0) {
    trace.publish('checkout: staged');
    // Deletions go first: on a case-insensitive file system, a new file may have a deleted file's name.
    store.state.steps = pending.sort((one, other) => Number(one.staged !== null) - Number(other.staged !== null));
    if (existsSync(store.path('staged'))) syncFolder(store.path('staged'));
    store.save();
    trace.publish('checkout: steps saved');
  }
  return finishRewrite(store);
}

/** Applies the saved replacements that are still pending. It is safe to repeat after a crash. */
export function finishRewrite(store: Store): RewriteResult {
  const { state } = store;
  const blocking = blockingPaths(store, state.steps ?? []);
  const result = blocking.length > 0 ? { rewritten: 0, skipped: blocking } : applyReplacements(store);
  state.steps = state.arrival = undefined;
  store.saveCompactly();
  remove(store.path('staged'));
  return result;
}

function applyReplacements(store: Store): RewriteResult {
  const { state } = store;
  const applied: FileReplacement[] = [];
  const skipped: string[] = [];
  const folders = new Set<string>();
  for (const replacement of state.steps ?? []) {
    const file = fileIn(store.base, checkedPath(replacement.path));
    const isDone = applyReplacement(store, replacement, file);
    updateTrackedFile(store, replacement.path, isDone ? replacement.entry : replacement.fallback);
    if (isDone && existsSync(dirname(file))) folders.add(dirname(file));
    if (isDone) applied.push(replacement);
    else skipped.push(replacement.path);
    trace.publish('checkout: file replaced');
  }
  for (const folder of folders) syncFolder(folder);
  if (state.arrival) {
    const { version, projects, files } = state.arrival;
    for (const [path, entry] of Object.entries(files)) updateTrackedFile(store, path, entry);
    forgetPublished(store);
    recordUpdate(store, applied);
    Object.assign(state, { version, projects, sending: undefined });
  }
  return { rewritten: applied.length, skipped };
}

/**
 * Returns the files that postpone a rewrite that has not begun. An object can move from one file to another, so
 * replacing only one of the two would duplicate it, or drop it with its edits.
 */
function blockingPaths(store: Store, replacements: FileReplacement[]): string[] {
  // On a case-insensitive file system, a new name is taken until the old file is deleted.
  const freed = new Set(replacements.flatMap(({ path, staged }) => (staged === null ? path.toLowerCase() : [])));
  const checked = replacements.filter(({ path, staged }) => staged === null || !freed.has(path.toLowerCase()));
  const statuses = checked.map((replacement) => statusOf(store, replacement));
  if (statuses.includes('done')) return [];
  return checked.filter((_, index) => statuses[index] === 'blocked').map(({ path }) => path);
}

function statusOf(store: Store, { path, expected, staged }: FileReplacement): 'ready' | 'done' | 'blocked' {
  const file = fileIn(store.base, checkedPath(path));
  const isAsFound = sameBytes(readIfPresent(file), store.pack.read(expected));
  const isPending = existsSync(staged === null ? file : store.path('staged', staged));
  // A file whose content has changed since the scan was saved meanwhile.
  if (isPending) return isAsFound ? 'ready' : 'blocked';
  // If the old content is still there, the staged file was lost and never arrived. To count that as done would make
  // the master's changes look undone by the developer.
  return isAsFound ? 'blocked' : 'done';
}

/** Replaces or deletes one file unless it is blocked. Returns whether the replacement is done. */
function applyReplacement(store: Store, replacement: FileReplacement, file: string): boolean {
  const status = statusOf(store, replacement);
  if (status !== 'ready') return status === 'done';
  if (replacement.staged === null) {
    remove(file);
  } else {
    mkdirSync(dirname(file), { recursive: true });
    rename(store.path('staged', replacement.staged), file);
  }
  return true;
}

function updateTrackedFile(store: Store, path: string, entry: TrackedFile): void {
  if (entry.hash === null && !entry.behind) {
    delete store.state.files[path];
    return;
  }
  const file = fileIn(store.base, path);
  const stamp = stampOf(file);
  const isOriginal = sameBytes(readIfPresent(file), store.pack.read(entry.original));
  store.state.files[path] = { ...entry, stamp: isOriginal ? stamp : undefined };
}
