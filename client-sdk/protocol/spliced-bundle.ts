/** A bundle that is put together from pieces, each compressed by itself and so fit for any other. It is one gzip stream still. */
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw, deflateRawSync } from 'node:zlib';
import { type BundledFile, frameOf } from './bundle.ts';
import { LAST_FRAME, messageFrame } from './frames.ts';

export interface Piece {
  deflated: Buffer;
  /** Before compression. */
  size: number;
  /** What its bytes change in a running CRC-32, beside what as many zeros would. That is the same wherever it stands. */
  checksum: number;
}

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
const END_OF_DEFLATE = deflateRawSync('');
/** It ends on a whole byte, and does not say that the stream is over. */
const LEFT_OPEN = { level: 1, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 64 * 1024 };

export function pieceOf(files: BundledFile[]): Promise<Piece> {
  return compressed(files.flatMap(frameOf));
}

async function compressed(frames: Uint8Array[]): Promise<Piece> {
  const bytes = Buffer.concat(frames);
  // A copy, since zlib gives a view into a larger buffer.
  const deflated = Buffer.from(await promisify(deflateRaw)(bytes, LEFT_OPEN));
  return { deflated, size: bytes.length, checksum: crc32(bytes) ^ crc32(Buffer.alloc(bytes.length)) };
}

export async function splicedBundle(message: unknown, ofFiles: Piece[]): Promise<Buffer> {
  const [first, last] = await Promise.all([compressed(messageFrame(message)), compressed([LAST_FRAME])]);
  const pieces = [first, ...ofFiles, last];
  const trailer = Buffer.alloc(8);
  trailer.writeInt32LE(pieces.reduce((crc, { size, checksum }) => crc32(Buffer.alloc(size), crc >>> 0) ^ checksum, 0));
  trailer.writeUInt32LE(pieces.reduce((sum, { size }) => sum + size, 0) % 2 ** 32, 4);
  return Buffer.concat([GZIP_HEADER, ...pieces.map(({ deflated }) => deflated), END_OF_DEFLATE, trailer]);
}
