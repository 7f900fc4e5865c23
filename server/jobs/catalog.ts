/** Jobs that ask a master's catalog about one version. Each gives undefined if the master has none. */
import type { CatalogState, CatalogUses, ItemDetails } from '../../client-sdk/index.ts';
import { MudError, reachable } from '../../merge-engine/basics.ts';
import {
  catalogOf,
  checkCatalog,
  idOf,
  itemsNeeding,
  type ObjectRef,
  refTo,
  usesIn,
  withAllNames,
} from '../../merge-engine/index.ts';
import type { ObjectAtVersion } from './browse.ts';
import { type WithCatalog, withCatalog } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

export function catalogState({ version, catalog: address }: WithCatalog & { version: number }, cache: VersionCache) {
  return withCatalog(address, (catalog): (CatalogState & { version: number }) | undefined => {
    if (!catalog) return undefined;
    const damaged = catalog.damaged().map((item) => ({ ...item, names: [], through: [] }));
    return { catalog: catalog.info, version, broken: checkCatalog(catalog, cache.at(version)).broken, damaged };
  });
}

export function catalogUses({ version, object, catalog: address }: WithCatalog & ObjectAtVersion, cache: VersionCache) {
  const model = cache.at(version);
  return withCatalog(address, (catalog): (CatalogUses & { object: ObjectRef }) | undefined => {
    if (!catalog) return undefined;
    const id = idOf(model, object);
    return { catalog: catalog.info, object: refTo(id, model), uses: usesIn(catalog, model, id) };
  });
}

export interface ItemQuestion extends WithCatalog {
  version: number;
  file: string;
  /** Whether the user must not learn of the item, not even that it is there. */
  isHidden: boolean;
}

export function catalogItem({ version, file, isHidden, catalog: address }: ItemQuestion, cache: VersionCache) {
  return withCatalog(address, (catalog): ItemDetails | undefined => {
    if (!catalog) return undefined;
    const [item] = isHidden ? [] : catalog.items([file]);
    if (!item)
      throw new MudError(
        'not-found/unknown-item',
        `The catalog has no item ${file}.`,
        'It may have been moved or deleted since the catalog was set anew.',
        { file },
      );
    const files = reachable([file], (each) => catalog.item(each)?.needs ?? []);
    const needed = [...files].flatMap((each) => catalog.item(each) ?? []);
    return {
      catalog: catalog.info,
      item,
      contents: needed.map(withAllNames),
      neededBy: itemsNeeding(catalog, file),
      broken: checkCatalog(catalogOf(needed), cache.at(version)).broken,
    };
  });
}
