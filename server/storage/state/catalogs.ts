/** Each master's catalog. Items arrive as staged rows, and one transaction then makes them count. */
import { type CatalogInfo, digestOf, hashOfItem } from '../../../client-sdk/index.ts';
import { MudError, nameKey, remembered, wordsOf } from '../../../merge-engine/basics.ts';
import type { CatalogItem, CatalogName } from '../../../merge-engine/index.ts';
import { Tables } from '../database.ts';

export interface CatalogChange {
  add: string[];
  remove: string[];
  /** The digest that the catalog must then have. */
  digest: string;
}

export class Catalogs extends Tables {
  of(master: string): CatalogInfo | undefined {
    return this.database.get<CatalogInfo>(
      `SELECT master, time, user, item_count AS itemCount, damaged_count AS damagedCount, unknown_count AS unknownCount
       FROM catalogs WHERE master = ?`,
      master,
    );
  }

  /** A text that changes whenever the catalog is set or removed. */
  revisionOf(master: string): string | undefined {
    return this.database.column<string>('SELECT digest || time FROM catalogs WHERE master = ?', master)[0];
  }

  hashesOf(master: string): string[] {
    return this.database.column<string>('SELECT hash FROM catalog_items WHERE master = ? AND NOT is_staged', master);
  }

  stage(master: string, items: CatalogItem[]): void {
    const { database } = this;
    const ids = new Map<string, number>();
    database.transaction(() => {
      for (const item of items) {
        const isUnknown = Number(item.names.some(({ role }) => role === 'presentation variable'));
        const { changes, lastInsertRowid } = database.run(
          'INSERT OR IGNORE INTO catalog_items VALUES (NULL, ?, ?, ?, ?, ?, ?, 1)',
          ...[master, hashOfItem(item), item.file, item.path, item.kind, isUnknown],
        );
        if (changes === 0) continue;
        const id = Number(lastInsertRowid);
        for (const file of item.needs) database.run('INSERT OR IGNORE INTO catalog_needs VALUES (?, ?)', id, file);
        for (const name of item.names) {
          const nameId = remembered(ids, nameKey(name), () => this.#idOf(name));
          database.run('INSERT OR IGNORE INTO catalog_uses VALUES (?, ?)', id, nameId);
        }
      }
    });
  }

  /** Applies a change, or throws and applies nothing. Repeating it is safe. Other staged items are dropped. */
  set(master: string, { add, remove, digest }: CatalogChange, user: string): void {
    const { database } = this;
    const among = 'WHERE master = ? AND hash IN (SELECT value FROM json_each(?))';
    database.transaction(() => {
      database.run(`UPDATE catalog_items SET is_staged = 1 ${among}`, master, JSON.stringify(remove));
      database.run(`UPDATE catalog_items SET is_staged = 0 ${among}`, master, JSON.stringify(add));
      if (digestOf(this.hashesOf(master)) !== digest)
        throw new MudError(
          'busy/catalog-changed',
          `Someone else has set or removed the catalog of ${master} while this one was sent.`,
          'Nothing was changed. Set it again.',
          { master },
        );
      this.#deleteItems('master = ? AND is_staged', master);
      database.run(
        `INSERT OR REPLACE INTO catalogs
         SELECT ?, ?, ?, ?, count(*), count(*) FILTER (WHERE kind = 'damaged'), count(*) FILTER (WHERE is_unknown)
         FROM catalog_items WHERE master = ?`,
        ...[master, digest, new Date().toISOString(), user, master],
      );
    });
  }

  remove(master: string): void {
    this.database.transaction(() => {
      this.database.run('DELETE FROM catalogs WHERE master = ?', master);
      this.#deleteItems('master = ?', master);
    });
  }

  #idOf(name: CatalogName): number {
    const [known] = this.database.column<number>('SELECT id FROM catalog_names WHERE name = ?', nameKey(name));
    if (known !== undefined) return known;
    const id = Number(this.database.run('INSERT INTO catalog_names VALUES (NULL, ?)', nameKey(name)).lastInsertRowid);
    for (const word of wordsOf(name)) this.database.run('INSERT OR IGNORE INTO catalog_words VALUES (?, ?)', id, word);
    return id;
  }

  #deleteItems(condition: string, master: string): void {
    if (this.database.run(`DELETE FROM catalog_items WHERE ${condition}`, master).changes > 0)
      this.database.run(
        'DELETE FROM catalog_names WHERE NOT EXISTS (SELECT 1 FROM catalog_uses WHERE catalog_uses.name = id)',
      );
  }
}
