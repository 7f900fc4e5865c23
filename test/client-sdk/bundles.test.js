import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeBundle, encodeBundle, gzipFiles } from '../../client-sdk/protocol/bundles/bundle.ts';

const damaged = () => new Error('damaged');
const file = (name, size) => ({ path: `Variable/${name}.xml`, part: 'original', bytes: Buffer.alloc(size, name) });
const summary = ({ path, part, bytes }) => `${path} ${part} ${bytes.length} ${bytes.subarray(-3)}`;

async function packed(files) {
  const body = await encodeBundle({ said: 'hello' }, files);
  return Buffer.isBuffer(body) ? body : buffer(body);
}

async function read(bytes, admit, cut = 9) {
  const body = Readable.from([bytes.subarray(0, cut), bytes.subarray(cut)]);
  const { message, files } = await decodeBundle(body, damaged, admit);
  return { message, files: (await Readable.from(files).toArray()).map(summary) };
}

describe('a bundle', () => {
  test.each([0, 100, 300_000, 20_000_000])('arrives whole with a file of %d bytes', async (size) => {
    const files = [file('a', size), file('b', 5)];
    expect(await read(await packed(files))).toEqual({ message: { said: 'hello' }, files: files.map(summary) });
  });

  test('is refused wherever it is cut off', async () => {
    const bytes = await packed([file('a', 100)]);
    for (let end = 0; end < bytes.length; end++) await expect(read(bytes.subarray(0, end))).rejects.toThrow('damaged');
  });

  test('is measured before it is read, also if it claims to be small', async () => {
    const bytes = await packed([file('a', 20_000_000)]);
    bytes.writeUInt32LE(100, bytes.length - 4);
    const admit = (size) => {
      if (size > 1000) throw new Error('too large');
    };
    await expect(read(bytes, admit)).rejects.toThrow('too large');
  });
});

describe('files that were compressed beforehand', () => {
  test('make the same frames as the files themselves, in any order', async () => {
    const runs = [[file('a', 70_000), file('b', 0)], [file('c', 1)], [file('d', 999)]];
    const members = await Promise.all(runs.map(gzipFiles));
    for (const order of [[], [0, 1, 2], [2, 0], [1, 1]]) {
      const joined = await packed(order.map((place) => members[place]));
      const plain = await packed(order.flatMap((place) => runs[place]));
      expect(gunzipSync(joined).equals(gunzipSync(plain))).toBe(true);
    }
  });

  test('arrive among others wherever the network divides the bundle, and not if it ends there', async () => {
    const files = [file('a', 5), file('b', 5), file('c', 5)];
    const bytes = await packed([files[0], await gzipFiles([files[1]]), files[2]]);
    for (let cut = 1; cut < bytes.length; cut++) {
      expect((await read(bytes, undefined, cut)).files).toEqual(files.map(summary));
      await expect(read(bytes.subarray(0, cut))).rejects.toThrow('damaged');
    }
  });
});
