/** What updates have replaced in the folder, kept so that the server can tell a save that puts it back. */
import type { EditedFiles } from '../../merge-engine/index.ts';
import { sameBytes } from '../folder/disk.ts';
import type { FileReplacement, PastUpdate, Store } from './store.ts';

const RETENTION_MS = 7 * 24 * 60 * 60 * 1000;

function recentUpdates({ state }: Store): PastUpdate[] {
  return (state.updates ?? []).filter(
    ({ time, pack, files }) =>
      pack === state.pack && Date.now() - Date.parse(time) < RETENTION_MS && Object.keys(files).length > 0,
  );
}

export function recordUpdate(store: Store, applied: FileReplacement[]): void {
  const { state } = store;
  const files = applied.map(
    ({ path, expected, entry, local = entry.original }) => [path, { before: expected, after: local }] as const,
  );
  const update = { time: new Date().toISOString(), pack: state.pack, files: Object.fromEntries(files) };
  state.updates = [...recentUpdates(store), ...(applied.length > 0 ? [update] : [])];
}

/**
 * Forgets the past of the files that a publish has sent: whatever they put back has been decided. A file that is still
 * as the last update left it has not been saved since, so the editor may yet hold the old model.
 */
export function forgetPublished(store: Store): void {
  const { state, pack } = store;
  const updates = recentUpdates(store);
  for (const [path, sent] of Object.entries(state.sending?.files ?? {})) {
    const last = updates.findLast(({ files }) => files[path])?.files[path];
    if (!last || sameBytes(pack.read(last.after), pack.read(sent))) continue;
    for (const { files } of updates) delete files[path];
  }
}

/** What recent updates did to these files, oldest first. Undefined for a checkout that has kept no account yet. */
export function updatesTo(store: Store, paths: string[]): EditedFiles[] | undefined {
  const { state, pack } = store;
  const read = ({ files }: PastUpdate): EditedFiles =>
    new Map(
      paths.flatMap((path) => {
        const file = files[path];
        return file ? [[path, { before: pack.read(file.before), after: pack.read(file.after) }] as const] : [];
      }),
    );
  return (
    state.updates &&
    recentUpdates(store)
      .map(read)
      .filter(({ size }) => size > 0)
  );
}
