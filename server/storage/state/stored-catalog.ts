import type { CatalogInfo } from '../../../client-sdk/index.ts';
import type { Catalog, CatalogItem, CatalogName, ItemRef, UsedName } from '../../../merge-engine/index.ts';
import type { Database } from '../database.ts';

/** The items that count. The plus keeps SQLite from going through all of the master's, by the index on it. */
const OWN = '+items.master = ? AND NOT items.is_staged';
const GIVEN = '(SELECT value FROM json_each(?))';

/** One master's catalog, as the engine asks about it. Each answer reads only its own rows. */
export class StoredCatalog implements Catalog {
  readonly info: CatalogInfo;
  readonly #database: Database;

  constructor(database: Database, info: CatalogInfo) {
    this.info = info;
    this.#database = database;
  }

  /** Masters share their names, so some may be held by no item of this one. */
  names(words?: ReadonlySet<string>): UsedName[] {
    const rows = words
      ? this.#database.all<NameRow>(
          `SELECT id, name FROM catalog_names WHERE id IN (SELECT name FROM catalog_words WHERE word IN ${GIVEN})`,
          JSON.stringify([...words]),
        )
      : this.#database.all<NameRow>('SELECT id, name FROM catalog_names');
    const holders = `SELECT file FROM catalog_uses JOIN catalog_items AS items ON id = item WHERE name = ? AND ${OWN}`;
    return rows.map(({ id, name }) => ({
      name: JSON.parse(name),
      files: () => this.#database.column<string>(holders, id, this.info.master),
    }));
  }

  items(files: string[]): ItemRef[] {
    const sql = `SELECT file, path, kind FROM catalog_items AS items WHERE file IN ${GIVEN} AND ${OWN}`;
    return this.#database.all<ItemRef>(sql, JSON.stringify(files), this.info.master);
  }

  needing(files: string[]): { file: string; needs: string }[] {
    return this.#database.all(
      `SELECT items.file, needs.file AS needs FROM catalog_needs AS needs JOIN catalog_items AS items ON id = item
       WHERE needs.file IN ${GIVEN} AND ${OWN}`,
      JSON.stringify(files),
      this.info.master,
    );
  }

  item(file: string): CatalogItem | undefined {
    const sql = `SELECT id, file, path, kind FROM catalog_items AS items WHERE file = ? AND ${OWN}`;
    const row = this.#database.get<ItemRef & { id: number }>(sql, file, this.info.master);
    if (!row) return undefined;
    const { id, ...item } = row;
    const names =
      'SELECT names.name FROM catalog_uses AS uses JOIN catalog_names AS names ON id = uses.name WHERE item = ?';
    return {
      ...item,
      names: this.#database.column<string>(names, id).map((name): CatalogName => JSON.parse(name)),
      needs: this.#database.column<string>('SELECT file FROM catalog_needs WHERE item = ?', id),
    };
  }

  damaged(): ItemRef[] {
    const sql = `SELECT file, path, kind FROM catalog_items AS items WHERE kind = 'damaged' AND ${OWN} ORDER BY file`;
    return this.#database.all<ItemRef>(sql, this.info.master);
  }
}

interface NameRow {
  id: number;
  name: string;
}
