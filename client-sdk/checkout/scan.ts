import { existsSync, statSync } from 'node:fs';
import type { EditedFiles } from '../../merge-engine/index.ts';
import { readIfPresent, sameBytes } from '../folder/disk.ts';
import { fileIn, listFiles } from '../folder/layout.ts';
import { checkedPath } from '../protocol/paths.ts';
import type { Store, TrackedFile } from './store.ts';

/** Returns a file's size, modification time and change time, or undefined if it is missing. */
export function stampOf(file: string): TrackedFile['stamp'] {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && [stats.size, stats.mtimeMs, stats.ctimeMs];
}

/** Returns the files that differ from their originals. Only those whose size or times have changed are read. */
export function scan(store: Store): EditedFiles {
  const { base, state, pack, savedAt } = store;
  const edits = new Map<string, Record<'before' | 'after', Buffer | null>>();
  const listed = listFiles(base, (path) => path in state.files);
  for (const path of new Set([...Object.keys(state.files), ...listed])) {
    const entry = state.files[path];
    const stamp = stampOf(fileIn(base, path));
    const known = entry?.behind ? undefined : entry?.stamp;
    // Both times count, since some network shares report the creation time as the change time.
    const isOlderThanState = stamp && Math.max(stamp[1], stamp[2]) < savedAt;
    if (isOlderThanState && known?.every((value, index) => value === stamp[index])) continue;
    const edit = { before: pack.read(entry?.original), after: readIfPresent(fileIn(base, path)) };
    const isEdited = entry?.behind || !sameBytes(edit.before, edit.after);
    if (isEdited) edits.set(checkedPath(path), edit);
    if (entry) entry.stamp = isEdited ? undefined : stamp;
  }
  for (const path of otherSpellings([...edits.keys()], listed, store)) edits.delete(path);
  return edits;
}

/**
 * Returns the new paths that are only a tracked file in another letter case, such as one renamed to `.XML`. A
 * case-insensitive file system finds it under both names, and lists one. Inode numbers cannot decide this, since a
 * network share may invent them.
 */
function otherSpellings(edited: string[], listed: string[], { base, state }: Store): string[] {
  const added = edited.filter((path) => !state.files[path]);
  const known = new Map(added.length > 0 ? Object.keys(state.files).map((path) => [path.toLowerCase(), path]) : []);
  return added.filter((path) => {
    const knownPath = known.get(path.toLowerCase());
    return knownPath !== undefined && !listed.includes(knownPath) && existsSync(fileIn(base, knownPath));
  });
}
