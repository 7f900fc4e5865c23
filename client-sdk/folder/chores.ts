/** Work on thousands of files that needs no knowledge of them, and that threads can share. */
import { writeFileSync } from 'node:fs';
import { Glancer, hasCode, remove } from './disk.ts';
import { fileIn } from './layout.ts';

export type Chore = { kind: 'compare'; first: string; others: string[] } | { kind: 'copy'; from: string; to: string };

export interface Share {
  chore: Chore;
  paths: string[];
  /** How many runs of paths have been claimed. */
  claimed: Int32Array;
  /** For each path: a bit for each of the others that has the same bytes, or 1 if it is copied. */
  results: Uint8Array;
}

const RUN = 100;

export function newShare(chore: Chore, paths: string[]): Share {
  const claimed = new Int32Array(new SharedArrayBuffer(4));
  return { chore, paths, claimed, results: new Uint8Array(new SharedArrayBuffer(paths.length)) };
}

/** Does runs of paths until none is left. A file that fails has no result, so whoever needs it tries again, and says why. */
export function doShare({ chore, paths, claimed, results }: Share, progress?: (done: number) => void): void {
  const work = workOf(chore);
  const runs = Math.ceil(paths.length / RUN);
  for (let claim = Atomics.add(claimed, 0, 1); claim < runs; claim = Atomics.add(claimed, 0, 1)) {
    // From both ends in turn, since a folder takes new files from one thread at a time.
    const start = RUN * (claim % 2 === 0 ? claim / 2 : runs - (claim + 1) / 2);
    for (const [place, path] of paths.slice(start, start + RUN).entries())
      results[start + place] = attempt(() => work(path));
    progress?.(claim * RUN);
  }
}

function workOf(chore: Chore): (path: string) => number {
  const [one, other] = [new Glancer(), new Glancer()];
  if (chore.kind === 'copy')
    return (path) => {
      const copy = fileIn(chore.to, path);
      try {
        writeFileSync(copy, one.read(fileIn(chore.from, path)), { flag: 'wx' });
      } catch (error) {
        // A part that is left would hide the cause from the next try. A file that was there is the cause.
        if (!hasCode(error, 'EEXIST')) remove(copy);
        throw error;
      }
      return 1;
    };
  return (path) => {
    const bytes = one.read(fileIn(chore.first, path));
    const isSameIn = (base: string) => attempt(() => Number(other.holds(fileIn(base, path), bytes)));
    return chore.others.reduce((bits, base, place) => bits | (isSameIn(base) << place), 0);
  };
}

function attempt(work: () => number): number {
  try {
    return work();
  } catch {
    return 0;
  }
}
