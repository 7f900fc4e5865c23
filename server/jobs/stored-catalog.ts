/** How a job reads a master's catalog, which is in `state.db`. */
import { hash } from 'node:crypto';
import type { AnalysesReport } from '../../client-sdk/index.ts';
import { isPersonal } from '../../merge-engine/basics.ts';
import type { Analyses } from '../../merge-engine/index.ts';
import { Database } from '../storage/database.ts';
import { Catalogs } from '../storage/state/catalogs.ts';
import { StoredCatalog } from '../storage/state/stored-catalog.ts';

export interface CatalogAddress {
  database: string;
  master: string;
}

/** The input of a job that reads the catalog. It is undefined for a master that has none. */
export interface WithCatalog {
  catalog: CatalogAddress | undefined;
}

/** Runs `work` on the catalog as it is at one moment, whoever sets it meanwhile. */
export function withCatalog<T>(address: CatalogAddress | undefined, work: (catalog?: StoredCatalog) => T): T {
  if (!address) return work();
  const database = new Database(address.database, 'read-only');
  try {
    return database.snapshot(() => {
      const info = new Catalogs(database).of(address.master);
      return work(info && new StoredCatalog(database, info));
    });
  } finally {
    database.close();
  }
}

export type WithCatalogInfo<T> = Omit<T, 'analyses'> & { analyses?: AnalysesReport | undefined };

/** The engine's result, whose `analyses` also say which catalog they are of. */
export function withCatalogInfo<T extends { analyses?: Analyses | undefined }>(
  { analyses, ...rest }: T,
  catalog: StoredCatalog | undefined,
): WithCatalogInfo<T> {
  return analyses && catalog
    ? { ...rest, analyses: { catalog: catalog.info, ...analyses, fingerprint: fingerprintOf(analyses) } }
    : rest;
}

/** What a later request is held to. It is coarse, so that a catalog which is set anew every night seldom alters it. */
function fingerprintOf({ broken, mayBreak, affected }: Analyses): string {
  const hasAny = [broken, mayBreak, affected].map(({ length }) => length > 0);
  const shared = broken.flatMap(({ file }) => (isPersonal(file) ? [] : file));
  return hasAny.includes(true) ? hash('sha256', JSON.stringify([hasAny, shared])).slice(0, 16) : '';
}
