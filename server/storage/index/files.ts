import type { Outline } from '../../../merge-engine/index.ts';
import type { Database } from '../database.ts';
import { type IndexEntry, termFor } from './entry.ts';

export interface IndexedFile {
  id: number;
  path: string;
  hash: string;
  size: number;
}

/** The `until` of a file that the newest version holds. */
export const STILL = 2 ** 31 - 1;

const FILES = 'paths JOIN files ON files.path = paths.id';
const IN_VERSION = 'since <= :version AND until > :version';
/** Picks a path's row by its end, so that a lookup takes no longer when the file has had thousands of contents. */
const ROW_IN_VERSION = `files.id = (
  SELECT id FROM files WHERE path = paths.id AND until > :version ORDER BY until LIMIT 1
) AND since <= :version`;

/**
 * Which files each version has, and what is in them. A row lasts from one version until another, so a publish adds
 * rows for its own files only. Terms are never taken away: a search may find too many files, but never too few.
 */
export class FileIndex {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  forgetAfter(version: number): void {
    this.#database.run('DELETE FROM outlines WHERE file IN (SELECT id FROM files WHERE since > ?)', version);
    this.#database.run('DELETE FROM files WHERE since > ?', version);
    this.#database.run(`UPDATE files SET until = ${STILL} WHERE until > ? AND until < ${STILL}`, version);
  }

  file(version: number, path: string): IndexedFile | undefined {
    return this.#database.get(
      `SELECT files.id, paths.path, hash, size FROM paths CROSS JOIN files ON ${ROW_IN_VERSION} WHERE paths.path = :path`,
      { version, path },
    );
  }

  /** In the order in which they were stored, which is the quickest to read them in. */
  files(version: number): IndexedFile[] {
    return this.#database.all(
      `SELECT files.id, paths.path, hash, size FROM ${FILES} WHERE ${IN_VERSION} ORDER BY files.id`,
      { version },
    );
  }

  count(version: number): number {
    return this.#database.column<number>(`SELECT count(*) FROM files WHERE ${IN_VERSION}`, { version })[0] ?? 0;
  }

  outlines(file: number): string {
    const [json] = this.#database.column<string>('SELECT json FROM outlines WHERE file = ?', file);
    if (json === undefined) throw new Error(`The index has no outlines of file ${file}`);
    return json;
  }

  pathsIn(version: number, folder: string): string[] {
    return this.#database.column(
      `SELECT paths.path FROM paths CROSS JOIN files ON ${ROW_IN_VERSION} WHERE folder = :folder ORDER BY 1`,
      { version, folder },
    );
  }

  /** Sorted, as a folder's are, so that no result depends on the order in which files were published. */
  pathsThat(relation: 'declares' | 'refers', id: string, version: number): string[] {
    return this.#database.column(
      `SELECT paths.path FROM terms CROSS JOIN paths ON paths.id = terms.path CROSS JOIN files ON ${ROW_IN_VERSION}
       WHERE term = :term ORDER BY 1`,
      { version, term: termFor(relation, id) },
    );
  }

  /** Exact, unlike the searches. */
  declares(version: number, id: string): boolean {
    const files = this.pathsThat('declares', id, version).flatMap((path) => this.file(version, path) ?? []);
    return files.some((file) => JSON.parse(this.outlines(file.id)).some((each: Outline) => each.id === id));
  }

  pathsNaming(text: string, version: number): string[] {
    return this.#database.column(
      `SELECT paths.path FROM files NOT INDEXED CROSS JOIN paths ON paths.id = files.path
       WHERE ${IN_VERSION} AND instr(names, :text) ORDER BY 1`,
      { version, text },
    );
  }

  /** The last version, before the given one, of each path that has held an object with this id or name. Newest first. */
  lastVersionsWith(id: string, name: string, version: number): number[] {
    return this.#database.column(
      `SELECT DISTINCT max(until) - 1 FROM files
       WHERE until <= :version AND instr(char(10) || names || char(10), char(10) || :name || char(10)) GROUP BY path
       UNION SELECT until - 1 FROM terms JOIN files USING (path) WHERE term = :term AND until <= :version
       ORDER BY 1 DESC`,
      { version, name, term: termFor('declares', id) },
    );
  }

  /** Whether the index has all of an entry, for a path in a version. */
  agreesWith(version: number, path: string, entry: IndexEntry | null): boolean {
    const file = this.file(version, path);
    if (!file || !entry) return !file && !entry;
    const agreeing = this.#database.get(
      `SELECT 1 FROM files JOIN outlines ON file = files.id
       WHERE files.id = :id AND hash = :hash AND size = :size AND names = :names AND json = :outlines AND NOT EXISTS (
         SELECT 1 FROM json_each(:terms) WHERE NOT EXISTS (SELECT 1 FROM terms WHERE term = value AND terms.path = files.path)
       )`,
      { ...entry, id: file.id, terms: JSON.stringify(entry.terms) },
    );
    return agreeing !== undefined;
  }

  /** The paths whose content differs between two versions. */
  pathsChanged(one: number, other: number): string[] {
    return this.pathsTouched(one, other).filter((path) => this.file(one, path)?.hash !== this.file(other, path)?.hash);
  }

  /** Those, and the ones that were changed and changed back. */
  pathsTouched(one: number, other: number): string[] {
    return this.#database.column(
      `SELECT path FROM paths WHERE id IN (
         SELECT path FROM files WHERE since > :from AND since <= :to
         UNION SELECT path FROM files WHERE until > :from AND until <= :to
       ) ORDER BY 1`,
      { from: Math.min(one, other), to: Math.max(one, other) },
    );
  }
}
