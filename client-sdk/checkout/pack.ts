import { closeSync, existsSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { MudError } from '../../merge-engine/basics.ts';
import { sync } from '../folder/disk.ts';

/** The position of one file's content in a pack, and its CRC-32. An earlier release wrote none. */
export type Span = [offset: number, length: number, checksum?: number];

/** What a power cut leaves in a file, and what no XML has in any encoding. */
const ZEROS = Buffer.alloc(4);

/**
 * An append-only file that holds a checkout's originals end to end. A span therefore stays valid whatever is added
 * later. One file is much faster to write than the thousands in a second copy of the repository.
 */
export class Pack {
  /** Whether a read has met damage. */
  isDamaged = false;
  readonly #path: string;
  #reader: number | undefined;
  #writer: number | undefined;
  #isSynced = true;

  constructor(path: string) {
    this.#path = path;
  }

  get size(): number {
    return fstatSync(this.#openWriter()).size;
  }

  read(span: Span): Buffer;
  read(span: Span | null | undefined): Buffer | null;
  read(span: Span | null | undefined): Buffer | null {
    if (!span) return null;
    const bytes = this.#readIfSound(span);
    if (bytes) return bytes;
    this.isDamaged = true;
    throw damagedCheckoutError(this.#path, 'is damaged');
  }

  isSound(span: Span | null): boolean {
    return span === null || this.#readIfSound(span) !== undefined;
  }

  append(bytes: Uint8Array | null): Span | null {
    if (!bytes) return null;
    const offset = this.size;
    this.#isSynced = false;
    writeFileSync(this.#openWriter(), bytes);
    return [offset, bytes.length, crc32(bytes)];
  }

  /** Flushes appended bytes to disk. Call it before saving a state that refers to them. */
  sync(): void {
    if (this.#writer !== undefined && !this.#isSynced) sync(this.#writer);
    this.#isSynced = true;
  }

  close(): void {
    for (const descriptor of [this.#reader, this.#writer]) if (descriptor !== undefined) closeSync(descriptor);
    this.#reader = this.#writer = undefined;
  }

  #readIfSound([offset, length, checksum]: Span): Buffer | undefined {
    if (this.#reader === undefined && !existsSync(this.#path)) return undefined;
    this.#reader ??= openSync(this.#path, 'r');
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(this.#reader, bytes, 0, length, offset) < length) return undefined;
    return (checksum === undefined ? !bytes.includes(ZEROS) : crc32(bytes) === checksum) ? bytes : undefined;
  }

  #openWriter(): number {
    this.#writer ??= openSync(this.#path, 'a');
    return this.#writer;
  }
}

export function damagedCheckoutError(path: string, fault: string): MudError {
  const hint = 'Check out into a new folder, and copy your edited files there.';
  return new MudError('input/damaged-checkout', `${path} ${fault}.`, hint, { path });
}
