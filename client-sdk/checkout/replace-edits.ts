import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import type { EditedFiles, FileChanges } from '../../merge-engine/index.ts';
import { writeSynced } from '../folder/disk.ts';
import { fileIn } from '../folder/layout.ts';
import type { LocalWork } from './local.ts';
import { rewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import type { Store } from './store.ts';

/** Overwrites working files, but not their originals. Returns the backup folder of the replaced edits, if any. */
export function replaceEdits(store: Store, edits: EditedFiles, files: FileChanges): string | undefined {
  const copy = backUpEdits(store, edits, files.keys());
  const replacements = [...files].map(([path, wanted]) => {
    const entry = store.state.files[path] ?? { hash: null, original: null };
    const edit = edits.get(path);
    return { path, found: edit ? edit.after : store.pack.read(entry.original), wanted, entry, fallback: entry };
  });
  const { skipped } = rewrite(store, replacements);
  if (skipped.length === 0) return copy;
  throw new MudError(
    'busy/saved-meanwhile',
    `${skipped.join(', ')} was saved meanwhile, and is left as it is.`,
    'Close the Administration Tool, and try again.',
    { paths: skipped },
  );
}

/** Copies the edited files among `paths` to a new backup folder, and returns that folder if there were any. */
function backUpEdits(store: Store, edits: EditedFiles, paths: Iterable<string>): string | undefined {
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

/** Writes the files that `plan` returns, and keeps a copy of each edited file that it replaces. */
export async function applyPlan<T extends { files: FileChanges }>(store: Store, plan: (work: LocalWork) => T) {
  const edits = scan(store);
  const { files, ...rest } = plan(await loadLocalWork(store, edits));
  return { ...rest, copy: replaceEdits(store, edits, files) };
}

/** Loads the engine, which a publish and the status of a clean checkout do without. */
export async function loadLocalWork(store: Store, edits: EditedFiles): Promise<LocalWork> {
  return new (await import('./local.ts')).LocalWork(store, edits);
}
