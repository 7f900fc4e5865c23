/** The log of what recent updates replaced. It lets the server detect a save by an editor with an outdated model. */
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

/** Adds an update to the log, and drops the expired ones. */
export function recordUpdate(store: Store, applied: FileReplacement[]): void {
  const { state } = store;
  const files = applied.map(
    ({ path, expected, entry, local = entry.original }) => [path, { before: expected, after: local }] as const,
  );
  const update = { time: new Date().toISOString(), pack: state.pack, files: Object.fromEntries(files) };
  state.updates = [...recentUpdates(store), ...(applied.length > 0 ? [update] : [])];
}

/**
 * Drops the log entries of the files that a publish sent, since whatever they undid has been decided. A file that is
 * still as the last update left it keeps its entries: the editor has not saved since, and may still hold the old model.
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

/** Returns what recent updates did to these files, oldest first, or undefined if the checkout has no log yet. */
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
