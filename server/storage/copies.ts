/** Outside copies that have been sent, and wait to be compared or imported. They never enter a master's repository. */
import { hash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { BASE_FOLDER, type Files, remove, writeFolder } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { contentHash } from '../../merge-engine/index.ts';
import type { SharedDirectory } from './directory.ts';

const MOST_COPIES = 20;
/** How long a copy stays after its last use. It may hold production's passwords. */
const LIFETIME = 3600_000;

export interface Copy {
  /** The folder of its type folders. */
  base: string;
  hashes: Map<string, string>;
}

/** The copies in the `imports` folder, which the next start empties. Each is known by a hash of its files. */
export class Copies {
  readonly #directory: SharedDirectory;
  readonly #held = new LRUCache<string, Copy & { folder: string }>({
    max: MOST_COPIES,
    ttl: LIFETIME,
    ttlAutopurge: true,
    updateAgeOnGet: true,
    dispose: ({ folder }) => remove(folder),
  });

  constructor(directory: SharedDirectory) {
    this.#directory = directory;
  }

  async add(files: Files): Promise<{ copy: string; files: number }> {
    const folder = join(this.#directory.importsFolder, randomUUID());
    const hashes = new Map<string, string>();
    try {
      await writeFolder(folder, files, ({ path, bytes }) => bytes && hashes.set(path, contentHash(bytes)));
    } catch (error) {
      remove(folder);
      throw error;
    }
    const copy = hash('sha256', JSON.stringify([...hashes].sort())).slice(0, 32);
    // A job may be reading the earlier one.
    if (this.#held.get(copy)) remove(folder);
    else this.#held.set(copy, { folder, base: join(folder, ...BASE_FOLDER), hashes });
    return { copy, files: hashes.size };
  }

  get(copy: string): Copy {
    const found = this.#held.get(copy);
    if (found) return found;
    throw new MudError(
      'not-found/unknown-copy',
      'The server no longer has that copy: it keeps one for an hour, and not over a restart.',
      'Send it again. Nothing was changed.',
      { copy },
    );
  }

  close(): void {
    this.#held.clear();
  }
}
