/**
 * Takes the edits of a checkout that the server no longer knows into a new one. The new one is given the old one's
 * files and originals, as files that are behind, so that an ordinary refresh merges the edits with the master.
 */
import { MudError } from '../../merge-engine/basics.ts';
import { compare, isIncludable, type ObjectRef } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import { LocalWork } from './local.ts';
import { rewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import type { Store } from './store.ts';

export interface CarriedEdits {
  /** How many changes the old checkout's original has against the master. They are not taken along. */
  otherChangeCount: number;
  /** The ids of what the old checkout may have included, and the new one lacks. */
  includable: string[];
}

export function carryEdits(from: Store, to: Store): CarriedEdits {
  const edits = scan(from);
  const [old, fresh] = [new LocalWork(from, edits).original, new LocalWork(to, new Map()).original];
  const [oldFiles, files] = [from.state.files, to.state.files];
  const paths = [...new Set([...Object.keys(oldFiles), ...Object.keys(files), ...edits.keys()])].filter(
    (path) => edits.has(path) || oldFiles[path]?.hash !== files[path]?.hash,
  );
  const changes = compare(fresh, old, paths).filter(({ withParent }) => !withParent);
  const replacements = paths.map((path) => {
    const original = from.pack.read(oldFiles[path]?.original);
    const entry = { hash: files[path]?.hash ?? null, original: to.pack.append(original), behind: true as const };
    const [found, edit] = [to.pack.read(files[path]?.original), edits.get(path)];
    files[path] = entry;
    return { path, found, wanted: edit ? edit.after : original, entry, fallback: entry };
  });
  rewrite(to, replacements);
  const includable = paths.flatMap((path) => {
    const [root] = old.file(path)?.outlines ?? [];
    return root && isIncludable(root.type) && !fresh.outline(root.id) ? root.id : [];
  });
  return { otherChangeCount: changes.length, includable };
}

/** The qualified names of those of these objects that a branch has. */
export async function namesInMaster(client: MudClient, where: { master: string; at: string }, ids: string[]) {
  const found: ObjectRef[] = [];
  for (const object of ids) {
    try {
      found.push((await client.call('getObject', { ...where, object })).object);
    } catch (error) {
      if (!(error instanceof MudError && error.kind === 'not-found')) throw error;
    }
  }
  return found.map(({ name }) => name);
}
