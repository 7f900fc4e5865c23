/** The operations on a master's catalog of saved analyses. */
import { z } from 'zod';
import { BUCKETS, MOST_ITEMS, MOST_ITEMS_AT_ONCE } from '../catalog-hashes.ts';
import { catalogInfo, catalogItem, catalogState, catalogUses, itemDetails, itemRef } from '../schemas/catalog.ts';
import { atVersion, inMaster, noOutput, text } from '../schemas/fields.ts';
import { objectRef } from '../schemas/model.ts';
import { operation, relayedOperation } from './declaration.ts';

const hashes = z.array(z.string().max(64)).max(MOST_ITEMS);

export const CATALOG_OPERATIONS = {
  checkCatalog: relayedOperation('GET', '/masters/:master/catalog/check', 'viewer', {
    summary: 'The saved items that fail on a version, and those that could not be read',
    input: atVersion,
    output: catalogState.extend({ version: z.number() }),
  }),
  listCatalogUses: relayedOperation('GET', '/masters/:master/catalog/uses', 'viewer', {
    summary: 'The saved items that use an object or what depends on it, up to the dashboards',
    input: atVersion.extend({ object: text }),
    output: catalogUses.extend({ object: objectRef }),
  }),
  getCatalogItem: relayedOperation('GET', '/masters/:master/catalog/item', 'viewer', {
    summary:
      'A saved item: it and all that it needs with their names, what needs it, and which of the former fail on a version',
    input: atVersion.extend({ file: itemRef.shape.file }),
    output: itemDetails,
  }),
  compareCatalog: operation('POST', '/masters/:master/catalog/compare', 'admin', {
    summary:
      "The first step of setting a catalog: the buckets whose digests differ, and the hashes of the server's items in those",
    input: inMaster.extend({ digests: z.array(z.string().max(64)).length(BUCKETS) }),
    output: z.object({ buckets: z.array(z.number()), hashes }),
  }),
  stageCatalogItems: operation('POST', '/masters/:master/catalog/items', 'admin', {
    summary: 'The second step: send items that the server lacks. They do not count yet',
    input: inMaster.extend({ items: z.array(catalogItem).max(MOST_ITEMS_AT_ONCE) }),
    output: noOutput,
  }),
  setCatalog: operation('PUT', '/masters/:master/catalog', 'admin', {
    summary: 'The last step: add staged items and remove others, all at once, if the result has this digest',
    input: inMaster.extend({ add: hashes, remove: hashes, digest: text }),
    output: z.object({ catalog: catalogInfo, formerCount: z.number().describe('How many items it had before.') }),
  }),
  removeCatalog: relayedOperation('DELETE', '/masters/:master/catalog', 'admin', {
    summary: "Forget the master's catalog. Gives it as it was",
    input: inMaster,
    output: z.object({ catalog: catalogInfo }),
  }),
};
