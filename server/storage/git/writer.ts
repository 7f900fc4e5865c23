import type { FileChanges } from '../../../merge-engine/index.ts';
import { FastImport } from './fast-import.ts';
import type { CommitHeader } from './objects.ts';
import type { Packer } from './packer.ts';

/** A commit is packed on the main thread, which a larger one would hold up. */
const SMALL = { files: 200, bytes: 512 * 1024 };

/** A quote or a line end would mean more to `git fast-import`. Git's own check refuses a tree with any of the rest. */
const UNFIT_PATH = /["\n\0]|(^|\/)(|\.|\.\.|\.git)(\/|$)/i;

/**
 * Writes one commit into a new pack: a small one from memory, and any other through git. Both give the same commit.
 * No ref changes, so until one does, nothing has happened.
 */
export class CommitWriter {
  readonly #folder: string;
  readonly #packer: Packer;
  readonly #header: CommitHeader;
  readonly #held = new Map<string, Uint8Array | null>();
  #stream: FastImport | undefined;

  constructor(folder: string, packer: Packer, header: CommitHeader) {
    this.#folder = folder;
    this.#packer = packer;
    this.#header = header;
  }

  /** Adds, replaces or deletes files. */
  async write(changes: FileChanges): Promise<void> {
    const unfit = [...changes.keys()].find((path) => UNFIT_PATH.test(path));
    if (unfit !== undefined) throw new Error(`${JSON.stringify(unfit)} cannot be a path in a commit`);
    if (this.#stream) return this.#stream.write(changes);
    for (const [path, bytes] of changes) this.#held.set(path, bytes);
    const size = [...this.#held.values()].reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
    if (this.#held.size <= SMALL.files && size <= SMALL.bytes) return;
    this.#stream = new FastImport(this.#folder, this.#header);
    await this.#stream.write(this.#held);
    this.#held.clear();
  }

  /** Resolves with the commit's id, once its pack is on disk. */
  finish(): Promise<string> {
    return this.#stream?.finish() ?? this.#packer.commit(this.#header, this.#held);
  }

  async abandon(): Promise<void> {
    await this.#stream?.abandon();
  }
}
