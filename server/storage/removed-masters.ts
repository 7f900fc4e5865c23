/**
 * Removes and restores masters. A removed master's repository and its rows in `state.db` are renamed to its id. The two
 * cannot be renamed atomically, so a marker file in the repository is the commit point, and the rest follows.
 */
import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { type RemovedMaster, readIfPresent, remove, replaceFile, syncFolder } from '../../client-sdk/index.ts';
import type { SharedDirectory } from './directory.ts';
import type { MasterDeps } from './master.ts';
import type { State } from './state/state.ts';

const MARKER_FILE = 'mud-removed';

/** The id of a removed master. It cannot be taken for a master's name, which has no dot. */
const ID = /^([\w-]+)\.removed-(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d\.\d{3})Z$/;

export function removedMasterOf(id: string): RemovedMaster | undefined {
  if (!ID.test(id)) return undefined;
  return { id, name: id.replace(ID, '$1'), removed: id.replace(ID, '$2-$3-$4T$5:$6:$7Z') };
}

export function removedIdOf(name: string, time: string): string {
  return `${name}.removed-${time.replace(/[-:]/g, '')}`;
}

/** The names of a directory's masters, and the ids of those that were removed. */
export function allMastersIn(directory: SharedDirectory): string[] {
  return [...directory.masterNames(), ...removedMastersIn(directory).map(({ id }) => id)];
}

/** The masters that the database has rows of, and that are neither in the directory nor removed. */
export function missingMastersIn(directory: SharedDirectory, state: State): string[] {
  return state.masterNames().filter((name) => !removedMasterOf(name) && !existsSync(directory.repositoryOf(name)));
}

/** The removed masters of a directory, most recently removed first. */
export function removedMastersIn({ path }: SharedDirectory): RemovedMaster[] {
  return readdirSync(path)
    .flatMap((entry) => (entry.endsWith('.git') && removedMasterOf(entry.slice(0, -'.git'.length))) || [])
    .sort((one, other) => other.removed.localeCompare(one.removed));
}

/** Removes a master by renaming it. Nothing may have it open. */
export function removeMaster(name: string, deps: MasterDeps): RemovedMaster {
  const removed = new Date().toISOString();
  const id = removedIdOf(name, removed);
  writeMarker(deps.directory.repositoryOf(name), id);
  finishRemoval(name, deps);
  return { id, name, removed };
}

/** Renames a master that has the marker file, which also mends a removal or a restore that was cut short. */
export function finishRemoval(name: string, { directory, state }: MasterDeps): void {
  const id = readIfPresent(join(directory.repositoryOf(name), MARKER_FILE))?.toString();
  if (id === undefined || removedMasterOf(id)?.name !== name) return;
  state.renameMaster(name, id);
  renameSync(directory.repositoryOf(name), directory.repositoryOf(id));
  syncFolder(directory.path);
}

export function restoreMaster({ id, name }: RemovedMaster, { directory, state }: MasterDeps): void {
  const folder = directory.repositoryOf(name);
  // A backup's copy has no marker file.
  writeMarker(directory.repositoryOf(id), id);
  renameSync(directory.repositoryOf(id), folder);
  syncFolder(directory.path);
  state.renameMaster(id, name);
  remove(join(folder, MARKER_FILE));
  syncFolder(folder);
}

function writeMarker(repository: string, id: string): void {
  replaceFile(join(repository, MARKER_FILE), id);
  syncFolder(repository);
}
