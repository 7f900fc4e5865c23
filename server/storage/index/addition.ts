import { setImmediate } from 'node:timers/promises';
import type { Database } from '../database.ts';
import type { VersionRecord } from '../record.ts';
import type { IndexEntries, IndexEntry } from './entry.ts';
import { Graph } from './graph.ts';

/** So many files, or about so many terms, are written between two turns of the event loop. */
const FILES_AT_ONCE = 200;
const TERMS_AT_ONCE = 20_000;

const ROWS_AT_ONCE = 32;
const ADD_TERM = 'INSERT OR IGNORE INTO terms (path, term) VALUES (?, ?)';
const ADD_TERMS = ADD_TERM + ', (?, ?)'.repeat(ROWS_AT_ONCE - 1);

/**
 * Writes one version's files into the index. Terms are hashes, so written as they come, each transaction would
 * rewrite most pages of their table. They wait for the end, and go in one range of hashes after another.
 */
export class Addition {
  readonly #database: Database;
  readonly #version: number;
  readonly #line: number;
  /** By the first byte of the term: paths' ids and their terms, in turn. */
  readonly #ranges = Array.from({ length: 256 }, (): number[] => []);

  constructor(database: Database, record: VersionRecord) {
    this.#database = database;
    this.#version = record.version;
    this.#line = new Graph(database).lineFor(record);
  }

  async add(entries: IndexEntries): Promise<void> {
    for (const waiting = [...entries]; waiting.length > 0; ) {
      await setImmediate();
      this.#database.transaction(() => {
        for (const [path, entry] of waiting.splice(0, FILES_AT_ONCE)) this.#addFile(path, entry);
      });
    }
  }

  async finish(): Promise<void> {
    while (this.#ranges.length > 0) {
      await setImmediate();
      this.#database.transaction(() => {
        for (let count = 0; count < TERMS_AT_ONCE && this.#ranges.length > 0; ) count += this.#addRange();
      });
    }
  }

  #addFile(path: string, entry: IndexEntry | null): void {
    const database = this.#database;
    const folder = path.slice(0, path.indexOf('/')).toLowerCase();
    const [known] = database.column<number>('SELECT id FROM paths WHERE path = ?', path);
    const id = known ?? Number(database.run('INSERT INTO paths VALUES (NULL, ?, ?)', path, folder).lastInsertRowid);
    const { hash = null, size = 0, names = '' } = entry ?? {};
    database.run('INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?)', id, this.#line, this.#version, hash, size, names);
    if (!entry) return;
    const { outlines, terms } = entry;
    database.run('INSERT INTO outlines VALUES (last_insert_rowid(), ?)', outlines);
    for (const term of terms) this.#ranges[(term >> 24) + 128]?.push(id, term);
  }

  /** Returns the number of its terms. */
  #addRange(): number {
    const range = this.#ranges.shift() ?? [];
    if (range.length === 0) return 0;
    const pairs = Int32Array.from(range);
    // Read as one number, each pair sorts by its term, and so lands beside the one before it.
    new BigInt64Array(pairs.buffer).sort();
    for (let at = 0; at < pairs.length; ) {
      const rows = pairs.length - at >= 2 * ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
      this.#database.run(rows === 1 ? ADD_TERM : ADD_TERMS, ...pairs.subarray(at, at + 2 * rows));
      at += 2 * rows;
    }
    return pairs.length / 2;
  }
}
