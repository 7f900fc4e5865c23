import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pMapIterable } from 'p-map';
import { BASE_FOLDER, remove, syncFolder, writeSynced } from '../../../client-sdk/index.ts';
import { git, runGit } from './commands.ts';
import { GitReader } from './reader.ts';
import { type RefUpdate, RefUpdater } from './ref-updater.ts';
import { ALL_FOLDERS, MAIN_REF } from './refs.ts';
import { type CommitHeader, CommitWriter } from './writer.ts';

/** The files' folder in a commit. It is as `mud export` writes it, so Oracle's tools can open a plain `git clone`. */
export const TREE_PREFIX = `${BASE_FOLDER.join('/')}/`;

const CONFIG = '[core]\n\trepositoryformatversion = 0\n\tbare = true\n[gc]\n\tauto = 0\n';

/** The number of packs above which a repack is due. Each version adds one, and git slows down with many. */
const MOST_PACKS = 50;
const PACKS_BEFORE_RETRY = 10;

/** How many objects are requested from git ahead of the one that is being consumed. */
const READ_AHEAD = 128;

/** How often a read is retried when a running server changes the repository meanwhile. */
export const MOST_TRIES = 20;

/** A master's bare repository. */
export class GitStore {
  readonly folder: string;
  /** An id that tells this store from an earlier one in the same folder, so that nothing cached of that is used. */
  readonly storeId = randomUUID();
  readonly reader: GitReader;
  readonly #updater: RefUpdater;
  #lastRepack: Promise<unknown> | undefined;
  #mostPacks = MOST_PACKS;

  constructor(folder: string) {
    this.folder = folder;
    this.reader = new GitReader(folder);
    this.#updater = new RefUpdater(folder);
  }

  /** Makes an empty repository. `git init` would sync nothing, and fails on a share that refuses `chmod`. */
  static create(folder: string): GitStore {
    for (const inner of ['objects/pack', 'refs/heads']) mkdirSync(join(folder, inner), { recursive: true });
    writeSynced(join(folder, 'HEAD'), `ref: ${MAIN_REF}\n`);
    writeSynced(join(folder, 'config'), CONFIG);
    for (const inner of ['objects', 'refs', '.']) syncFolder(join(folder, inner));
    return new GitStore(folder);
  }

  /** The commit of each branch and tag, and of each that was removed. */
  async refs(): Promise<Map<string, string>> {
    const format = '--format=%(refname) %(*objectname) %(objectname)';
    const listing = await git(this.folder, ['for-each-ref', format, ...ALL_FOLDERS]);
    return new Map([...listing.matchAll(/^(\S+) +(\w+)/gm)].map(([, ref = '', commit = '']) => [ref, commit]));
  }

  /** Each commit with its parents, which come before it: those of `main`, or of all refs. */
  async commits(of: 'main' | 'all'): Promise<Map<string, string[]>> {
    const tips = of === 'main' ? [MAIN_REF] : ALL_FOLDERS.map((folder) => `--glob=${folder}*`);
    const listing = await git(this.folder, ['rev-list', '--reverse', '--topo-order', '--parents', ...tips]);
    const rows = listing.trim().split('\n');
    return new Map(rows.map((row) => row.split(' ')).map(([commit = '', ...parents]) => [commit, parents]));
  }

  /** The repository's files in which a commit differs from its first parent: each one's hash, or null if it is gone. */
  async changesIn(commit: string): Promise<Map<string, string | null>> {
    const options = ['-r', '-z', '--root', '--always', '--no-renames', '--diff-merges=first-parent'];
    const listing = await git(this.folder, ['diff-tree', ...options, commit]);
    const entries = [...listing.matchAll(/:\d+ \d+ \w+ (\w+) (\w)\0([^\0]+)\0/g)];
    return new Map(
      entries.flatMap(([, hash = '', status, path = '']) =>
        path.startsWith(TREE_PREFIX) ? [[path.slice(TREE_PREFIX.length), status === 'D' ? null : hash] as const] : [],
      ),
    );
  }

