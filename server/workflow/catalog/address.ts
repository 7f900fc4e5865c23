import type { CatalogAddress } from '../../jobs/stored-catalog.ts';
import type { Services } from '../context.ts';

/** Where a job finds a master's catalog, if that has one. */
export function catalogAddressOf({ state }: Pick<Services, 'state'>, master: string): CatalogAddress | undefined {
  return state.catalogs.of(master) && { database: state.database.path, master };
}
