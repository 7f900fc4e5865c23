/**
 * A bundle is a message with files, streamed and gzipped. Each frame is two 32-bit lengths, a JSON header and
 * bytes. The first frame holds the message, and an empty frame ends the bundle, so a cut-off one is never taken for whole.
 */
import type { IncomingHttpHeaders } from 'node:http';
import { finished, Readable } from 'node:stream';
import { createGunzip, createGzip, gunzipSync, gzipSync } from 'node:zlib';
import type { MudError } from '../../merge-engine/basics.ts';
import { frameStart, LAST_FRAME, messageFrame } from './frames.ts';
import { checkedPath } from './paths.ts';

export interface BundledFile {
  path: string;
  /** Which of a path's contents this is, such as `before` and `after`. */
  part?: string | undefined;
  /** Null for a file that is not there. */
  bytes: Uint8Array | null;
}

export type Files = Iterable<BundledFile> | AsyncIterable<BundledFile>;

type Body = Readable & { headers?: IncomingHttpHeaders };

interface Bundle {
  message: unknown;
  files: AsyncIterable<BundledFile>;
}

/** Told the size of each frame before it is read. It throws to refuse it. */
export type Admit = (size: number, path: string | undefined) => void | Promise<void>;

const CHUNK = 256 * 1024;
const LONGEST_HEADER = 4096;

/** So many bytes are unpacked at once, where a stream would take several times as long. A server has others waiting. */
const AT_ONCE = { metered: 4 * CHUNK, unmetered: 64 * CHUNK };

/** Most bundles are one chunk, and need no stream. */
export async function encodeBundle(message: unknown, files: Files): Promise<Buffer | Readable> {
  const chunks = chunksOf(message, files);
  const first = await chunks.next();
  if (first.done) return gzipSync(first.value, { level: 1 });
  async function* all() {
    yield first.value;
    yield yield* chunks;
  }
  const source = Readable.from(all(), { objectMode: false, highWaterMark: 2 * CHUNK });
  const gzip = createGzip({ level: 1, chunkSize: CHUNK });
  source.on('error', (error) => gzip.destroy(error));
  gzip.on('close', () => source.destroy());
  return source.pipe(gzip);
}

/** The last chunk is returned, and not yielded. */
async function* chunksOf(message: unknown, files: Files): AsyncGenerator<Buffer, Buffer> {
  let waiting: Uint8Array[] = messageFrame(message);
  let size = 0;
  for await (const file of files) {
    waiting.push(...frameOf(file));
    size += file.path.length + (file.bytes?.length ?? 0);
    if (size < CHUNK) continue;
    yield Buffer.concat(waiting);
    [waiting, size] = [[], 0];
  }
  return Buffer.concat([...waiting, LAST_FRAME]);
}

export function frameOf({ path, part, bytes }: BundledFile): Uint8Array[] {
  return [frameStart({ path, part, gone: bytes === null || undefined }, bytes?.length ?? 0), bytes ?? new Uint8Array()];
}

/** `damaged` makes the error for a stream that breaks off or is no bundle. The stream itself is left open. */
export async function decodeBundle(stream: Body, damaged: () => MudError, admit?: Admit): Promise<Bundle> {
  const input = new Input(unpacked(stream, admit ? AT_ONCE.metered : AT_ONCE.unmetered), damaged);
  const next = async () => {
    const lengths = input.takeIfHere(8) ?? (await input.take(8));
    const [headerLength, size] = [lengths.readUInt32BE(0), lengths.readUInt32BE(4)];
    if (headerLength === 0) return undefined;
    if (headerLength > LONGEST_HEADER) throw damaged();
    const header = input.takeIfHere(headerLength) ?? (await input.take(headerLength));
    const { path, part, gone } = Object(parsed(header, damaged));
    if (admit) await admit(size, typeof path === 'string' ? path : undefined);
    const bytes = input.takeIfHere(size) ?? (await input.take(size));
    return {
      path: String(path),
      part: typeof part === 'string' ? part : undefined,
      bytes: gone === true ? null : bytes,
    };
  };
  async function* files(): AsyncGenerator<BundledFile> {
    try {
      for (let file = await next(); file; file = await next()) yield { ...file, path: checkedPath(file.path) };
      await input.end();
    } finally {
      await input.close();
    }
  }
  const first = await next();
  if (!first?.bytes) throw damaged();
  return { message: parsed(first.bytes, damaged), files: files() };
}

async function* unpacked(body: Body, most: number): AsyncGenerator<Buffer> {
  const packed = Number(body.headers?.['content-length']) <= most / 4 ? await received(body) : undefined;
  const atOnce = packed && unpackedAtOnce(packed, most);
  if (atOnce) return yield atOnce;
  const stream = packed ? Readable.from([packed]) : body;
  const gunzip = createGunzip({ chunkSize: CHUNK });
  stream.on('error', (error) => gunzip.destroy(error));
  try {
    yield* stream.pipe(gunzip);
  } finally {
    stream.unpipe(gunzip);
  }
}

/** If it breaks off, what has come: the message may be of use still. To iterate over a request would take its socket away. */
async function received(body: Body): Promise<Buffer> {
  const chunks: Buffer[] = [];
  body.on('data', (chunk) => chunks.push(chunk));
  await new Promise((resolve) => finished(body, resolve));
  return Buffer.concat(chunks);
}

/** Undefined if it is damaged, or too large. Read as a stream, it then shows which. */
function unpackedAtOnce(packed: Buffer, most: number): Buffer | undefined {
  try {
    const claimed = packed.readUInt32LE(packed.length - 4);
    return claimed > most ? undefined : gunzipSync(packed, { chunkSize: claimed + 64, maxOutputLength: most });
  } catch {
    return undefined;
  }
}

function parsed(bytes: Buffer, damaged: () => MudError): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw damaged();
  }
}

/** Reads exact numbers of bytes from a stream. */
class Input {
  readonly #chunks: AsyncGenerator<Buffer>;
  readonly #damaged: () => MudError;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;

  constructor(chunks: AsyncGenerator<Buffer>, damaged: () => MudError) {
    this.#chunks = chunks;
    this.#damaged = damaged;
  }

  /** Most frames lie within one chunk, and waiting for each would take longer than reading it. */
  takeIfHere(size: number): Buffer | undefined {
    if (this.#at + size > this.#chunk.length) return undefined;
    this.#at += size;
    return this.#chunk.subarray(this.#at - size, this.#at);
  }

  async take(size: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let missing = size; ; ) {
      const last = this.takeIfHere(missing);
      if (last) return Buffer.concat([...parts, last]);
      parts.push(this.#chunk.subarray(this.#at));
      missing -= this.#chunk.length - this.#at;
      if (!(await this.#pull())) throw this.#damaged();
    }
  }

  /** Waits for the checksum that follows the last of the bytes. */
  async end(): Promise<void> {
    if (this.#at < this.#chunk.length || (await this.#pull())) throw this.#damaged();
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }

  async #pull(): Promise<boolean> {
    const { done, value } = await this.#chunks.next().catch(() => Promise.reject(this.#damaged()));
    if (!done) [this.#chunk, this.#at] = [value, 0];
    return !done;
  }
}
