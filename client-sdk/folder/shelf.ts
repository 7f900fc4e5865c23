/** Memory that threads share, for files that one of them has read and any may need again. Each file has a number. */
export interface Shelf {
  bytes: Uint8Array;
  /** How many of the bytes have been claimed. */
  claimed: Int32Array;
  /** For each number: where its file starts, and where it ends. */
  spans: Int32Array;
}

/** More than the largest real repository seen. What is not used takes no memory. */
const SIZE = 96 * 1024 * 1024;
/** Shared memory is copied a word at a time only from the start of a word. */
const WORD = 8;

export function newShelf(count: number, size = SIZE): Shelf {
  return {
    bytes: new Uint8Array(new SharedArrayBuffer(size)),
    claimed: new Int32Array(new SharedArrayBuffer(4)),
    spans: new Int32Array(new SharedArrayBuffer(8 * count)),
  };
}

/** Keeps a copy, if there is room. */
export function shelve({ bytes, claimed, spans }: Shelf, number: number, file: Uint8Array): void {
  if (Atomics.load(claimed, 0) + file.length > bytes.length) return;
  const start = Atomics.add(claimed, 0, Math.ceil(file.length / WORD) * WORD);
  // Another thread may have taken the room meanwhile.
  if (start + file.length > bytes.length) return;
  bytes.set(file, start);
  spans.set([start, start + file.length], 2 * number);
}

export function shelved({ bytes, spans }: Shelf, number: number): Uint8Array | undefined {
  const end = spans[2 * number + 1];
  return end ? bytes.subarray(spans[2 * number], end) : undefined;
}
