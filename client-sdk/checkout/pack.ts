import { closeSync, fstatSync, openSync, readSync, writevSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { sync } from '../folder/disk.ts';

/** Where some bytes are in a pack. */
export type Span = [offset: number, length: number];

const MOST_WAITING = 256 * 1024;

/**
 * The contents that a checkout keeps, one after the other in one file. It only grows, so a span stays good whatever
 * happens later, and writing it costs one file where a second copy of the repository would cost thousands.
 */
export class Pack {
  readonly #path: string;
  #reader: number | undefined;
  #writer: number | undefined;
  #size = 0;
  /** Appended, and not yet written: one write for many small files takes far less time. */
  #waiting: Uint8Array[] = [];
  #written = 0;
  #isSynced = true;

  constructor(path: string) {
    this.#path = path;
  }

  get size(): number {
    this.#open();
    return this.#size;
  }

  read(span: Span): Buffer;
  read(span: Span | null | undefined): Buffer | null;
  read(span: Span | null | undefined): Buffer | null {
    if (!span) return null;
    const [offset, length] = span;
    const bytes = Buffer.allocUnsafe(length);
    if (offset + length > this.#written) this.#flush();
    this.#reader ??= openSync(this.#path, 'r');
    if (readSync(this.#reader, bytes, 0, length, offset) === length) return bytes;
    throw new MudError(
      'input/damaged-checkout',
      `${this.#path} is cut off.`,
      'Check out into a new folder, and copy your edited files there.',
      { path: this.#path },
    );
  }

  append(bytes: Uint8Array): Span;
  append(bytes: Uint8Array | null): Span | null;
  append(bytes: Uint8Array | null): Span | null {
    if (!bytes) return null;
    const offset = this.size;
    this.#waiting.push(bytes);
    this.#size += bytes.length;
    if (this.#size - this.#written > MOST_WAITING) this.#flush();
    return [offset, bytes.length];
  }

  /** No span may be saved before this. */
  sync(): void {
    this.#flush();
    if (this.#writer !== undefined && !this.#isSynced) sync(this.#writer);
    this.#isSynced = true;
  }

  close(): void {
    for (const descriptor of [this.#reader, this.#writer]) if (descriptor !== undefined) closeSync(descriptor);
    this.#reader = this.#writer = undefined;
    this.#waiting = [];
  }

  /** What a full disk refuses stays waiting, so a span never comes to mean other bytes. */
  #flush(): void {
    while (this.#waiting.length > 0) {
      this.#isSynced = false;
      const written = writevSync(this.#open(), this.#waiting);
      this.#written += written;
      this.#waiting = this.#written < this.#size ? [Buffer.concat(this.#waiting).subarray(written)] : [];
    }
  }

  #open(): number {
    if (this.#writer === undefined) {
      this.#writer = openSync(this.#path, 'a');
      this.#size = this.#written = fstatSync(this.#writer).size;
    }
    return this.#writer;
  }
}
