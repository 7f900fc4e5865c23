/** A pack and its index, both of version 2: see gitformat-pack(5). */
import { createHash, randomUUID } from 'node:crypto';
import { renameSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { uniqueBy } from '../../../merge-engine/basics.ts';
import type { NewObject } from './objects.ts';

const TYPE_CODES = { commit: 1, tree: 2, blob: 3 };
const PACK_START = Buffer.from('PACK\0\0\0\x02', 'latin1');
const INDEX_START = Buffer.from('\xfftOc\0\0\0\x02', 'latin1');

interface Placed {
  id: Buffer;
  crc: number;
  offset: number;
}

/** Adds a pack to a folder of packs. Both files are synced before they get their names, and the index makes git see it. */
export async function addPack(folder: string, objects: NewObject[]): Promise<void> {
  const { pack, placed } = packOf(uniqueBy(objects, ({ id }) => id));
  const checksum = checksumOf(pack);
  const index = indexOf(placed, checksum);
  const files = Object.entries({ pack: [...pack, checksum], idx: [...index, checksumOf(index)] }).map(
    ([kind, parts]) => ({
      bytes: Buffer.concat(parts),
      temporary: join(folder, `tmp_${kind}_${randomUUID()}`),
      final: join(folder, `pack-${checksum.toString('hex')}.${kind}`),
    }),
  );
  const writing = files.map(({ temporary, bytes }) =>
    writeFile(temporary, bytes, { flag: 'wx', mode: 0o444, flush: true }),
  );
  // Whoever clears away after a failure must find neither still being written.
  await Promise.allSettled(writing);
  await Promise.all(writing);
  for (const { temporary, final } of files) renameSync(temporary, final);
}

function packOf(objects: NewObject[]): { pack: Buffer[]; placed: Placed[] } {
  const start = Buffer.concat([PACK_START, numbers([objects.length])]);
  const pack: Buffer[] = [start];
  const placed: Placed[] = [];
  let offset = start.length;
  for (const { type, id, bytes } of objects) {
    const heading = headingOf(type, bytes.length);
    // Much of a tree is ids, which do not compress. The next repack keeps only how it differs from another.
    const content = deflateSync(bytes, type === 'tree' ? { level: 0, chunkSize: bytes.length + 1024 } : { level: 1 });
    pack.push(heading, content);
    placed.push({ id: Buffer.from(id, 'hex'), crc: crc32(content, crc32(heading)), offset });
    offset += heading.length + content.length;
  }
  return { pack, placed };
}

/** The type and the size's lowest four bits, then seven more a byte. A byte's highest bit says that another follows. */
function headingOf(type: NewObject['type'], size: number): Buffer {
  const bytes = [(TYPE_CODES[type] << 4) | (size & 15)];
  for (let rest = size >>> 4; rest > 0; rest >>>= 7) bytes.push(rest & 127);
  return Buffer.from(bytes.map((byte, place) => (place < bytes.length - 1 ? byte | 128 : byte)));
}

function indexOf(placed: Placed[], checksum: Buffer): Buffer[] {
  const sorted = placed.toSorted((one, other) => one.id.compare(other.id));
  const ids = sorted.map(({ id }) => id);
  const countsUpTo = Array.from({ length: 256 }, (_, byte) => ids.findLastIndex(([first = 0]) => first <= byte) + 1);
  const [crcs, offsets] = [sorted.map(({ crc }) => crc), sorted.map(({ offset }) => offset)];
  return [INDEX_START, numbers(countsUpTo), ...ids, numbers(crcs), numbers(offsets), checksum];
}

function numbers(values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [place, value] of values.entries()) bytes.writeUInt32BE(value, 4 * place);
  return bytes;
}

function checksumOf(parts: Buffer[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest();
}
