import { MudError } from '../../merge-engine/basics.ts';
import { type CatalogItem, type DamagedItem, readCatalog } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import type { Progress } from '../folder/output.ts';
import {
  bucketOf,
  digestOf,
  digestsByBucket,
  hashOfItem,
  MOST_ITEMS,
  MOST_ITEMS_AT_ONCE,
} from '../protocol/catalog-hashes.ts';
import type { Output } from '../protocol/operations/table.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import { withCommas } from '../text/layout.ts';
import { openCatalog } from './folder.ts';

/** About the most JSON in one request. A proxy often takes no more than 1 MB. */
const BATCH_LENGTH = 250_000;

export interface SetCatalogOptions {
  master?: string | undefined;
  onProgress?: Progress | undefined;
}

/**
 * Gives a master the catalog in a folder, in place of any that it has. Of each item only its path, kind, names and
 * needs are sent, and only if the server lacks them.
 */
export async function setCatalog(
  client: MudClient,
  folder: string,
  { master = ONLY_MASTER, onProgress }: SetCatalogOptions = {},
): Promise<Output<'setCatalog'> & { root: string; sentCount: number; damaged: DamagedItem[] }> {
  const source = openCatalog(folder);
  if (source.files.length > MOST_ITEMS)
    throw new MudError(
      'input/catalog-too-large',
      `${source.root} has ${withCommas(source.files.length)} items, and the server keeps at most ${withCommas(MOST_ITEMS)}.`,
      'Name a copy without some of its folders, such as `users`.',
      { most: MOST_ITEMS },
    );
  const { items, damaged } = readCatalog(source, onProgress);
  const own = new Map(items.map((item) => [hashOfItem(item), item]));
  const { buckets, hashes } = await client.call('compareCatalog', { master, digests: digestsByBucket(own.keys()) });
  const [differing, held] = [new Set(buckets), new Set(hashes)];
  const lacking = [...own].filter(([hash]) => differing.has(bucketOf(hash)) && !held.has(hash));
  for (const batch of batchesOf(lacking.map(([, item]) => item)))
    await client.call('stageCatalogItems', { master, items: batch });
  const [add, remove] = [lacking.map(([hash]) => hash), hashes.filter((hash) => !own.has(hash))];
  const reply = await client.call('setCatalog', { master, add, remove, digest: digestOf(own.keys()) });
  return { ...reply, root: source.root, sentCount: add.length, damaged };
}

function* batchesOf(items: CatalogItem[]): Generator<CatalogItem[]> {
  let [batch, length] = [[] as CatalogItem[], 0];
  for (const item of items) {
    batch.push(item);
    length += JSON.stringify(item).length;
    if (length < BATCH_LENGTH && batch.length < MOST_ITEMS_AT_ONCE) continue;
    yield batch;
    [batch, length] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
