import { setImmediate } from 'node:timers/promises';
import type { Database } from '../database.ts';
import type { VersionRecord } from '../record.ts';
import type { IndexEntries, IndexEntry } from './entry.ts';
import { Graph } from './graph.ts';

/** How many files, or roughly how many id hashes, are written between two turns of the event loop. */
const FILES_AT_ONCE = 200;
const ID_HASHES_AT_ONCE = 20_000;

const ROWS_AT_ONCE = 32;
const ADD_ID_HASH = 'INSERT OR IGNORE INTO terms (path, term) VALUES (?, ?)';
const ADD_ID_HASHES = ADD_ID_HASH + ', (?, ?)'.repeat(ROWS_AT_ONCE - 1);

/**
 * Writes one version's files into the index. Their id hashes are written last, in sorted ranges: in the order of their
 * arrival, each transaction would rewrite most pages of that table.
 */
export class FileIndexWriter {
  readonly #database: Database;
  readonly #version: number;
  readonly #segment: number;
  /** The id hashes to write, grouped by their first byte. Each group alternates a path's id and an id hash. */
  readonly #ranges = Array.from({ length: 256 }, (): number[] => []);

  constructor(database: Database, record: VersionRecord) {
    this.#database = database;
    this.#version = record.version;
    this.#segment = new Graph(database).segmentFor(record);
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
        for (let count = 0; count < ID_HASHES_AT_ONCE && this.#ranges.length > 0; ) count += this.#addRange();
      });
    }
  }

  #addFile(path: string, entry: IndexEntry | null): void {
    const database = this.#database;
    const folder = path.slice(0, path.indexOf('/')).toLowerCase();
    const [known] = database.column<number>('SELECT id FROM paths WHERE path = ?', path);
    const id = known ?? Number(database.run('INSERT INTO paths VALUES (NULL, ?, ?)', path, folder).lastInsertRowid);
    const { hash = null, size = 0, names = '' } = entry ?? {};
    database.run(
      'INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?)',
      id,
      this.#segment,
      this.#version,
      hash,
      size,
      names,
    );
    if (!entry) return;
    const { outlines, idHashes } = entry;
    database.run('INSERT INTO outlines VALUES (last_insert_rowid(), ?)', outlines);
    for (const idHash of idHashes) this.#ranges[(idHash >> 24) + 128]?.push(id, idHash);
  }

  /** Writes the next range of id hashes, and returns how many it had. */
  #addRange(): number {
    const range = this.#ranges.shift() ?? [];
    if (range.length === 0) return 0;
    const pairs = Int32Array.from(range);
    // Read as one number, each pair sorts by its id hash, and so lands beside the one before it.
    new BigInt64Array(pairs.buffer).sort();
    for (let at = 0; at < pairs.length; ) {
      const rows = pairs.length - at >= 2 * ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
      this.#database.run(rows === 1 ? ADD_ID_HASH : ADD_ID_HASHES, ...pairs.subarray(at, at + 2 * rows));
      at += 2 * rows;
    }
    return pairs.length / 2;
  }
}
