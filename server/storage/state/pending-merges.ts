import type { Decided, SentWork, ServerConflict } from '../../../client-sdk/index.ts';
import type { Decision } from '../../../merge-engine/index.ts';
import { Tables } from '../database.ts';
import { rowsOf, workFrom } from './work-rows.ts';

/** The options of a merge into the master. `version` is that of the checkout's original. */
export interface PublishRequest {
  into: 'master';
  version: number;
  withConnections: boolean;
  allowMassDelete: boolean;
  isProposed?: boolean;
}

/** Which merge a checkout asks for. */
export type MergeRequest = PublishRequest | { into: 'checkout'; version: number; include: string[] };

export interface AttributedDecision extends Decision {
  by: string;
}

/** A merge that has met conflicts. Its files are kept too, so that each decision can be tried at once. */
export interface PendingMerge {
  request: MergeRequest;
  conflicts: ServerConflict[];
  decided: Decided[];
  /** Every decision taken, also those that the last merge had no use for. */
  decisions: AttributedDecision[];
}

export class PendingMerges extends Tables {
  of(checkout: string): PendingMerge | undefined {
    const row = this.database.get<Record<keyof PendingMerge, string>>(
      'SELECT * FROM merges WHERE checkout = ?',
      checkout,
    );
    return (
      row && {
        request: JSON.parse(row.request),
        conflicts: JSON.parse(row.conflicts),
        decided: JSON.parse(row.decided),
        decisions: JSON.parse(row.decisions),
      }
    );
  }

  workOf(checkout: string): SentWork {
    return workFrom(this.database.all('SELECT path, before, after FROM merge_files WHERE checkout = ?', checkout));
  }

  /** Saves a checkout's pending merge. Without `sent`, its stored files stay as they are. */
  save(checkout: string, { request, conflicts, decided, decisions }: PendingMerge, sent?: SentWork): void {
    this.database.transaction(() => {
      if (sent) this.drop(checkout);
      this.database.run(
        `INSERT INTO merges VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET conflicts = excluded.conflicts, decided = excluded.decided, decisions = excluded.decisions`,
        checkout,
        ...[request, conflicts, decided, decisions].map((value) => JSON.stringify(value)),
      );
      for (const { path, before, after } of sent ? rowsOf(sent) : [])
        this.database.run('INSERT INTO merge_files VALUES (?, ?, ?, ?)', checkout, path, before, after);
    });
  }

  drop(checkout: string): void {
    this.database.run('DELETE FROM merges WHERE checkout = ?', checkout);
  }
}
