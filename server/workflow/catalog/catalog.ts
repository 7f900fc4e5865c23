/** The operations on a master's catalog of saved analyses. */
import { bucketOf, counted, digestsByBucket } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { runAtVersion } from '../browsing/objects.ts';
import type { Context, Handlers } from '../context.ts';
import { auditAndAnnounce } from '../releasing/names.ts';
import { catalogAddressOf } from './address.ts';
import { isHiddenFrom } from './personal-items.ts';

function required<T>(answer: T | undefined, master: string): T {
  if (answer !== undefined) return answer;
  throw new MudError(
    'not-found/catalog-not-set',
    `${master} has no catalog of saved analyses.`,
    'An administrator can set one, from the folder of the presentation catalog.',
    { master },
  );
}

function catalogOf(context: Context, master: string) {
  const { name } = context.masters.get(master);
  return { name, catalog: catalogAddressOf(context, name) };
}

export const CATALOG = {
  async checkCatalog(where, context) {
    const { name, catalog } = catalogOf(context, where.master);
    return required(await runAtVersion(context, where, 'catalogState', { catalog }), name);
  },

  async listCatalogUses({ object, ...where }, context) {
    const { name, catalog } = catalogOf(context, where.master);
    return required(await runAtVersion(context, where, 'catalogUses', { object, catalog }), name);
  },

  async getCatalogItem({ file, ...where }, context) {
    const { name, catalog } = catalogOf(context, where.master);
    const question = { file, catalog, isHidden: isHiddenFrom(context.user, file) };
    return required(await runAtVersion(context, where, 'catalogItem', question), name);
  },

  compareCatalog({ master, digests }, { masters, state }) {
    const hashes = state.catalogs.hashesOf(masters.get(master).name);
    const buckets = new Set(digestsByBucket(hashes).flatMap((own, bucket) => (own === digests[bucket] ? [] : bucket)));
    return { buckets: [...buckets], hashes: hashes.filter((hash) => buckets.has(bucketOf(hash))) };
  },

  stageCatalogItems({ master, items }, { masters, state }) {
    state.catalogs.stage(masters.get(master).name, items);
    return {};
  },

  setCatalog({ master: name, ...change }, context) {
    const [master, { catalogs }] = [context.masters.get(name), context.state];
    const formerCount = catalogs.of(master.name)?.itemCount ?? 0;
    catalogs.set(master.name, change, context.user.name);
    const catalog = required(catalogs.of(master.name), master.name);
    auditAndAnnounce(context, master, 'set catalog', `of ${master.name}, with ${counted(catalog.itemCount, 'item')}`);
    return { catalog, formerCount };
  },

  removeCatalog({ master: name }, context) {
    const [master, { catalogs }] = [context.masters.get(name), context.state];
    const catalog = required(catalogs.of(master.name), master.name);
    catalogs.remove(master.name);
    auditAndAnnounce(context, master, 'remove catalog', `of ${master.name}`);
    return { catalog };
  },
} satisfies Handlers;
