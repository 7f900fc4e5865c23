import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { decodeBundle, encodeBundle } from '../../client-sdk/index.ts';
import { contentHash } from '../../merge-engine/index.ts';
import { SubsetCache } from '../../server/workflow/developing/subset-cache.ts';

function deliveryOf(texts) {
  const written = Object.entries(texts).map(([name, text]) => ({
    path: `Variable/${name}.xml`,
    bytes: Buffer.from(text),
  }));
  return { written, hashes: Object.fromEntries(written.map(({ path, bytes }) => [path, contentHash(bytes)])) };
}

async function textsIn(members) {
  const { files } = await decodeBundle(await encodeBundle({}, members), () => new Error('damaged'));
  const all = await Readable.from(files).toArray();
  return Object.fromEntries(all.map(({ path, bytes }) => [/\/(.*)\./.exec(path)[1], `${bytes}`]));
}

test('a subset that has changed is sent as it is now, and only the runs around its changes are compressed again', async () => {
  const subsets = new SubsetCache();
  const before = Object.fromEntries(Array.from({ length: 400 }, (_, number) => [`v${number}`, `value ${number}`]));
  const { v7, v300, ...kept } = before;
  const after = { ...kept, v100: 'edited', a: 'added', renamed: v7 };

  const first = await subsets.of(deliveryOf(before));
  const second = await subsets.of(deliveryOf(after));

  expect(await textsIn(first)).toEqual(before);
  expect(await textsIn(second)).toEqual(after);
  expect(second.length).toBeGreaterThan(20);
  expect(second.filter((member) => !first.includes(member)).length).toBeLessThanOrEqual(5);
});
