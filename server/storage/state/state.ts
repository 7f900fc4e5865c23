import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { MudError } from '../../../merge-engine/basics.ts';
import { Database, isCorruption, Tables } from '../database.ts';
import { Accounts } from './accounts.ts';
import { Audit } from './audit.ts';
import { Catalogs } from './catalogs.ts';
import { Checkouts } from './checkouts.ts';
import { Environments } from './environments.ts';
import { Grants } from './grants.ts';
import { Holders } from './holders.ts';
import { PendingMerges } from './pending-merges.ts';
import { ProjectContainers } from './project-containers.ts';
import { ProposalContents } from './proposal-contents.ts';
import { Proposals } from './proposals.ts';
import { Protections } from './protections.ts';
import { FORMAT, MIGRATIONS, newerFormat } from './schema.ts';
import { Tokens } from './tokens.ts';
import { Webhooks } from './webhooks.ts';

/** All that the server knows and git does not. */
export class State extends Tables {
  readonly accounts = new Accounts(this.database);
  readonly tokens = new Tokens(this.database);
  readonly grants = new Grants(this.database);
  readonly containers = new ProjectContainers(this.database);
  readonly audit = new Audit(this.database);
  readonly holders = new Holders(this.database);
  readonly checkouts = new Checkouts(this.database);
  readonly merges = new PendingMerges(this.database);
  readonly environments = new Environments(this.database);
  readonly protections = new Protections(this.database);
  readonly proposals = new Proposals(this.database);
  readonly contents = new ProposalContents(this.database);
  readonly catalogs = new Catalogs(this.database);
  readonly webhooks = new Webhooks(this.database);

  static create(path: string): State {
    const database = new Database(path, 'durable');
    raiseFormat(database);
    return new State(database);
  }

  /** Opens the state in its own format. In an older one, only accounts, tokens and the audit trail may be used. */
  static open(path: string, shownPath = path): State {
    return unlessDamaged(shownPath, () => {
      if (!existsSync(path)) return undefined;
      refuseForeignLog(path, shownPath);
      const database = new Database(path, 'durable');
      const format = database.schema;
      if (format > 0 && format <= FORMAT) return new State(database);
      database.close();
      if (format > FORMAT) throw newerFormat(shownPath, format);
      return undefined;
    });
  }

  /** Opens the state for reading, and migrates an older format in memory only. Errors name `shownPath` as the file. */
  static inspect(path: string, shownPath: string): State {
    const state = State.open(path, shownPath);
    const format = state.database.schema;
    if (format === FORMAT) return state;
    try {
      return unlessDamaged(shownPath, () => {
        const copy = state.database.copyToMemory();
        raiseFormat(copy);
        return new State(copy);
      });
    } finally {
      state.database.close();
    }
  }

  /** Moves a master's rows, in every table that has a column `master`. */
  renameMaster(from: string, to: string): void {
    this.database.transaction(() => {
      for (const table of this.#tablesWithMaster())
        this.database.run(`UPDATE OR REPLACE ${table} SET master = ? WHERE master = ?`, to, from);
    });
  }

  /** The masters that any row is of. */
  masterNames(): string[] {
    const selects = this.#tablesWithMaster().map((table) => `SELECT master FROM ${table}`);
    return this.database.column<string>(selects.join(' UNION '));
  }

  #tablesWithMaster(): string[] {
    return this.database.column<string>(
      `SELECT tables.name FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
       WHERE tables.type = 'table' AND columns.name = 'master'`,
    );
  }
}

/** Takes all the migrations that a database lacks in one step. It is for one that nobody else has open. */
export function raiseFormat(database: Database): void {
  database.applySchema(FORMAT, MIGRATIONS.slice(database.schema).join(''));
}

/** Runs `work`, and reports the database as damaged if SQLite finds it so, or if `work` returns undefined. */
function unlessDamaged<T>(path: string, work: () => T | undefined): T {
  try {
    const result = work();
    if (result !== undefined) return result;
  } catch (error) {
    if (!isCorruption(error)) throw error;
  }
  throw damagedDatabase(path);
}

export function damagedDatabase(path: string, cause = 'is missing or damaged'): MudError {
  return new MudError(
    'input/damaged-database',
    `${path} ${cause}.`,
    'Restore the shared directory from a backup. Without one, move the masters (*.git) into a new shared directory.',
    { path },
  );
}

/**
 * Refuses a backup's database that was copied beside the log of another: SQLite would write that log's pages into it.
 * A backup has never had a log, which its header says.
 */
function refuseForeignLog(path: string, shownPath: string): void {
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size && hasNeverHadLog(path))
    throw damagedDatabase(shownPath, 'is from a backup, and state.db-wal beside it is the log of another database');
}

function hasNeverHadLog(path: string): boolean {
  const [header, descriptor] = [Buffer.alloc(20), openSync(path, 'r')];
  try {
    readSync(descriptor, header);
    return header[18] === 1;
  } finally {
    closeSync(descriptor);
  }
}
