import type { CatalogInfo } from '../../browser.ts';
import { useAnswer } from './api.ts';

/** A master's catalog: null if it has none, and undefined until the server has listed that master. */
export function useCatalog(master: string): CatalogInfo | null | undefined {
  const listed = useAnswer('listMasters', {}).data?.masters.find(({ name }) => name === master);
  return listed && (listed.catalog ?? null);
}
