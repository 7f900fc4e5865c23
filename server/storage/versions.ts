import pLimit from 'p-limit';
import { type Files, trace } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { FileChanges } from '../../merge-engine/index.ts';
import type { Access, Database } from './database.ts';
import { nameIn, type RefKind, refOf, tombstoneOf } from './git/refs.ts';
import { type GitStore, TREE_PREFIX } from './git/store.ts';
import { readGitHistory, readRecord } from './git-history.ts';
import type { IndexEntries } from './index/entry.ts';
import { FileIndexWriter } from './index/file-writer.ts';
import { FileIndex } from './index/files.ts';
import { HistoryIndex } from './index/history.ts';
import { openIndex } from './index/index-file.ts';
import { KEPT_COPY_FILE, type NewVersion, newRecord, RECORD_FILE, type VersionRecord } from './record.ts';

/** Some of a version's files, with what the index is to keep of them. */
export interface Batch {
  files: FileChanges;
  entries: IndexEntries;
}

/** Parses files in batches, off the main thread. */
export type Indexer = (files: Files) => AsyncIterable<Batch>;

interface VersionHooks {
  indexer: Indexer;
  /** Called for a version that git has, before the index has it. After a crash it is called again. */
  onCommitted(record: VersionRecord): void;
  /** Called when readers can see a new version. */
  onIndexed(record: VersionRecord): void;
  /** Called when a branch or a tag has been added, moved or removed. */
  onRefs(): void;
  onError(error: unknown): void;
}

/** A master's versions, branches and tags: in git, which is the truth, and in the index, which follows it. */
export class Versions {
  readonly git: GitStore;
  readonly files: FileIndex;
  readonly history: HistoryIndex;
  readonly #index: Database;
  readonly #hooks: VersionHooks;
  /** Runs one write at a time. */
  readonly #serialized = pLimit(1);
  #refs = new Map<string, number>();
  /** Whether git may have taken something that the index or `#refs` has not. */
  #mayBeBehindGit = false;
  #unindexed: number | undefined;

  constructor(git: GitStore, hooks: VersionHooks, access?: Access) {
    this.git = git;
    this.#index = openIndex(git.folder, access);
    this.files = new FileIndex(this.#index);
    this.history = new HistoryIndex(this.#index);
    this.#hooks = hooks;
  }

  /** The version of each ref. */
  get refs(): ReadonlyMap<string, number> {
    return this.#refs;
  }

  /** A confirmed version that the index could not take. Until `catchUp` succeeds, any answer would leave it out. */
  get unindexed(): number | undefined {
    return this.#unindexed;
  }

  /** The branches or the tags, each with its version. */
  listRefs(kind: RefKind): { name: string; version: number }[] {
    return [...this.#refs].flatMap(([ref, version]) => {
      const name = nameIn(ref, kind);
      return name === undefined ? [] : { name, version };
    });
  }

  record(version: number): Promise<VersionRecord> {
    return readRecord(this.git, this.history.commitOf(version) ?? '', version);
  }

  /**
   * Makes the next version, on a branch whose newest is `parent`, and gives its number. When this resolves it is on
   * disk; when it fails there is none, or `catchUp` will find it.
   */
  commit(
    { branch, parent }: { branch: string; parent: number },
    given: NewVersion,
    batches: Iterable<Batch> | AsyncIterable<Batch>,
    keptCopy: Uint8Array | null = null,
  ): Promise<number> {
    return this.#serialized(async () => {
      if (this.#mayBeBehindGit) await this.#syncFromGit();
      const ref = refOf('branch', branch);
      if (parent !== (this.#refs.get(ref) ?? 0))
        throw new MudError(
          'busy/branch-moved',
          'The master changed while this was under way.',
          'Try again. Your work is safe.',
        );
      const record = newRecord({ version: this.history.newest + 1, branch, parent }, given);
      const commit = await this.#write(record, batches, keptCopy);
      trace.publish('server: commit written');
      await this.#update(ref, commit);
      trace.publish('server: ref updated');
      try {
        this.#complete(record, commit);
      } catch (error) {
        // The version is safe in git, so its author is told so.
        [this.#mayBeBehindGit, this.#unindexed] = [true, record.version];
        this.#hooks.onError(error);
        return record.version;
      }
      this.#refs.set(ref, record.version);
      this.#hooks.onRefs();
      this.#hooks.onIndexed(record);
      return record.version;
    });
  }

  /** Adds a branch or a tag. `confirm` may refuse it, and runs while no other write is under way. */
  addRef(ref: string, version: number, confirm: () => void): Promise<void> {
    return this.#serialized(async () => {
      if (this.#mayBeBehindGit) await this.#syncFromGit();
      confirm();
      await this.#update(ref, this.history.commitOf(version));
      this.#refs.set(ref, version);
      this.#hooks.onRefs();
    });
  }

  /** Removes a branch or a tag. Its tombstone is written first, so that its versions are always reachable in git. */
  removeRef(ref: string, confirm?: () => void): Promise<void> {
    return this.#serialized(async () => {
      if (this.#mayBeBehindGit) await this.#syncFromGit();
      const version = this.#refs.get(ref);
      if (version === undefined) return;
      confirm?.();
      await this.#update(tombstoneOf(ref, version), this.history.commitOf(version));
      this.#refs.set(tombstoneOf(ref, version), version);
      // A tag that plain git made may be an object of its own.
      const tag = nameIn(ref, 'tag') === undefined ? undefined : await this.git.reader.find(ref);
      await this.#update(ref, undefined, tag?.id);
      this.#refs.delete(ref);
      this.#hooks.onRefs();
    });
  }

  /** Brings the index to what git holds, whatever became of either. If they agree, that costs a lookup a branch. */
  catchUp(): Promise<void> {
    return this.#serialized(async () => {
      const agreeing = await Promise.all(
        this.listRefs('branch').map(
          async ({ name, version }) =>
            (await this.git.reader.find(refOf('branch', name)))?.id === this.history.commitOf(version),
        ),
      );
      if (this.#mayBeBehindGit || agreeing.length === 0 || agreeing.includes(false)) await this.#syncFromGit();
    });
  }

