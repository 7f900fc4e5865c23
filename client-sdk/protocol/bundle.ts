/**
 * A bundle is a message with files, streamed and gzipped. Each frame is two 32-bit lengths, a JSON header and
 * bytes. The first frame holds the message, and an empty frame ends the bundle, so a cut-off one is never taken for whole.
 */
import { Readable } from 'node:stream';
import { createGunzip, createGzip, gzipSync } from 'node:zlib';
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

interface Bundle {
  message: unknown;
  files: AsyncIterable<BundledFile>;
}

/** Told the size of each frame before it is read. It throws to refuse it. */
export type Admit = (size: number, path: string | undefined) => void | Promise<void>;

const CHUNK = 256 * 1024;
const LONGEST_HEADER = 4096;

export function encodeBundle(message: unknown, files: Files): Readable {
  const source = Readable.from(chunksOf(message, files), { objectMode: false, highWaterMark: 2 * CHUNK });
  const gzip = createGzip({ level: 1, chunkSize: CHUNK });
  source.on('error', (error) => gzip.destroy(error));
  gzip.on('close', () => source.destroy());
  return source.pipe(gzip);
}

/** The bundle at once, if the files are at hand and small. Streams would take several times as long. */
export function smallBundle(message: unknown, files: Files): Buffer | undefined {
  if (!Array.isArray(files) || files.reduce((sum, file) => sum + sizeOf(file), 0) > 4 * CHUNK) return undefined;
  return gzipSync(Buffer.concat([...messageFrame(message), ...files.flatMap(frameOf), LAST_FRAME]), { level: 1 });
}

async function* chunksOf(message: unknown, files: Files): AsyncGenerator<Buffer> {
  let waiting: Uint8Array[] = messageFrame(message);
  let size = 0;
  for await (const file of files) {
    waiting.push(...frameOf(file));
    size += sizeOf(file);
    if (size < CHUNK) continue;
    yield Buffer.concat(waiting);
    [waiting, size] = [[], 0];
  }
  yield Buffer.concat([...waiting, LAST_FRAME]);
}

function frameOf({ path, part, bytes }: BundledFile): Uint8Array[] {
  return [frameStart({ path, part, gone: bytes === null || undefined }, bytes?.length ?? 0), bytes ?? new Uint8Array()];
}

function sizeOf({ path, bytes }: BundledFile): number {
  return path.length + (bytes?.length ?? 0);
}

/** `damaged` makes the error for a stream that breaks off or is no bundle. The stream itself is left open. */
export async function decodeBundle(stream: Readable, damaged: () => MudError, admit?: Admit): Promise<Bundle> {
  const gunzip = createGunzip({ chunkSize: CHUNK });
  stream.on('error', (error) => gunzip.destroy(error));
  const input = new Input(stream.pipe(gunzip), damaged);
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
      stream.unpipe(gunzip);
      gunzip.destroy();
    }
  }
  const first = await next();
  if (!first?.bytes) throw damaged();
  return { message: parsed(first.bytes, damaged), files: files() };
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
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #damaged: () => MudError;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;

  constructor(stream: Readable, damaged: () => MudError) {
    this.#chunks = stream[Symbol.asyncIterator]();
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

  async #pull(): Promise<boolean> {
    const { done, value } = await this.#chunks.next().catch(() => Promise.reject(this.#damaged()));
    if (!done) [this.#chunk, this.#at] = [value, 0];
    return !done;
  }
}
