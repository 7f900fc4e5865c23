import type { Decided, ServerConflict } from '../../../client-sdk/index.ts';
import type { Decision, Work } from '../../../merge-engine/index.ts';
import type { Database } from '../database.ts';

/** Which merge a checkout asks for. `version` is that of its original. */
export type MergeRequest = { version: number } & (
  | { into: 'master'; withConnections: boolean; allowMassDelete: boolean }
  | { into: 'checkout'; include: string[] }
);

export interface SignedDecision extends Decision {
  by: string;
}

/** A merge that has met conflicts. Its files are kept too, so that each decision can be tried at once. */
export interface PendingMerge {
  request: MergeRequest;
  conflicts: ServerConflict[];
  decided: Decided[];
  /** Every decision taken, also those that the last merge had no use for. */
  decisions: SignedDecision[];
}

export class PendingMerges {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  of(checkout: string): PendingMerge | undefined {
    const row = this.#database.get<Record<keyof PendingMerge, string>>(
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

  conflictCount(checkout: string): number {
    const sql = 'SELECT json_array_length(conflicts) FROM merges WHERE checkout = ?';
    return this.#database.column<number>(sql, checkout)[0] ?? 0;
  }

  editsOf(checkout: string): Work['edits'] {
    const rows = this.#database.all<{ path: string; before: Buffer | null; after: Buffer | null }>(
      'SELECT path, before, after FROM merge_files WHERE checkout = ?',
      checkout,
    );
    return new Map(rows.map(({ path, ...edit }) => [path, edit]));
  }

  /** Without `edits`, the files stay as they are. */
  save(checkout: string, { request, conflicts, decided, decisions }: PendingMerge, edits?: Work['edits']): void {
    this.#database.transaction(() => {
      if (edits) this.drop(checkout);
      this.#database.run(
        `INSERT INTO merges VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET conflicts = excluded.conflicts, decided = excluded.decided, decisions = excluded.decisions`,
        checkout,
        ...[request, conflicts, decided, decisions].map((value) => JSON.stringify(value)),
      );
      for (const [path, { before, after }] of edits ?? [])
        this.#database.run('INSERT INTO merge_files VALUES (?, ?, ?, ?)', checkout, path, before, after);
    });
  }

  drop(checkout: string): void {
    this.#database.run('DELETE FROM merges WHERE checkout = ?', checkout);
  }
}
