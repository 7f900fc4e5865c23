import { randomBytes } from 'node:crypto';
import type { Decided } from '../../../client-sdk/index.ts';
import { unique } from '../../../merge-engine/basics.ts';
import type { ObjectRef, Scope } from '../../../merge-engine/index.ts';
import { Tables } from '../database.ts';

/** What the server knows of a checkout. */
export interface OpenCheckout {
  id: string;
  master: string;
  branch: string;
  user: string;
  opened: string;
  /** The last version that the checkout was handed. */
  version: number;
  /** The checkout's projects and pinned objects. Undefined for a checkout of everything. */
  scope: Scope | undefined;
  /** The names that the scope's projects had when it was last handed a version. */
  projects: string[] | undefined;
  /** The decisions taken in refreshes, which its next version records. */
  refreshDecisions: Decided[];
}

export interface ReportedEdit {
  checkout: string;
  branch: string;
  user: string;
  object: ObjectRef;
}

type Row = Omit<OpenCheckout, 'scope' | 'projects' | 'refreshDecisions'> &
  Record<'scope' | 'projects' | 'carried', string | null>;

const toJson = (value: unknown) => JSON.stringify(value) ?? null;
const fromJson = (text: string | null) => (text === null ? undefined : JSON.parse(text));

export class Checkouts extends Tables {
  open(given: Omit<OpenCheckout, 'id' | 'opened' | 'refreshDecisions'>): OpenCheckout {
    const added = { ...given, id: randomBytes(6).toString('hex'), opened: new Date().toISOString() };
    this.database.run(
      `INSERT INTO checkouts (id, master, branch, user, opened, version, scope, projects)
       VALUES (:id, :master, :branch, :user, :opened, :version, :scope, :projects)`,
      { ...added, scope: toJson(added.scope), projects: toJson(added.projects) },
    );
    return { ...added, refreshDecisions: [] };
  }

  find(id: string): OpenCheckout | undefined {
    return this.database.all<Row>('SELECT * FROM checkouts WHERE id = ?', id).map(toCheckout)[0];
  }

  /** The checkouts of one master, or of all. */
  list(master?: string): OpenCheckout[] {
    const sql = 'SELECT * FROM checkouts WHERE coalesce(master = ?, TRUE) ORDER BY opened';
    return this.database.all<Row>(sql, master ?? null).map(toCheckout);
  }

  /** Moves a checkout forward to a version, never back, and drops its pending merge if it did. */
  advance(
    id: string,
    { version, scope, refreshDecisions }: Pick<OpenCheckout, 'version' | 'scope' | 'refreshDecisions'>,
  ): void {
    this.database.transaction(() => {
      const { changes } = this.database.run(
        'UPDATE checkouts SET version = :version, scope = :scope, carried = :carried WHERE id = :id AND version <= :version',
        { id, version, scope: toJson(scope), carried: toJson(refreshDecisions) },
      );
      if (changes > 0) this.database.run('DELETE FROM merges WHERE checkout = ?', id);
    });
  }

  /** Keeps objects in a checkout's subset, whichever version it is at. */
  pin(id: string, objects: readonly string[]): void {
    const scope = this.find(id)?.scope;
    if (!scope) return;
    const pinned = unique([...scope.pinned, ...objects]);
    this.database.run('UPDATE checkouts SET scope = ? WHERE id = ?', toJson({ ...scope, pinned }), id);
  }

  /** Moves back the checkouts that are at a version that their branch no longer has. Returns how many there were. */
  rewind(master: string, heads: ReadonlyMap<string, number>): number {
    const ahead = this.list(master).filter(({ branch, version }) => version > (heads.get(branch) ?? 1));
    for (const { id, branch } of ahead)
      this.database.run('UPDATE checkouts SET version = ? WHERE id = ?', heads.get(branch) ?? 1, id);
    return ahead.length;
  }

  renameProjects(id: string, names: string[]): void {
    const sql =
      'UPDATE checkouts SET projects = :names WHERE id = :id AND projects != :names AND json_array_length(projects) = :count';
    this.database.run(sql, { id, names: JSON.stringify(names), count: names.length });
  }

  close(id: string): void {
    this.database.run('DELETE FROM checkouts WHERE id = ?', id);
  }

  setEdits(checkout: string, objects: ObjectRef[]): void {
    this.database.transaction(() => {
      this.database.run('DELETE FROM edits WHERE checkout = ?', checkout);
      for (const { id, type, name } of objects)
        this.database.run('INSERT OR IGNORE INTO edits VALUES (?, ?, ?, ?)', checkout, id, type, name);
    });
  }

  /** Clears a checkout's reported edits, and the decisions that refreshes took about them. */
  forgetEdits(id: string): void {
    this.setEdits(id, []);
    this.database.run(`UPDATE checkouts SET carried = '[]' WHERE id = ?`, id);
  }

  /** The edits that the checkouts of a master have reported. */
  editsIn(master: string): ReportedEdit[] {
    const rows = this.database.all<ObjectRef & Omit<ReportedEdit, 'object'>>(
      `SELECT checkout, branch, user, edits.id, type, name FROM edits JOIN checkouts ON checkouts.id = checkout
       WHERE master = ? ORDER BY name, user`,
      master,
    );
    return rows.map(({ checkout, branch, user, ...object }) => ({ checkout, branch, user, object }));
  }
}

function toCheckout({ carried, ...row }: Row): OpenCheckout {
  return { ...row, scope: fromJson(row.scope), projects: fromJson(row.projects), refreshDecisions: fromJson(carried) };
}
