import { Tables } from '../database.ts';

/** The business models and databases that projects hold without their tables. Oracle's `Project` has no list for them. */
export class ProjectContainers extends Tables {
  of(master: string, projects: readonly string[]): string[] {
    const sql = `SELECT DISTINCT object FROM project_containers
      WHERE master = ? AND project IN (SELECT value FROM json_each(?)) ORDER BY 1`;
    return this.database.column(sql, master, JSON.stringify(projects));
  }

  set(master: string, project: string, objects: readonly string[]): void {
    this.database.transaction(() => {
      this.database.run('DELETE FROM project_containers WHERE master = ? AND project = ?', master, project);
      for (const object of objects)
        this.database.run('INSERT OR IGNORE INTO project_containers VALUES (?, ?, ?)', master, project, object);
    });
  }

  /** The containers of all of a master's projects, each with its project. */
  all(master: string): { project: string; object: string }[] {
    return this.database.all('SELECT project, object FROM project_containers WHERE master = ? ORDER BY 2', master);
  }
}
