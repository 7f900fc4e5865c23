import type { LockHolder } from '../../../client-sdk/index.ts';
import type { Database } from '../database.ts';

/** Who holds each master's lock. The `.lck` itself is an empty folder, and cannot say. */
export class Holders {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  of(master: string): LockHolder | undefined {
    const [holder] = this.#database.column<string>('SELECT holder FROM holders WHERE master = ?', master);
    return holder === undefined ? undefined : JSON.parse(holder);
  }

  set(master: string, holder: LockHolder): void {
    this.#database.run('INSERT OR REPLACE INTO holders VALUES (?, ?)', master, JSON.stringify(holder));
  }

  clear(master: string): void {
    this.#database.run('DELETE FROM holders WHERE master = ?', master);
  }
}
