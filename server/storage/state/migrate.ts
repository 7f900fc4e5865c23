import type { Logger } from 'pino';
import { remove, rename, syncFolder, trace } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Database } from '../database.ts';
import type { SharedDirectory } from '../directory.ts';
import { FORMAT, MIGRATIONS } from './schema.ts';
import { damagedDatabase, State } from './state.ts';

/** Opens the state of a directory that this process has locked, and brings both to this release's format. */
export function openMigrated(directory: SharedDirectory, log: Logger): State {
  const state = State.open(directory.stateFile);
  const from = state.database.schema;
  try {
    const damage = state.database.damage();
    if (damage) throw damagedDatabase(directory.stateFile, `is damaged: ${damage}`);
    if (from < FORMAT) {
      migrate(directory, state.database);
      log.info({ from, to: FORMAT, copy: directory.stateCopyOf(from) }, 'migrated the shared directory');
    }
    if (directory.format < FORMAT) directory.writeFormat(FORMAT);
    return state;
  } catch (error) {
    state.database.close();
    throw error;
  }
}

function migrate(directory: SharedDirectory, database: Database): void {
  const from = database.schema;
  try {
    keepCopy(directory, database);
    trace.publish('migration: database copied');
    for (const [done, statements] of MIGRATIONS.slice(from).entries())
      applyMigration(directory, database, from + done + 1, statements);
  } catch (error) {
    throw new MudError(
      'failed/migration-failed',
      `${directory.path} could not be migrated from format ${database.schema}: ${(error as Error).message}.`,
      'Nothing is lost. See that the disk has room for a copy of state.db, and verify the directory.',
      { format: database.schema },
    );
  }
}

/** Copies the database before a migration. An earlier copy is replaced, as an older release may have run since. */
function keepCopy(directory: SharedDirectory, database: Database): void {
  const copy = directory.stateCopyOf(database.schema);
  const partial = `${copy}.tmp`;
  const clear = () => {
    for (const path of [partial, `${partial}-journal`]) remove(path);
  };
  clear();
  try {
    database.copyTo(partial);
    trace.publish('migration: copy written');
    rename(partial, copy);
    syncFolder(directory.path);
  } finally {
    clear();
  }
}

/** Applies one migration. `mud.json` is raised before the commit, so that no older release opens the newer tables. */
function applyMigration(directory: SharedDirectory, database: Database, format: number, statements: string): void {
  database.transaction(() => {
    database.applySchema(format, statements);
    trace.publish('migration: tables changed');
    if (directory.format < format) directory.writeFormat(format);
    trace.publish('migration: format declared');
  });
  trace.publish('migration: committed');
}
