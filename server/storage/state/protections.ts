import type { Protection } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

export class Protections extends Tables {
  /** A branch's protection. Undefined for a branch that takes direct publishes. */
  of(master: string, branch: string): Protection | undefined {
    const sql = 'SELECT approvals, tests FROM protections WHERE master = ? AND branch = ?';
    const row = this.database.get<{ approvals: number; tests: string }>(sql, master, branch);
    return row && { approvals: row.approvals, tests: JSON.parse(row.tests) };
  }

  set(master: string, branch: string, { approvals, tests }: Protection): void {
    const sql = 'INSERT OR REPLACE INTO protections VALUES (?, ?, ?, ?)';
    this.database.run(sql, master, branch, approvals, JSON.stringify(tests));
  }

  remove(master: string, branch: string): void {
    this.database.run('DELETE FROM protections WHERE master = ? AND branch = ?', master, branch);
  }
}
