import { closeSync, existsSync, fsyncSync, openSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { MudError, remembered } from '../../merge-engine/basics.ts';

export type Value = string | number | Uint8Array | null;

type Parameters = Value[] | [Record<string, Value>];

/**
 * How a database is opened. `durable` data is synced at each commit. `rebuildable` data may lose its last commits in a
 * power cut. `staging` data is thrown away after any failure, so it has no journal on disk, and its owner syncs it.
 */
export type Access = keyof typeof PRAGMAS;

const PRAGMAS = {
  durable: ['journal_mode = WAL', 'synchronous = FULL', 'foreign_keys = ON'],
  rebuildable: ['journal_mode = WAL', 'synchronous = NORMAL', 'foreign_keys = ON'],
  staging: ['page_size = 8192', 'journal_mode = MEMORY', 'synchronous = OFF'],
  'read-only': [],
};

/** A SQLite file. Each statement is prepared once. */
export class Database {
  readonly #sqlite: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement>();

  /** Opens the database at a path or, given its bytes, in memory. */
  constructor(source: string | Buffer, access: Access) {
    this.#sqlite = connect(source, { readonly: access === 'read-only' });
    try {
      for (const pragma of PRAGMAS[access]) this.#sqlite.pragma(pragma);
    } catch (error) {
      this.#sqlite.close();
      throw error;
    }
  }

  /** The number of the schema, and 0 for an empty file. */
  get schema(): number {
    return Number(this.#sqlite.pragma('user_version', { simple: true }));
  }

  get path(): string {
    return this.#sqlite.name;
  }

  applySchema(schema: number, statements: string): void {
    this.transaction(() => this.#sqlite.exec(statements).pragma(`user_version = ${schema}`));
  }

  get<Row>(sql: string, ...parameters: Parameters): Row | undefined {
    return this.#prepared(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: Parameters): Row[] {
    return this.#prepared(sql).all(...parameters) as Row[];
  }

  /** The first column of each row. */
  column<T>(sql: string, ...parameters: Parameters): T[] {
    return this.#prepared(sql)
      .pluck()
      .all(...parameters) as T[];
  }

  run(sql: string, ...parameters: Parameters): Sqlite.RunResult {
    return this.#prepared(sql).run(...parameters);
  }

  transaction<T>(work: () => T): T {
    return this.#sqlite.transaction(work).immediate();
  }

  /** Reads the database as it is at one moment, while others write to it. */
  snapshot<T>(work: () => T): T {
    return this.#sqlite.transaction(work).deferred();
  }

  /** The first damage that SQLite finds in the file, or in one table. */
  damage(table?: string): string | undefined {
    try {
      const [found] = this.column<string>(`PRAGMA integrity_check(${table ?? 1})`);
      if (found !== 'ok') return found?.split('\n').at(-1);
      const orphan = table ? undefined : this.get<{ table: string }>('PRAGMA foreign_key_check');
      return orphan && `a row of ${orphan.table} refers to one that is gone`;
    } catch (error) {
      if (isCorruption(error)) return (error as Error).message;
      throw error;
    }
  }

  /** Copies the database as it is at one moment, while others write to it. The copy is synced. */
  copyTo(path: string): void {
    this.#sqlite.prepare('VACUUM INTO ?').run(path);
    const descriptor = openSync(path, 'r+');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Copies the database into memory page for page, so that the copy has the same faults. */
  copyToMemory(): Database {
    // These two bytes of the header ask for a write-ahead log, which a database in memory cannot have.
    return new Database(this.#sqlite.serialize().fill(1, 18, 20), 'rebuildable');
  }

  close(): void {
    this.#sqlite.close();
  }

  #prepared(sql: string): Sqlite.Statement {
    return remembered(this.#statements, sql, () => this.#sqlite.prepare(sql));
  }
}

/** The base of a class that holds the queries for some tables of a database. */
export abstract class Tables {
  readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }
}

/** Opens a connection, and explains a failure to load SQLite's native code, which the first connection does. */
function connect(source: string | Buffer, options: Sqlite.Options): Sqlite.Database {
  try {
    return new Sqlite(source, options);
  } catch (error) {
    const { code, tries } = Object(error);
    // `tries` lists the places where the loader has looked.
    if (code !== 'ERR_DLOPEN_FAILED' && !Array.isArray(tries)) throw error;
    throw new MudError(
      'input/sqlite-not-built',
      `SQLite has not been built for this Node, ${process.version}.`,
      'Install mud again, without --ignore-scripts.',
    );
  }
}

export function isSqliteFailure(error: unknown, ...codes: string[]): boolean {
  return error instanceof Sqlite.SqliteError && codes.some((code) => error.code.startsWith(`SQLITE_${code}`));
}

export function isCorruption(error: unknown): boolean {
  return isSqliteFailure(error, 'NOTADB', 'CORRUPT');
}

/** What is wrong with the database at a path, if anything. */
export function damageIn(path: string): string | undefined {
  if (!existsSync(path)) return 'it is missing';
  const database = new Database(path, 'read-only');
  try {
    return database.damage() ?? (database.schema === 0 ? 'it is empty' : undefined);
  } finally {
    database.close();
  }
}

/**
 * Holds the system's lock on a file until the returned function is called or the process ends, however it ends.
 * Undefined if someone else holds it.
 */
export function lockExclusively(path: string, timeout: number): (() => void) | undefined {
  const sqlite = connect(path, { timeout });
  try {
    sqlite.pragma('journal_mode = MEMORY');
    sqlite.exec('BEGIN EXCLUSIVE');
    return () => void sqlite.close();
  } catch (error) {
    sqlite.close();
    if (isSqliteFailure(error, 'BUSY')) return undefined;
    throw error;
  }
}
