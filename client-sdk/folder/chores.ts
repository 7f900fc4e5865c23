/** Work on thousands of files that needs no knowledge of them, and that threads can share. */
import { writeFileSync } from 'node:fs';
import { Glancer, hasCode, remove } from './disk.ts';
import { fileIn } from './layout.ts';
import { type Shelf, shelve, shelved } from './shelf.ts';

/** A comparison shelves each file of the first folder under its path's place. A copy is told those numbers. */
export type Chore =
  | { kind: 'compare'; first: string; others: string[]; shelf: Shelf | undefined }
  | { kind: 'copy'; from: string; to: string; kept: { shelf: Shelf; numbers: number[] } | undefined };

export interface Share {
  chore: Chore;
  paths: string[];
  /** How many runs of paths have been claimed. */
  claimed: Int32Array;
  /** For each path: a bit for each of the others that has the same bytes, or 1 if it is copied. */
  results: Uint8Array;
}

type Work = (path: string, place: number) => number;

const RUN = 100;

export function newShare(chore: Chore, paths: string[]): Share {
  const claimed = new Int32Array(new SharedArrayBuffer(4));
  return { chore, paths, claimed, results: new Uint8Array(new SharedArrayBuffer(paths.length)) };
}

/**
 * Does runs of paths until none is left. The loops here are plain, since V8 would compile Node's file functions anew
 * into each callback, on a core that the work needs.
 */
export function doShare({ chore, paths, claimed, results }: Share, progress?: (done: number) => void): void {
  const work = chore.kind === 'copy' ? copying(chore) : comparing(chore);
  const runs = Math.ceil(paths.length / RUN);
  for (let claim = Atomics.add(claimed, 0, 1); claim < runs; claim = Atomics.add(claimed, 0, 1)) {
    // From both ends in turn, since a folder takes new files from one thread at a time.
    const start = RUN * (claim % 2 === 0 ? claim / 2 : runs - (claim + 1) / 2);
    for (let place = start; place < Math.min(start + RUN, paths.length); place++) {
      try {
        results[place] = work(paths[place] ?? '', place);
      } catch {
        // It has no result, so whoever needs the file tries again, and says why that fails.
      }
    }
    progress?.(claim * RUN);
  }
}

function comparing({ first, others, shelf }: Extract<Chore, { kind: 'compare' }>): Work {
  const [one, other] = [new Glancer(), new Glancer()];
  return (path, place) => {
    const bytes = one.read(fileIn(first, path));
    if (shelf) shelve(shelf, place, bytes);
    let bits = 0;
    for (let bit = 0; bit < others.length; bit++)
      if (other.holds(fileIn(others[bit] ?? '', path), bytes)) bits |= 1 << bit;
    return bits;
  };
}

function copying({ from, to, kept }: Extract<Chore, { kind: 'copy' }>): Work {
  const glancer = new Glancer();
  return (path, place) => {
    const bytes = (kept && shelved(kept.shelf, kept.numbers[place] ?? -1)) ?? glancer.read(fileIn(from, path));
    const copy = fileIn(to, path);
    try {
      writeFileSync(copy, bytes, { flag: 'wx' });
    } catch (error) {
      // A part that is left would hide the cause from the next try. A file that was there is the cause.
      if (!hasCode(error, 'EEXIST')) remove(copy);
      throw error;
    }
    return 1;
  };
}
