import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FileChanges } from '../../merge-engine/index.ts';
import { writeSynced } from '../folder/disk.ts';
import { fileIn } from '../folder/layout.ts';
import { rewrite } from './rewrite.ts';
import type { Edit } from './scan.ts';
import type { Store } from './store.ts';

/** Changes files in the folder and leaves their originals as they are. Returns the paths that were saved meanwhile, and left alone. */
export function replaceFiles(store: Store, edits: Map<string, Edit>, files: FileChanges): string[] {
  const replacements = [...files].map(([path, wanted]) => {
    const entry = store.state.files[path] ?? { hash: null, original: null };
    const edit = edits.get(path);
    return { path, found: edit ? edit.after : store.pack.read(entry.original), wanted, entry, fallback: entry };
  });
  return rewrite(store, replacements).skipped;
}

/** Copies edited files aside before they are thrown away. Returns where, if there were any. */
export function setAside(store: Store, edits: Map<string, Edit>, paths: Iterable<string>): string | undefined {
  const folder = store.path('discarded', new Date().toISOString().replaceAll(':', '-'));
  let isUsed = false;
  for (const path of paths) {
    const bytes = edits.get(path)?.after;
    if (!bytes) continue;
    mkdirSync(dirname(fileIn(folder, path)), { recursive: true });
    writeSynced(fileIn(folder, path), bytes);
    isUsed = true;
  }
  return isUsed ? folder : undefined;
}
