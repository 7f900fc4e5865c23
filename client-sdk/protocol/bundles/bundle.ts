/**
 * A bundle is a message with files, streamed as gzip members. Each frame is two 32-bit lengths, a JSON header and
 * bytes. The first frame holds the message. An empty frame ends the bundle, so that a truncated one is detected.
 */
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';
import type { MudError } from '../../../merge-engine/basics.ts';
import { checkedPath } from '../paths.ts';
import { frameStart, LAST_FRAME, messageFrame } from './frames.ts';

export interface BundledFile {
  path: string;
  /** Which of the path's contents this is, such as `before` or `after`. */
  part?: string | undefined;
  /** The content, or null if the file does not exist. */
  bytes: Uint8Array | null;
}

export type Files = Iterable<BundledFile> | AsyncIterable<BundledFile>;

/** The files to put in a bundle. A buffer holds files that `gzipFiles` has already compressed. */
export type OutgoingFiles = Iterable<BundledFile | Buffer> | AsyncIterable<BundledFile | Buffer>;

interface Bundle {
  message: unknown;
  files: AsyncIterable<BundledFile>;
}

/** A callback that gets each frame's size before it is read, and throws to refuse it. */
export type FrameGuard = (size: number, path: string | undefined) => void | Promise<void>;

const CHUNK_SIZE = 256 * 1024;
const MAX_HEADER_SIZE = 4096;

/** Encodes a bundle. Most fit in one gzip member, and are returned as a buffer instead of a stream. */
export async function encodeBundle(message: unknown, files: OutgoingFiles): Promise<Buffer | Readable> {
  const members = gzipMembers(message, files);
  const first = await members.next();
  if (first.done) return first.value;
  async function* all() {
    yield first.value;
    yield yield* members;
  }
  return Readable.from(all(), { objectMode: false, highWaterMark: CHUNK_SIZE });
}

/** Compresses files into one gzip member, which can be inserted into any bundle. */
export function gzipFiles(files: BundledFile[]): Promise<Buffer> {
  return gzipFrames(files.flatMap(frameOf));
}

/** Generates a bundle's gzip members. The last one is returned, not yielded. */
async function* gzipMembers(message: unknown, files: OutgoingFiles): AsyncGenerator<Buffer, Buffer> {
  const waiting: Uint8Array[] = messageFrame(message);
  let size = 0;
  for await (const file of files) {
    const isGzipped = Buffer.isBuffer(file);
    if (waiting.length > 0 && (isGzipped || size >= CHUNK_SIZE)) {
      yield gzipFrames(waiting.splice(0));
      size = 0;
    }
    if (isGzipped) {
      yield file;
    } else {
      waiting.push(...frameOf(file));
      size += file.path.length + (file.bytes?.length ?? 0);
    }
  }
  return gzipFrames([...waiting, LAST_FRAME]);
}

function frameOf({ path, part, bytes }: BundledFile): Uint8Array[] {
  return [frameStart({ path, part, gone: bytes === null || undefined }, bytes?.length ?? 0), bytes ?? new Uint8Array()];
}

function gzipFrames(frames: Uint8Array[]): Promise<Buffer> {
  return promisify(gzip)(Buffer.concat(frames), { level: 1, chunkSize: CHUNK_SIZE });
}

/** Decodes a bundle, and leaves `stream` open. `damaged` makes the error for a truncated or invalid one. */
export async function decodeBundle(stream: Readable, damaged: () => MudError, guard?: FrameGuard): Promise<Bundle> {
  const reader = new ByteReader(gunzipChunks(stream), damaged);
  const readFrame = async () => {
    const lengths = await reader.take(8);
    const [headerLength, size] = [lengths.readUInt32BE(0), lengths.readUInt32BE(4)];
    if (headerLength === 0) return undefined;
    if (headerLength > MAX_HEADER_SIZE) throw damaged();
    const { path, part, gone } = Object(parseJson(await reader.take(headerLength), damaged));
    await guard?.(size, typeof path === 'string' ? path : undefined);
    const bytes = await reader.take(size);
    return {
      path: String(path),
      part: typeof part === 'string' ? part : undefined,
      bytes: gone === true ? null : bytes,
    };
  };
  async function* files(): AsyncGenerator<BundledFile> {
    try {
      for (let file = await readFrame(); file; file = await readFrame())
        yield { ...file, path: checkedPath(file.path) };
      await reader.end();
    } finally {
      await reader.close();
    }
  }
  const first = await readFrame();
  if (!first?.bytes) throw damaged();
  return { message: parseJson(first.bytes, damaged), files: files() };
}

async function* gunzipChunks(stream: Readable): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_SIZE });
  // The bytes before a broken connection are still read, since the message may name a checkout to close.
  stream.on('error', () => gunzip.end());
  try {
    yield* stream.pipe(gunzip);
  } finally {
    stream.unpipe(gunzip);
  }
}

function parseJson(bytes: Buffer, damaged: () => MudError): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw damaged();
  }
}

/** Reads exact numbers of bytes from a stream. */
class ByteReader {
  readonly #chunks: AsyncGenerator<Buffer>;
  readonly #damaged: () => MudError;
  #chunk: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncGenerator<Buffer>, damaged: () => MudError) {
    this.#chunks = chunks;
    this.#damaged = damaged;
  }

  async take(size: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    let missing = size;
    while (missing > this.#chunk.length) {
      parts.push(this.#chunk);
      missing -= this.#chunk.length;
      if (!(await this.#pull())) throw this.#damaged();
    }
    const last = this.#chunk.subarray(0, missing);
    this.#chunk = this.#chunk.subarray(missing);
    return parts.length > 0 ? Buffer.concat([...parts, last]) : last;
  }

  /** Waits until gunzip has verified the final checksum, and throws if any bytes are left. */
  async end(): Promise<void> {
    if (this.#chunk.length > 0 || (await this.#pull())) throw this.#damaged();
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }

  async #pull(): Promise<boolean> {
    const { done, value } = await this.#chunks.next().catch(() => Promise.reject(this.#damaged()));
    if (!done) this.#chunk = value;
    return !done;
  }
}
