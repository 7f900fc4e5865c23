import type { AuditEntry } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

export class Audit extends Tables {
  add(entry: Omit<AuditEntry, 'time'>): void {
    this.database.run(
      'INSERT INTO audit (time, user, action, detail, address) VALUES (:time, :user, :action, :detail, :address)',
      { ...entry, time: new Date().toISOString() },
    );
  }

  /** A page of the audit trail, newest first. */
  list(limit: number, offset: number): AuditEntry[] {
    return this.database.all(
      'SELECT time, user, action, detail, address FROM audit ORDER BY id DESC LIMIT ? OFFSET ?',
      limit,
      offset,
    );
  }
}
