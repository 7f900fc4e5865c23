import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { sync } from '../folder/disk.ts';

/** Where some bytes are in a pack. */
export type Span = [offset: number, length: number];

/**
 * The contents that a checkout keeps, one after the other in one file. It only grows, so a span stays good whatever
 * happens later, and writing it costs one file where a second copy of the repository would cost thousands.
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

  /** No span may be saved before this. */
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
