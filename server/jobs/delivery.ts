import type { BundledFile, Update } from '../../client-sdk/index.ts';
import { type CheckoutContent, type CheckoutMergeInput, contentHash, type Scope } from '../../merge-engine/index.ts';
import type { VersionCache } from './version-cache.ts';

/** The files to send to a checkout. `stored` ones are only named: they stream from git, and not through a worker. */
export interface CheckoutDelivery {
  scope: Scope | undefined;
  hashes: Update['files'];
  stored: [path: string, hash: string][];
  written: BundledFile[];
}

/** The delivery of some paths of a checkout's new content, without the contents that the checkout has just sent. */
export function deliveryOf(
  { scope, master, original, local }: CheckoutContent,
  paths: Iterable<string>,
  sent: CheckoutMergeInput['edits'],
  cache: VersionCache,
): CheckoutDelivery {
  const delivery: CheckoutDelivery = { scope, hashes: {}, stored: [], written: [] };
  for (const path of new Set([...paths, ...sent.keys(), ...local.keys()])) {
    const file = original.snapshot.file(path);
    delivery.hashes[path] = file?.hash ?? null;
    if (!file) continue;
    const isWhole = file.hash === master.snapshot.file(path)?.hash;
    const theirs = sent.get(path)?.after;
    if (theirs && contentHash(theirs) === (isWhole ? file.hash : contentHash(cache.partialFileBytes(file)))) continue;
    if (isWhole) delivery.stored.push([path, file.hash]);
    else delivery.written.push({ path, part: 'original', bytes: cache.partialFileBytes(file) });
  }
  for (const [path, bytes] of local) delivery.written.push({ path, part: 'local', bytes });
  return delivery;
}
