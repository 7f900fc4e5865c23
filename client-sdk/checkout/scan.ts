import { existsSync, statSync } from 'node:fs';
import { readIfPresent, sameBytes } from '../folder/disk.ts';
import { fileIn, listFiles } from '../folder/layout.ts';
import { checkedPath } from '../protocol/paths.ts';
import type { Store, TrackedFile } from './store.ts';

/** A file as the developer found it and as it is now. Null where there is none. */
export interface Edit {
  before: Buffer | null;
  after: Buffer | null;
}

export function stampOf(file: string): TrackedFile['stamp'] {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && [stats.size, stats.mtimeMs, stats.ctimeMs];
}

/** The files that are not their originals. Only those whose size or times have changed are read. */
export function scan(store: Store): Map<string, Edit> {
  const { base, state, pack, savedAt } = store;
  const edits = new Map<string, Edit>();
  const listed = listFiles(base, (path) => path in state.files);
  for (const path of new Set([...Object.keys(state.files), ...listed])) {
    const entry = state.files[path];
    const stamp = stampOf(fileIn(base, path));
    const known = entry?.behind ? undefined : entry?.stamp;
    // Some shares give the time of creation as the time of change.
    const isSettled = stamp && Math.max(stamp[1], stamp[2]) < savedAt;
    if (isSettled && known?.every((value, index) => value === stamp[index])) continue;
    const edit = { before: pack.read(entry?.original), after: readIfPresent(fileIn(base, path)) };
    const isEdited = entry?.behind || !sameBytes(edit.before, edit.after);
    if (isEdited) edits.set(checkedPath(path), edit);
    if (entry) entry.stamp = isEdited ? undefined : stamp;
  }
  return withoutOtherSpellings(edits, listed, store);
}

/**
 * Where letter case does not matter, a file renamed to `.XML` is found under both names, and listed under one. The known
 * name serves. Inode numbers would not tell, since a share may make them up.
 */
function withoutOtherSpellings(edits: Map<string, Edit>, listed: string[], { base, state }: Store): Map<string, Edit> {
  const added = [...edits.keys()].filter((path) => !state.files[path]);
  const known = new Map(added.length > 0 ? Object.keys(state.files).map((path) => [path.toLowerCase(), path]) : []);
  for (const path of added) {
    const twin = known.get(path.toLowerCase());
    if (twin !== undefined && !listed.includes(twin) && existsSync(fileIn(base, twin))) edits.delete(path);
  }
  return edits;
}
