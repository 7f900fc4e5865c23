import { Tables } from '../database.ts';

/** Users' grants of projects. A grant has its project's id, so it outlasts a rename, or a removal that is reverted. */
export class Grants extends Tables {
  usersOf(master: string, project: string): string[] {
    return this.database.column('SELECT user FROM grants WHERE master = ? AND project = ? ORDER BY 1', master, project);
  }

  leadsOf(master: string, project: string): string[] {
    const sql = 'SELECT user FROM grants WHERE master = ? AND project = ? AND leads ORDER BY 1';
    return this.database.column(sql, master, project);
  }

  projectsOf(master: string, user: string): string[] {
    return this.database.column('SELECT project FROM grants WHERE master = ? AND user = ? ORDER BY 1', master, user);
  }

  projectsLedBy(master: string, user: string): string[] {
    return this.database.column('SELECT project FROM grants WHERE master = ? AND user = ? AND leads', master, user);
  }

  add(master: string, project: string, user: string): void {
    this.database.run('INSERT OR IGNORE INTO grants VALUES (?, ?, ?, FALSE)', master, project, user);
  }

  setLead(master: string, project: string, user: string, leads: boolean): void {
    const sql = 'UPDATE grants SET leads = ? WHERE master = ? AND project = ? AND user = ?';
    this.database.run(sql, Number(leads), master, project, user);
  }

  remove(master: string, project: string, user: string): void {
    this.database.run('DELETE FROM grants WHERE master = ? AND project = ? AND user = ?', master, project, user);
  }
}
