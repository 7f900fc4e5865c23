import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { sync } from '../folder/disk.ts';

/** The position of one file's content in a pack. */
export type Span = [offset: number, length: number];

/**
 * An append-only file that holds a checkout's originals end to end. A span therefore stays valid whatever is added
 * later. One file is much faster to write than the thousands in a second copy of the repository.
 */
export class Pack {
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
    const [offset, length] = span;
    const bytes = Buffer.allocUnsafe(length);
    this.#reader ??= openSync(this.#path, 'r');
    if (readSync(this.#reader, bytes, 0, length, offset) === length) return bytes;
    throw damagedCheckoutError(this.#path, 'is cut off');
  }

  append(bytes: Uint8Array | null): Span | null {
    if (!bytes) return null;
    const offset = this.size;
    this.#isSynced = false;
    writeFileSync(this.#openWriter(), bytes);
    return [offset, bytes.length];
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

  #openWriter(): number {
    this.#writer ??= openSync(this.#path, 'a');
    return this.#writer;
  }
}

export function damagedCheckoutError(path: string, fault: string): MudError {
  const hint = 'Check out into a new folder, and copy your edited files there.';
  return new MudError('input/damaged-checkout', `${path} ${fault}.`, hint, { path });
}
