/**
 * Replacing files in a checkout, safe against a crash and against someone saving meanwhile. The new files are staged
 * and the steps saved first; each step is then one rename. A file that has changed since it was read is never
 * overwritten: it keeps the original that its edits were made on, so the next merge is still right.
 */
import { channel } from 'node:diagnostics_channel';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { readIfPresent, sameBytes, syncFolder, writeSynced } from '../folder/disk.ts';
import { fileIn } from '../folder/layout.ts';
import { checkedPath } from '../protocol/paths.ts';
import { stampOf } from './scan.ts';
import type { Entry, Step, Store } from './store.ts';

/** Names each point between two durable steps, for tracing and for tests that stop the process there. */
export const steps = channel('mud:step');

export interface Replacement {
  path: string;
  /** What the file held when the folder was read, and what it is to hold. */
  found: Uint8Array | null;
  wanted: Uint8Array | null;
  entry: Entry;
  fallback: Entry;
}

/** Returns the paths that were left alone. */
export function rewrite(store: Store, replacements: Replacement[]): string[] {
  rmSync(store.path('staged'), { recursive: true, force: true });
  const pending: Step[] = [];
  for (const { path, found, wanted, entry, fallback } of replacements) {
    if (sameBytes(found, wanted)) {
      record(store, path, entry);
      continue;
    }
    const staged = wanted && String(pending.length);
    if (wanted && staged) {
      mkdirSync(store.path('staged'), { recursive: true });
      writeSynced(store.path('staged', staged), wanted);
    }
    pending.push({ path, expected: store.pack.append(found), staged, entry, fallback });
  }
  if (pending.length > 0) {
    steps.publish('checkout: staged');
    // Deletions go first: where letter case does not matter, a new name can be an old file's.
    store.state.steps = pending.sort((one, other) => Number(one.staged !== null) - Number(other.staged !== null));
    if (existsSync(store.path('staged'))) syncFolder(store.path('staged'));
    store.save();
    syncFolder(store.path());
    steps.publish('checkout: steps saved');
  }
  return finishRewrite(store);
}

/** Takes the saved steps that are still open. It can be repeated. */
export function finishRewrite(store: Store): string[] {
  const left: string[] = [];
  const folders = new Set<string>();
  for (const step of store.state.steps ?? []) {
    const file = fileIn(store.base, checkedPath(step.path));
    const isDone = take(store, step, file);
    record(store, step.path, isDone ? step.entry : step.fallback);
    if (isDone && existsSync(dirname(file))) folders.add(dirname(file));
    if (!isDone) left.push(step.path);
    steps.publish('checkout: file replaced');
  }
  for (const folder of folders) syncFolder(folder);
  store.state.steps = undefined;
  store.saveCompactly();
  rmSync(store.path('staged'), { recursive: true, force: true });
  return left;
}

function take(store: Store, { expected, staged }: Step, file: string): boolean {
  const replacement = staged === null ? undefined : store.path('staged', staged);
  if (!existsSync(replacement ?? file)) return true;
  if (!sameBytes(readIfPresent(file), store.pack.read(expected))) return false;
  if (replacement) {
    mkdirSync(dirname(file), { recursive: true });
    renameSync(replacement, file);
  } else {
    rmSync(file);
  }
  return true;
}

function record(store: Store, path: string, entry: Entry): void {
  if (entry.hash === null && !entry.behind) {
    delete store.state.files[path];
    return;
  }
  const file = fileIn(store.base, path);
  const stamp = stampOf(file);
  const isOriginal = sameBytes(readIfPresent(file), store.pack.read(entry.original));
  store.state.files[path] = { ...entry, stamp: isOriginal ? stamp : undefined };
}
