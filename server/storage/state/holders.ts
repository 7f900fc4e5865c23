import type { LockHolder } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

/** Who holds each branch's lock. The `.lck` itself is an empty folder, and cannot say. */
export class Holders extends Tables {
  of(master: string, branch: string): LockHolder | undefined {
    const sql = 'SELECT holder FROM holders WHERE master = ? AND branch = ?';
    const [holder] = this.database.column<string>(sql, master, branch);
    return holder === undefined ? undefined : JSON.parse(holder);
  }

  set(master: string, branch: string, holder: LockHolder): void {
    this.database.run('INSERT OR REPLACE INTO holders VALUES (?, ?, ?)', master, branch, JSON.stringify(holder));
  }

  clear(): void {
    this.database.run('DELETE FROM holders');
  }

  remove(master: string, branch: string): void {
    this.database.run('DELETE FROM holders WHERE master = ? AND branch = ?', master, branch);
  }
}
