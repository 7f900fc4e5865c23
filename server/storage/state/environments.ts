import type { Deployment, Environment } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { type Connection, changedValues } from '../../../merge-engine/index.ts';
import { caseFolded } from '../case-folded.ts';
import { Tables } from '../database.ts';

export interface StoredEnvironment extends Omit<Environment, 'deployed'> {
  id: number;
}

/** How many exports of an environment are remembered until one is marked. */
const MOST_EXPORTS = 100;

const COLUMNS = 'id, name, time AS changed, user AS changedBy';

/** Where masters are deployed. Their connections are kept here alone, and so never reach git. */
export class Environments extends Tables {
  list(master: string): StoredEnvironment[] {
    return this.database.all(`SELECT ${COLUMNS} FROM environments WHERE master = ? ORDER BY folded`, master);
  }

  find(master: string, name: string): StoredEnvironment | undefined {
    const sql = `SELECT ${COLUMNS} FROM environments WHERE master = ? AND folded = ?`;
    return this.database.get(sql, master, caseFolded(name));
  }

  get(master: string, name: string): StoredEnvironment {
    const environment = this.find(master, name);
    if (environment) return environment;
    const names = this.list(master).map((each) => each.name);
    throw new MudError(
      'not-found/unknown-environment',
      `${master} has no environment ${name}.`,
      names.length > 0 ? `Name one of ${names.join(', ')}.` : 'An administrator can add it.',
      { name, environments: names },
    );
  }

  /** Sets values in an environment, which is added if new. Other objects' values stay, unless `replace` is set. */
  set(master: string, name: string, connections: Connection[], { user, replace }: { user: string; replace: boolean }) {
    return this.database.transaction((): StoredEnvironment => {
      this.database.run(
        `INSERT INTO environments (master, name, folded, time, user) VALUES (?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET time = excluded.time, user = excluded.user`,
        ...[master, name, caseFolded(name), new Date().toISOString(), user],
      );
      const environment = this.get(master, name);
      if (replace)
        this.database.run(
          'DELETE FROM environment_values WHERE environment = ? AND object NOT IN (SELECT value FROM json_each(?))',
          environment.id,
          JSON.stringify(connections.map(({ id }) => id)),
        );
      for (const { id, type, name, values } of connections)
        this.database.run(
          `INSERT INTO environment_values (environment, object, type, name, settings) VALUES (?, ?, ?, ?, ?)
           ON CONFLICT DO UPDATE SET type = excluded.type, name = excluded.name, settings = excluded.settings`,
          ...[environment.id, id, type, name, JSON.stringify(values)],
        );
      return environment;
    });
  }

  remove(id: number): void {
    this.database.run('DELETE FROM environments WHERE id = ?', id);
  }

  /** The commit last marked as deployed. Unlike its number, a master restored from a backup never reuses it. */
  markedCommitOf(id: number): string | undefined {
    const sql = 'SELECT commit_id FROM deployments WHERE environment = ? ORDER BY id DESC LIMIT 1';
    return this.database.column<string>(sql, id)[0];
  }

  /** Remembers the values that a commit was exported with, for `mark`. */
  recordExport(id: number, commit: string, connections: Connection[]): void {
    const row = { id, commit, settings: JSON.stringify(connections) };
    this.database.transaction(() => {
      this.database.run(
        'DELETE FROM environment_exports WHERE environment = :id AND commit_id = :commit AND settings = :settings',
        row,
      );
      this.database.run(
        'INSERT INTO environment_exports SELECT NULL, id, :commit, :settings FROM environments WHERE id = :id',
        row,
      );
      this.database.run(
        `DELETE FROM environment_exports WHERE environment = :id AND id <=
           (SELECT id FROM environment_exports WHERE environment = :id ORDER BY id DESC LIMIT 1 OFFSET :most)`,
        { id, most: MOST_EXPORTS },
      );
    });
  }

  /** Records a deployment. The newest one keeps the values of the one before, for `unmark`. */
  mark(id: number, { version, commit }: { version: number; commit: string }, user: string): void {
    this.database.transaction(() => {
      const deployed = this.#deployedWith(id, commit);
      this.database.run('DELETE FROM environment_exports WHERE environment = ? AND commit_id = ?', id, commit);
      this.database.run('UPDATE deployments SET replaced = NULL WHERE environment = ? AND replaced IS NOT NULL', id);
      this.database.run(
        `INSERT INTO deployments (environment, version, commit_id, time, user, replaced)
         SELECT :id, :version, :commit, :time, :user, json_group_object(object, marked)
         FROM environment_values WHERE environment = :id`,
        { id, version, commit, time: new Date().toISOString(), user },
      );
      for (const { id: object, values } of deployed)
        this.database.run(
          'UPDATE environment_values SET marked = ? WHERE environment = ? AND object = ?',
          JSON.stringify(values),
          id,
          object,
        );
    });
  }

  /**
   * The values that a deployment of a commit has brought: those of its export. Any of several exports may be the one,
   * so a value counts as the present one only if all have that. A first mark without an export is of what is there.
   */
  #deployedWith(id: number, commit: string): Connection[] {
    const sql = 'SELECT settings FROM environment_exports WHERE environment = ? AND commit_id = ? ORDER BY id';
    const exports = this.database.column<string>(sql, id, commit).map((json): Connection[] => JSON.parse(json));
    const present = this.connectionsOf(id);
    if (exports.length === 0) return this.markedCommitOf(id) === undefined ? present : [];
    return present.flatMap((connection) => {
      const exported = exports.map((each) => each.filter((other) => other.id === connection.id));
      return exported.find((each) => changedValues(each, [connection]).length > 0) ?? connection;
    });
  }

  /** Deletes the newest deployment, and goes back to the values of the one before. Throws if those are not known. */
  unmark({ id, name, changed }: StoredEnvironment): void {
    const [newest, previous] = this.database.all<{ id: number; time: string; replaced: string | null }>(
      'SELECT id, time, replaced FROM deployments WHERE environment = ? ORDER BY id DESC LIMIT 2',
      id,
    );
    if (!newest) return;
    if (newest.replaced === null && previous && changed > previous.time)
      throw new MudError(
        'input/earlier-values-unknown',
        `The connections of ${name} have changed since the mark before this one, whose values are no longer kept.`,
        'Deploy a whole export of the right version, and mark that.',
        { environment: name },
      );
    this.database.transaction(() => {
      if (newest.replaced !== null)
        this.database.run(
          `UPDATE environment_values SET marked = (SELECT value FROM json_each(?) WHERE key = object)
           WHERE environment = ?`,
          newest.replaced,
          id,
        );
      this.database.run('DELETE FROM deployments WHERE id = ?', newest.id);
    });
  }

  /** An environment's deployments, newest first. */
  deploymentsOf(id: number, limit: number): Deployment[] {
    const sql = 'SELECT version, time, user AS by FROM deployments WHERE environment = ? ORDER BY id DESC LIMIT ?';
    return this.database.all(sql, id, limit);
  }

  /** An environment's connections: as they are now or, with `marked`, as they were at the last deployment. */
  connectionsOf(id: number, column: 'settings' | 'marked' = 'settings'): Connection[] {
    const rows = this.database.all<Pick<Connection, 'id' | 'type' | 'name'> & { json: string }>(
      `SELECT object AS id, type, name, ${column} AS json FROM environment_values
       WHERE environment = ? AND ${column} IS NOT NULL ORDER BY name`,
      id,
    );
    return rows.map(({ json, ...object }) => ({ ...object, values: JSON.parse(json) }));
  }
}
