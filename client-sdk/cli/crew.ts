import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { groupBy } from '../../merge-engine/basics.ts';
import { Repository, sharing } from '../../merge-engine/index.ts';
import { type Chore, doShare, newShare } from '../folder/chores.ts';
import { fillFolder, type Progress, writerInto } from '../folder/output.ts';
import { FileOnDisk, FolderRepository } from '../folder/repository-on-disk.ts';
import { newShelf, type Shelf } from '../folder/shelf.ts';

/** A thread takes as long to start as this many files take to compare. */
const FILES_A_THREAD = 1500;
/** So many files are seldom all in memory, and a thread that waits for the disk needs no core. */
const FILES_A_WAITING_THREAD = 15_000;
const MOST_THREADS = 8;

/** Comparing and merging folders is mostly opening their files, so the threads of a crew share that. */
export class Crew {
  readonly #first: Repository;
  readonly #workers = new Set<Worker>();
  /** The first folder's files, from when they are compared until they are written. */
  readonly #shelf: Shelf | undefined;

  /** The threads start now, as many as the first repository is worth, and are ready when the others have been listed. */
  constructor(first: Repository, { willWrite = false } = {}) {
    const files = first instanceof FolderRepository ? first.snapshot.paths().length : 0;
    const working = Math.min(availableParallelism(), files / FILES_A_THREAD);
    const threads = Math.floor(Math.min(MOST_THREADS, Math.max(working, files / FILES_A_WAITING_THREAD)));
    this.#first = first;
    this.#shelf = willWrite && files > 0 ? newShelf(files) : undefined;
    for (let count = 1; count < threads; count++) this.#hire();
  }

  /** The same repositories, with the first one's own file wherever theirs has the same bytes. Nothing reads those again. */
  async compare<Others extends Repository[]>(...others: Others): Promise<Others> {
    const first = this.#first;
    const folders = others.filter((other) => other instanceof FolderRepository);
    if (!(first instanceof FolderRepository) || folders.length === 0) return others;
    const paths = first.snapshot.paths();
    const bases = folders.map(({ base }) => base);
    const same = await this.#do({ kind: 'compare', first: first.base, others: bases, shelf: this.#shelf }, paths);
    const shared = folders.map(({ snapshot }, bit) => {
      // Where letter case does not matter, a file opens under a name that it does not have.
      const differing = paths.filter((path, place) => !((same[place] ?? 0) & (1 << bit) && snapshot.file(path)));
      const added = snapshot.paths().filter((path) => !first.snapshot.file(path));
      return new Repository(sharing(first.snapshot, snapshot, [...differing, ...added]));
    });
    return others.map((other) => (other instanceof FolderRepository ? shared.shift() : other)) as Others;
  }

  /** Does what `writeRepository` does. */
  async write(folder: string, repository: Repository, progress: Progress): Promise<void> {
    const all = repository.files();
    const bySource = groupBy(all, ({ path, source }) =>
      source instanceof FileOnDisk && source.path === path ? source.base : undefined,
    );
    await fillFolder(folder, async (to) => {
      const writer = writerInto(to);
      for (const { path } of all) writer.makeRoomFor(path);
      let done = 0;
      for (const [from, files] of bySource) {
        const paths = files.map(({ path }) => path);
        const told = (more: number) => progress(done + more, all.length);
        const copied =
          from === undefined
            ? []
            : await this.#do({ kind: 'copy', from, to, kept: this.#kept(from, paths) }, paths, told);
        for (const { path, bytes } of files.filter((_, place) => !copied[place])) writer.write(path, bytes);
        done += files.length;
      }
    });
  }

  #kept(base: string, paths: string[]): { shelf: Shelf; numbers: number[] } | undefined {
    const [first, shelf] = [this.#first, this.#shelf];
    if (!shelf || !(first instanceof FolderRepository) || first.base !== base) return undefined;
    const numbers = new Map(first.snapshot.paths().map((path, place) => [path, place]));
    return { shelf, numbers: paths.map((path) => numbers.get(path) ?? -1) };
  }

  /** A thread only saves time. If it cannot start, or fails, the others do its share. */
  #hire(): void {
    try {
      const worker = new Worker(join(import.meta.dirname, 'chore-worker.cjs'));
      worker.on('error', () => this.#workers.delete(worker)).unref();
      this.#workers.add(worker);
    } catch {
      // The system allows no more threads.
    }
  }

  async #do(chore: Chore, paths: string[], progress?: (done: number) => void): Promise<Uint8Array> {
    const share = newShare(chore, paths);
    const replies = [...this.#workers].map(async (worker) => {
      worker.ref();
      worker.postMessage(share);
      await once(worker, 'message').finally(() => worker.unref());
    });
    doShare(share, progress);
    await Promise.allSettled(replies);
    return share.results;
  }
}
