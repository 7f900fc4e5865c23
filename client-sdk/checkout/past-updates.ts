/** The log of what recent updates replaced. It lets the server detect a save by an editor with an outdated model. */
import type { EditedFiles } from '../../merge-engine/index.ts';
import { sameBytes } from '../folder/disk.ts';
import type { Span } from './pack.ts';
import type { FileReplacement, PastUpdate, Store } from './store.ts';

const RETENTION_MS = 7 * 24 * 60 * 60 * 1000;
/** How much of the log is sent as it is. */
const MOST_UNREAD_BYTES = 64 * 1024;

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

/** Drops the log entries whose content is damaged. Only the checkout had that, so it cannot be fetched. */
export function forgetDamaged({ state, pack }: Store): void {
  for (const { files } of state.updates ?? [])
    for (const [path, { before, after }] of Object.entries(files))
      if (!pack.isSound(before) || !pack.isSound(after)) delete files[path];
}

/** Gives a checkout the log of another, whose edits it takes over. */
export function copyUpdates(from: Store, to: Store): void {
  const copy = (span: Span | null) => to.pack.append(from.pack.read(span));
  forgetDamaged(from);
  to.state.updates = recentUpdates(from).map(({ time, files }) => {
    const copies = Object.entries(files).map(([path, { before, after }]) => [
      path,
      { before: copy(before), after: copy(after) },
    ]);
    return { time, pack: to.state.pack, files: Object.fromEntries(copies) };
  });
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

/**
 * What recent updates did to the edited files, oldest first, or undefined if the checkout has no log yet. Unless that is
 * little, only what the edits undo is kept. Finding out takes the engine, which a small publish does without.
 */
export async function updatesTo(store: Store, edits: EditedFiles): Promise<EditedFiles[] | undefined> {
  const { state, pack } = store;
  if (!state.updates) return undefined;
  const logged = recentUpdates(store)
    .map(({ files }) => Object.entries(files).filter(([path]) => edits.has(path)))
    .filter(({ length }) => length > 0);
  function* read(): Generator<EditedFiles> {
    for (const files of logged)
      yield new Map(
        files.map(([path, { before, after }]) => [path, { before: pack.read(before), after: pack.read(after) }]),
      );
  }
  const size = logged.flat().reduce((sum, [, { before, after }]) => sum + (before?.[1] ?? 0) + (after?.[1] ?? 0), 0);
  if (size <= MOST_UNREAD_BYTES) return [...read()];
  return new (await import('./local.ts')).LocalWork(store, edits).undoneUpdates(read());
}
