/** The damage that `verify`, `backup` and `restore` all look for, and what to do about it. */
import { accessSync, constants, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { SharedDirectory } from '../storage/directory.ts';
import { removedMasterOf } from '../storage/removed-masters.ts';
import { State } from '../storage/state/state.ts';
import { readWithoutWriting } from './read-without-writing.ts';

export interface Problem {
  message: string;
  hint: string;
}

export const REPAIR = 'Stop the server, and run `mud-server verify DIR --repair`.';
export const RESTORE = 'Stop the server, and run `mud-server restore BACKUP DIR` with a backup from before the damage.';

export function masterProblem(name: string, message: string): Problem {
  const hint = removedMasterOf(name) ? `It was removed: delete ${name}.git to be rid of it. Or: ${RESTORE}` : RESTORE;
  return { message: `${name}: ${message}`, hint };
}

export function missingMasterProblem(name: string): Problem {
  return {
    message: `${name}: the database has rows of this master, and ${name}.git is missing.`,
    hint: `${RESTORE} If it was deleted on purpose, add any master of that name, and remove that.`,
  };
}

export function settingsDamageIn(directory: SharedDirectory): string | undefined {
  try {
    directory.settings();
    return undefined;
  } catch (error) {
    if (error instanceof MudError) return error.message;
    throw error;
  }
}

/** Reads `state.db` in this release's format, and changes no byte of it. It is undefined if it cannot be opened. */
export function readState<T>(path: string, read: (state: State | undefined, damage?: string) => T): Promise<T> {
  return readWithoutWriting(path, (copy) => {
    let state: State;
    try {
      state = State.inspect(copy, path);
    } catch (error) {
      if (hasCode(error, 'damaged-database')) return read(undefined, (error as Error).message);
      throw error;
    }
    try {
      const damage = state.database.damage();
      return read(state, damage && `${path} is damaged: ${damage}.`);
    } finally {
      state.database.close();
    }
  });
}

/** Throws if this account may not read a file in the folder. Git would report such a file as missing or damaged. */
export function requireReadable(folder: string): void {
  try {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
      accessSync(join(folder, name), constants.R_OK);
  } catch (error) {
    if (hasCode(error, 'EACCES')) throw error;
  }
}