  /** The bytes for each path's hash, in order. */
  readAll(hashes: Iterable<readonly [string, string | null]>): AsyncIterable<{ path: string; bytes: Buffer | null }> {
    return pMapIterable(
      hashes,
      async ([path, hash]) => ({ path, bytes: hash === null ? null : await this.reader.read(hash) }),
      { concurrency: READ_AHEAD },
    );
  }

  beginCommit(header: CommitHeader): CommitWriter {
    return new CommitWriter(this.folder, header);
  }

  /** Moves a ref: the one commit point. It fails unless the ref is at `from`. Git syncs files, but not folders. */
  async update(update: RefUpdate): Promise<void> {
    syncFolder(this.#packs);
    await this.#updater.update(update);
    for (const folder of this.#foldersChangedBy(update)) syncFolder(folder);
  }

  /** Runs `git fsck`, which fails on a missing or damaged object. It is retried if a repack took a pack meanwhile. */
  async check(stopping?: AbortSignal): Promise<void> {
    for (let tries = 1; ; tries++) {
      const packs = this.#completePacks();
      try {
        await runGit(this.folder, ['fsck', '--full', '--no-dangling', '--no-progress'], { stopping });
        return;
      } catch (error) {
        const left = new Set(this.#completePacks());
        if (stopping?.aborted || tries === MOST_TRIES || packs.every((pack) => left.has(pack))) throw error;
      }
    }
  }

  get needsRepack(): boolean {
    return this.#completePacks().length > this.#mostPacks;
  }

  /**
   * Joins the small packs. A large one is rewritten only when the rest have grown to match it. Commits may go on
   * meanwhile: git deletes only the packs that it has joined, and keeps all their objects, whether in use yet or not.
   */
  async repack(): Promise<void> {
    const options = ['-d', '-q', '--geometric=2', '--no-write-bitmap-index', '--window-memory=64m'];
    this.#lastRepack = git(this.folder, ['repack', ...options]);
    // A repack that fails for lack of room would fill the disk anew after each publish.
    this.#mostPacks = this.#completePacks().length + PACKS_BEFORE_RETRY;
    await this.#lastRepack;
    this.#mostPacks = MOST_PACKS;
    syncFolder(this.#packs);
  }

  /** Ends the long-running git processes, which hold packs open. They start again when they are needed. */
  async close(): Promise<void> {
    await Promise.all([this.reader.close(), this.#updater.close()]);
  }

  /** Deletes what an interrupted git leaves, such as a lock that blocks publishes. No commit may be under way. */
  async clearLeftovers(): Promise<void> {
    // A repack that still runs has files of the same names.
    await this.#lastRepack?.catch(() => {});
    mkdirSync(this.#packs, { recursive: true });
    const within = (folder: string, pattern: RegExp, recursive = false) =>
      readdirSync(folder, { recursive, encoding: 'utf8' }).flatMap((name) =>
        pattern.test(name) ? join(folder, name) : [],
      );
    const leftovers = [
      ...within(this.#reftable ?? join(this.folder, 'refs'), /\.lock$/, true),
      ...within(this.folder, /^fast_import_crash_|\.lock$/),
      ...within(this.#packs, /^\.?tmp|\.keep$/),
    ];
    for (const path of leftovers) remove(path);
  }

  #foldersChangedBy({ ref, from, to }: RefUpdate): string[] {
    if (this.#reftable) return [this.#reftable];
    const parts = ref.split('/');
    const folders = parts.slice(1).map((_, depth) => join(this.folder, ...parts.slice(0, depth + 1)));
    // A ref that is there already has its folders, and git takes away those that are empty.
    return folders.slice(from && to ? -1 : 0).filter(existsSync);
  }

  /** The folder of all refs, in a repository that has git's reftable format. A clone by git 3 has. */
  get #reftable(): string | undefined {
    const folder = join(this.folder, 'reftable');
    return existsSync(folder) ? folder : undefined;
  }

  /** The packs that have an index. A kill can leave either file without the other, and git then uses neither. */
  #completePacks(): string[] {
    const names = new Set(existsSync(this.#packs) ? readdirSync(this.#packs) : []);
    return [...names].filter((name) => /^pack-\w+\.pack$/.test(name) && names.has(name.replace(/pack$/, 'idx')));
  }

  get #packs(): string {
    return join(this.folder, 'objects', 'pack');
  }
}
