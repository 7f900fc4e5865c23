import { setImmediate } from 'node:timers/promises';
import type { Outline } from '../../../merge-engine/index.ts';
import { type Database, Tables } from '../database.ts';
import { type IndexEntry, idHash } from './entry.ts';
import { Graph, rangeParameters, sqlInAncestry, VERSIONS_IN_RANGE } from './graph.ts';

export interface IndexedFile {
  id: number;
  path: string;
  hash: string;
  size: number;
}

/** SQL: whether a row is its path's newest on the first-parent chain. It costs one lookup for each segment. */
const IS_CURRENT = `files.id = (
  SELECT max((
    SELECT id FROM files WHERE path = paths.id AND line = CAST(reach.key AS INTEGER) AND version <= reach.value
    ORDER BY version DESC LIMIT 1
  )) FROM json_each(:firstParents) AS reach
) AND hash IS NOT NULL`;
const CURRENT_FILES = `paths CROSS JOIN files ON ${IS_CURRENT}`;
const COLUMNS = 'files.id, paths.path, hash, size';
const PATHS_AT_ONCE = 2000;

/**
 * Which files each version has, and what is in them. A version has a row for each file in which it differs from its
 * first parent, so a publish adds rows for its own files only, and a new branch adds none.
 */
export class FileIndex extends Tables {
  readonly #graph = new Graph(this.database);

