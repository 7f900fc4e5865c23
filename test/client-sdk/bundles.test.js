import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, inflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeBundle, encodeBundle } from '../../client-sdk/protocol/bundle.ts';
import { pieceOf, splicedBundle } from '../../client-sdk/protocol/spliced-bundle.ts';

const damaged = () => new Error('damaged');
const file = (name, size) => ({ path: `Variable/${name}.xml`, part: 'original', bytes: Buffer.alloc(size, name) });
const summary = ({ path, part, bytes }) => `${path} ${part} ${bytes.length} ${bytes.subarray(-3)}`;

async function packed(files) {
  const body = await encodeBundle({ said: 'hello' }, files);
  return Buffer.isBuffer(body) ? body : buffer(body);
}

describe.each(['known', 'unknown'])('a bundle whose length is %s', (length) => {
  async function read(bytes, admit) {
    const body = Readable.from([bytes.subarray(0, 9), bytes.subarray(9)]);
    if (length === 'known') body.headers = { 'content-length': `${bytes.length}` };
    const { message, files } = await decodeBundle(body, damaged, admit);
    return { message, files: (await Readable.from(files).toArray()).map(summary) };
  }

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

test('pieces make the same one gzip stream as their files do, in any order', async () => {
  const runs = [[file('a', 70_000), file('b', 0)], [file('c', 1)], [file('d', 999)]];
  const pieces = await Promise.all(runs.map(pieceOf));
  for (const order of [[], [0, 1, 2], [2, 0], [1, 1]]) {
    const spliced = await splicedBundle(
      { said: 'hello' },
      order.map((place) => pieces[place]),
    );
    const plain = gunzipSync(await packed(order.flatMap((place) => runs[place])));
    expect(gunzipSync(spliced).equals(plain)).toBe(true);
    expect(inflateRawSync(spliced.subarray(10, -8)).equals(plain)).toBe(true);
  }
});
