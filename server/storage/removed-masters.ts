/**
 * A removed master is its repository under another name, its id, and its rows in the state under that name too.
 * The two cannot be renamed in one step. So a note in the repository counts as the removal, and the rest follows from it.
 */
import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type RemovedMaster, readIfPresent, replaceFile, syncFolder } from '../../client-sdk/index.ts';
import type { SharedDirectory } from './directory.ts';
import type { MasterDeps } from './master.ts';

const MARKER_FILE = 'mud-removed';

/** No master's name has a dot. */
const ID = /^([\w-]+)\.removed-(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d\.\d{3})Z$/;

export function removedMasterOf(id: string): RemovedMaster | undefined {
  if (!ID.test(id)) return undefined;
  return { id, name: id.replace(ID, '$1'), removed: id.replace(ID, '$2-$3-$4T$5:$6:$7Z') };
}

/** The last one removed comes first. */
export function removedMastersIn({ path }: SharedDirectory): RemovedMaster[] {
  return readdirSync(path)
    .flatMap((entry) => (entry.endsWith('.git') && removedMasterOf(entry.slice(0, -'.git'.length))) || [])
    .sort((one, other) => other.removed.localeCompare(one.removed));
}

/** Nothing may have the master open. */
export function removeMaster(name: string, deps: MasterDeps): RemovedMaster {
  const removed = new Date().toISOString();
  const id = `${name}.removed-${removed.replace(/[-:]/g, '')}`;
  writeMarker(deps.directory.repositoryOf(name), id);
  finishRemoval(name, deps);
  return { id, name, removed };
}

/** Sets a master aside if it has the note: also one whose removal or restoring was cut short. */
export function finishRemoval(name: string, { directory, state }: MasterDeps): void {
  const id = readIfPresent(join(directory.repositoryOf(name), MARKER_FILE))?.toString();
  if (id === undefined || removedMasterOf(id)?.name !== name) return;
  state.renameMaster(name, id);
  renameSync(directory.repositoryOf(name), directory.repositoryOf(id));
  syncFolder(directory.path);
}

export function restoreMaster({ id, name }: RemovedMaster, { directory, state }: MasterDeps): void {
  const folder = directory.repositoryOf(name);
  // A backup's copy has no note.
  writeMarker(directory.repositoryOf(id), id);
  renameSync(directory.repositoryOf(id), folder);
  syncFolder(directory.path);
  state.renameMaster(id, name);
  rmSync(join(folder, MARKER_FILE));
  syncFolder(folder);
}

function writeMarker(repository: string, id: string): void {
  replaceFile(join(repository, MARKER_FILE), id);
  syncFolder(repository);
}