  at(version: number): VersionFiles {
    return new VersionFiles(this.database, JSON.stringify(this.#graph.firstParentsOf(version)));
  }

  /** The files in these folders that the versions after one, and up to another, have written. */
  writtenIn(folders: string[], after: number, upTo: number): { version: number; path: string }[] {
    return this.database.all(
      `SELECT version, paths.path FROM paths JOIN files ON files.path = paths.id
       WHERE folder IN (SELECT value FROM json_each(?)) AND version > ? AND version <= ? AND hash IS NOT NULL
       ORDER BY version`,
      ...[JSON.stringify(folders), after, upTo],
    );
  }

  forgetAfter(version: number): void {
    this.database.run('DELETE FROM outlines WHERE file IN (SELECT id FROM files WHERE version > ?)', version);
    this.database.run('DELETE FROM files WHERE version > ?', version);
  }

  /** The paths whose content differs between two versions. */
  pathsChanged(one: number, other: number): string[] {
    const [before, after] = [this.at(one), this.at(other)];
    return this.pathsTouched(one, other).filter((path) => before.file(path)?.hash !== after.file(path)?.hash);
  }

  /** The paths that were written between two versions, even if alike or changed back. `limit` applies to each side. */
  pathsTouched(one: number, other: number, limit = -1): string[] {
    const [first = {}, second = {}] = [one, other].map((version) => this.#graph.firstParentsOf(version));
    const paths = [
      { of: first, without: second },
      { of: second, without: first },
    ].flatMap((range) =>
      this.database.column<string>(
        `SELECT DISTINCT paths.path FROM (SELECT version FROM ${VERSIONS_IN_RANGE})
         CROSS JOIN files USING (version) CROSS JOIN paths ON paths.id = files.path LIMIT :limit`,
        { ...rangeParameters(range), limit },
      ),
    );
    return [...new Set(paths)].sort();
  }
}

/** The files of one version. Id hashes are never deleted, so a search may find too many files, but never too few. */
export class VersionFiles {
  readonly #database: Database;
  readonly #firstParents: string;

  constructor(database: Database, firstParents: string) {
    this.#database = database;
    this.#firstParents = firstParents;
  }

  file(path: string): IndexedFile | undefined {
    const sql = `SELECT ${COLUMNS} FROM ${CURRENT_FILES} WHERE paths.path = :path`;
    return this.#database.get(sql, { firstParents: this.#firstParents, path });
  }

  /** All files, in the order in which they were stored, which is the quickest to read them in. */
  all(): IndexedFile[] {
    return this.#database.all(`SELECT ${COLUMNS} FROM ${CURRENT_FILES} ORDER BY files.id`, {
      firstParents: this.#firstParents,
    });
  }

  /** All files as `all` gives them, read in slices so that the main thread goes on answering meanwhile. */
  async allInSlices(): Promise<IndexedFile[]> {
    const sql = `SELECT ${COLUMNS} FROM ${CURRENT_FILES} WHERE paths.id > :after AND paths.id <= :after + ${PATHS_AT_ONCE}`;
    const [last = 0] = this.#database.column<number>('SELECT coalesce(max(id), 0) FROM paths');
    const files: IndexedFile[] = [];
    for (let after = 0; after < last; after += PATHS_AT_ONCE) {
      await setImmediate();
      files.push(...this.#database.all<IndexedFile>(sql, { firstParents: this.#firstParents, after }));
    }
    return files.sort((one, other) => one.id - other.id);
  }

  count(): number {
    return this.#column<number>(`SELECT count(*) FROM ${CURRENT_FILES}`, {})[0] ?? 0;
  }

  outlines(file: number): string {
    const [json] = this.#database.column<string>('SELECT json FROM outlines WHERE file = ?', file);
    if (json === undefined) throw new Error(`The index has no outlines of file ${file}`);
    return json;
  }

  inFolder(folder: string): IndexedFile[] {
    const sql = `SELECT ${COLUMNS} FROM ${CURRENT_FILES} WHERE folder = :folder ORDER BY 2`;
    return this.#database.all(sql, { firstParents: this.#firstParents, folder });
  }

  /** Whether the version has an object with this id. Unlike the searches, it is exact. */
  declares(id: string): boolean {
    return this.declaring(idHash('declares', id)).some(({ outline }) => outline.id === id);
  }

  /** The objects whose ids have this hash. */
  declaring(hash: number): { path: string; outline: Outline }[] {
    return this.pathsWith(hash).flatMap((path) => {
      const file = this.file(path);
      const outlines: Outline[] = file ? JSON.parse(this.outlines(file.id)) : [];
      return outlines.filter(({ id }) => idHash('declares', id) === hash).map((outline) => ({ path, outline }));
    });
  }

  pathsNaming(text: string): string[] {
    return this.#column(
      `SELECT paths.path FROM (SELECT DISTINCT path AS id FROM files NOT INDEXED WHERE instr(names, :text)) AS ever
       CROSS JOIN paths ON paths.id = ever.id CROSS JOIN files ON ${IS_CURRENT} WHERE instr(names, :text) ORDER BY 1`,
      { text },
    );
  }

  /** The last earlier version of each path that has held an object with this id or name. Newest first. */
  lastVersionsWith(id: string, name: string): number[] {
    const replacement = `(
      SELECT min(version) FROM files WHERE path = held.path AND version > held.version AND ${sqlInAncestry(':firstParents')}
    )`;
    return this.#column(
      `SELECT DISTINCT parent FROM versions WHERE version IN (
         SELECT max(${replacement}) FROM files AS held
         WHERE instr(char(10) || names || char(10), char(10) || :name || char(10)) AND ${sqlInAncestry(':firstParents')} GROUP BY path
         UNION SELECT ${replacement} FROM terms JOIN files AS held USING (path) WHERE term = :idHash AND ${sqlInAncestry(':firstParents')}
       ) ORDER BY 1 DESC`,
      { name, idHash: idHash('declares', id) },
    );
  }

  /** Whether the index has all of an entry for a path. */
  agreesWith(path: string, entry: IndexEntry | null): boolean {
    const file = this.file(path);
    if (!file || !entry) return !file && !entry;
    const agreeing = this.#database.get(
      `SELECT 1 FROM files JOIN outlines ON file = files.id
       WHERE files.id = :id AND hash = :hash AND size = :size AND names = :names AND json = :outlines AND NOT EXISTS (
         SELECT 1 FROM json_each(:idHashes) WHERE NOT EXISTS (SELECT 1 FROM terms WHERE term = value AND terms.path = files.path)
       )`,
      { ...entry, id: file.id, idHashes: JSON.stringify(entry.idHashes) },
    );
    return agreeing !== undefined;
  }

  /** The paths with an id hash. They are sorted, as a folder's are, so no result depends on the order of publishes. */
  pathsWith(idHash: number): string[] {
    return this.#column(
      `SELECT paths.path FROM terms CROSS JOIN paths ON paths.id = terms.path CROSS JOIN files ON ${IS_CURRENT}
       WHERE term = :idHash ORDER BY 1`,
      { idHash },
    );
  }

  #column<T>(sql: string, parameters: Record<string, string | number>): T[] {
    return this.#database.column(sql, { ...parameters, firstParents: this.#firstParents });
  }
}