  async repack(): Promise<void> {
    try {
      await this.git.repack();
    } catch (error) {
      // A half-written pack would keep the last free bytes of a full disk.
      await this.#serialized(() => this.git.clearLeftovers());
      throw error;
    }
    // Git's long-running processes would hold the old packs open.
    await this.#serialized(() => this.git.close());
  }

  close(): Promise<void> {
    return this.#serialized(async () => {
      await this.git.close();
      this.#index.close();
    });
  }

  async #syncFromGit(): Promise<void> {
    const { git, history } = this;
    this.#mayBeBehindGit = true;
    const { commits, refs, strays } = await readGitHistory(git, (commit) => history.versionOf(commit));
    const numbers = [...new Set([...history.numbers(), ...commits.keys()])].sort((one, other) => one - other);
    const differing = numbers.find((version) => history.commitOf(version) !== commits.get(version));
    const agreed = differing === undefined ? history.newest : differing - 1;
    this.#forgetAfter(agreed);
    const added: VersionRecord[] = [];
    for (const [version, commit] of [...commits].filter(([each]) => each > agreed)) {
      const record = await readRecord(git, commit, version);
      const fileWriter = new FileIndexWriter(this.#index, record);
      for await (const { entries } of this.#hooks.indexer(git.readAll(await git.changesIn(commit))))
        await fileWriter.add(entries);
      await fileWriter.finish();
      this.#complete(record, commit);
      // Nobody listens yet while a whole index is built.
      if (this.#refs.size > 0) added.push(record);
    }
    [this.#refs, this.#mayBeBehindGit, this.#unindexed] = [refs, false, undefined];
    for (const ref of strays) this.#hooks.onError(new Error(`${ref} is left out: it is at no version that mud made`));
    this.#hooks.onRefs();
    for (const record of added) this.#hooks.onIndexed(record);
  }

  async #update(ref: string, to: string | undefined, expected?: string): Promise<void> {
    const from = expected ?? this.history.commitOf(this.#refs.get(ref) ?? 0);
    try {
      await this.git.update({ ref, from, to });
    } catch (error) {
      this.#mayBeBehindGit = true;
      await this.git.clearLeftovers();
      throw error;
    }
  }

  /** Writes a commit, and its files' index rows, which no reader sees yet. A failure here still changes nothing. */
  async #write(
    record: VersionRecord,
    batches: Iterable<Batch> | AsyncIterable<Batch>,
    keptCopy: Uint8Array | null,
  ): Promise<string> {
    const parents = record.parents.flatMap((parent) => this.history.commitOf(parent) ?? []);
    const writer = this.git.beginCommit({ ...record, parents });
    try {
      this.#forgetAfter(this.history.newest);
      const fileWriter = new FileIndexWriter(this.#index, record);
      for await (const { files, entries } of batches) {
        const written = writer.write(new Map([...files].map(([path, bytes]) => [TREE_PREFIX + path, bytes])));
        await awaitBoth(written, fileWriter.add(entries));
      }
      const json = Buffer.from(`${JSON.stringify(record, null, 1)}\n`);
      await writer.write(
        new Map([
          [RECORD_FILE, json],
          [KEPT_COPY_FILE, keptCopy],
        ]),
      );
      trace.publish('server: files written');
      return await awaitBoth(writer.finish(), fileWriter.finish());
    } catch (error) {
      await writer.abandon();
      await this.git.clearLeftovers();
      throw error;
    }
  }

  #complete(record: VersionRecord, commit: string): void {
    this.#hooks.onCommitted(record);
    trace.publish('server: checkout advanced');
    this.history.add(record, commit);
    trace.publish('server: version indexed');
  }

  #forgetAfter(version: number): void {
    this.#index.transaction(() => {
      this.history.forgetAfter(version);
      this.files.forgetAfter(version);
    });
  }
}

/** Waits for both promises even if one fails, so that neither still writes when the next write begins. */
async function awaitBoth<T>(work: Promise<T>, other: Promise<void>): Promise<T> {
  await Promise.allSettled([work, other]);
  await other;
  return work;
}
