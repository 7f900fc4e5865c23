/**
 * How a client and the server find the items in which their catalogs differ. An item is known by the hash of all that
 * is kept of it. The two compare a digest for each bucket of hashes, and then the hashes of the buckets that differ.
 */
import { hash } from 'node:crypto';
import { groupBy, nameKey } from '../../merge-engine/basics.ts';
import type { CatalogItem } from '../../merge-engine/index.ts';

export const BUCKETS = 128;
/** The most items in a catalog. One request must hold the hashes of two such catalogs. */
export const MOST_ITEMS = 100_000;
export const MOST_ITEMS_AT_ONCE = 500;

export function hashOfItem({ file, path, kind, names, needs }: CatalogItem): string {
  return hash('sha256', JSON.stringify([file, path, kind, names.map(nameKey), needs])).slice(0, 16);
}

export function bucketOf(itemHash: string): number {
  return Number.parseInt(itemHash.slice(0, 2), 16) % BUCKETS;
}

export function digestOf(hashes: Iterable<string>): string {
  return hash('sha256', [...hashes].sort().join());
}

/** These are short, since the digest of the whole has the last word. */
export function digestsByBucket(hashes: Iterable<string>): string[] {
  const buckets = groupBy(hashes, bucketOf);
  return Array.from({ length: BUCKETS }, (_, bucket) => digestOf(buckets.get(bucket) ?? []).slice(0, 10));
}
