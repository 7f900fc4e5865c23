/**
 * Takes the edits of a checkout that the server no longer knows into a new one. The new one is given the old one's
 * files and originals, as files that are behind, so that an ordinary refresh merges the edits with the master.
 */
import { MudError } from '../../merge-engine/basics.ts';
import { compare, isIncludable, type ObjectRef } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import { LocalWork } from './local.ts';
import { copyUpdates } from './past-updates.ts';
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
  copyUpdates(from, to);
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

/** The error for an edit to an object that only the old checkout held, as it does those that were created in it. */
export function notCarried({ message }: MudError, folder: string): MudError {
  return new MudError(
    'forbidden/edits-not-carried',
    `${folder} has been made with your edits, which cannot be merged yet. ${message}`,
    'Ask an administrator to add that to your project, or restore it in the new checkout. Then refresh there.',
    { folder },
  );
}
