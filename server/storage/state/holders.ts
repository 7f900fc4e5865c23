import type { LockHolder } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

export interface HolderRecord {
  get(): LockHolder | undefined;
  set(holder: LockHolder): void;
  clear(): void;
}

/** Who holds each branch's lock. The `.lck` itself is an empty folder, and cannot say. */
export class Holders extends Tables {
  of(master: string, branch: string): HolderRecord {
    const database = this.database;
    return {
      get() {
        const sql = 'SELECT holder FROM holders WHERE master = ? AND branch = ?';
        const [holder] = database.column<string>(sql, master, branch);
        return holder === undefined ? undefined : JSON.parse(holder);
      },
      set(holder) {
        database.run('INSERT OR REPLACE INTO holders VALUES (?, ?, ?)', master, branch, JSON.stringify(holder));
      },
      clear() {
        database.run('DELETE FROM holders WHERE master = ? AND branch = ?', master, branch);
      },
    };
  }
}
