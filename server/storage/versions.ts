import { type Files, trace } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { FileChanges } from '../../merge-engine/index.ts';
import { Turns } from '../turns.ts';
import type { Database } from './database.ts';
import { type GitStore, pathInTree } from './git/store.ts';
import { CommitWriter } from './git/writer.ts';
import { Addition } from './index/addition.ts';
import type { IndexEntries } from './index/entry.ts';
import { FileIndex } from './index/files.ts';
import { HistoryIndex } from './index/history.ts';
import { openIndex } from './index/index-file.ts';
import { RECORD_FILE, type VersionRecord } from './record.ts';

/** Some of a version's files, with what the index is to keep of them. */
export interface Batch {
  files: FileChanges;
  entries: IndexEntries;
}

/** Parses files, a batch at a time, somewhere else than on this thread. */
export type Indexer = (files: Files) => AsyncIterable<Batch>;

export interface VersionHooks {
  indexer: Indexer;
  /** Called for a version that git has, before the index has it. After a crash it is called again. */
  onCommitted(record: VersionRecord): void;
  /** Called when readers can see it. */
  onIndexed(record: VersionRecord, commit: string): void;
  onTrouble(error: unknown): void;
}

/** A master's versions: in git, which is the truth, and in the index, which follows it. */
export class Versions {
  readonly git: GitStore;
  readonly files: FileIndex;
  readonly history: HistoryIndex;
  readonly #index: Database;
  readonly #hooks: VersionHooks;
  readonly #writing = new Turns();

  constructor(git: GitStore, hooks: VersionHooks) {
    this.git = git;
    this.#index = openIndex(git.folder);
    this.files = new FileIndex(this.#index);
    this.history = new HistoryIndex(this.#index);
    this.#hooks = hooks;
  }

  get head(): number {
    return this.history.head;
  }

  record(version: number): Promise<VersionRecord> {
    return readRecord(this.git, this.history.commitOf(version) ?? '', version);
  }

  /** Makes the next version. When this resolves it is on disk; when it fails there is none, or `catchUp` will find it. */
  commit(record: VersionRecord, batches: Iterable<Batch> | AsyncIterable<Batch>): Promise<void> {
    return this.#inTurn(async () => {
      if (record.version !== this.head + 1)
        throw new MudError('busy', 'The master changed while this was under way.', 'Try again. Your work is safe.');
      const parent = this.history.commitOf(this.head);
      let commit: string;
      try {
        commit = await this.#write(record, parent, batches);
        trace.publish('server: commit written');
        await this.git.advance(parent, commit);
      } catch (error) {
        this.git.clearLeftovers();
        throw error;
      }
      trace.publish('server: ref updated');
      try {
        this.#complete(record, commit);
      } catch (error) {
        // The version is safe in git, so its author is told so. The next write brings the index up to it.
        this.#hooks.onTrouble(error);
      }
    });
  }

  /** Brings the index to what git holds, whatever became of either. If they agree, that costs one lookup. */
  catchUp(): Promise<void> {
    return this.#inTurn(async () => {
      const newest = await this.git.head();
      if (newest === undefined) throw damaged(this.git, 'it has no branch main');
      if (newest === this.history.commitOf(this.head)) return;
      const commits = await this.git.lineOf(newest);
      const agreed = commits.findLastIndex((commit, place) => commit === this.history.commitOf(place + 1)) + 1;
      this.#forgetAfter(agreed);
      for (const commit of commits.slice(agreed)) {
        const record = await readRecord(this.git, commit, this.head + 1);
        const files = this.git.readAll(await this.git.changesIn(commit));
        const addition = new Addition(this.#index, record.version);
        for await (const { entries } of this.#hooks.indexer(files)) await addition.add(entries);
        await addition.finish();
        this.#complete(record, commit);
      }
    });
  }

  repack(): Promise<void> {
    return this.#inTurn(() => this.git.repack());
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.git.close();
      this.#index.close();
    });
  }

  /** The index gets its files before the commit point, where a failure still changes nothing. No reader sees them yet. */
  async #write(
    record: VersionRecord,
    parent: string | undefined,
    batches: Iterable<Batch> | AsyncIterable<Batch>,
  ): Promise<string> {
    const writer = new CommitWriter(this.git.folder, { ...record, parent });
    try {
      this.#forgetAfter(this.head);
      const addition = new Addition(this.#index, record.version);
      for await (const { files, entries } of batches) {
        const written = writer.write([...files].map(([path, bytes]) => [pathInTree(path), bytes]));
        await alongside(written, addition.add(entries));
      }
      await writer.write([[RECORD_FILE, Buffer.from(`${JSON.stringify(record, null, 1)}\n`)]]);
      trace.publish('server: files written');
      return await alongside(writer.finish(), addition.finish());
    } catch (error) {
      await writer.abandon();
      throw error;
    }
  }

  #complete(record: VersionRecord, commit: string): void {
    this.#hooks.onCommitted(record);
    trace.publish('server: checkout advanced');
    this.history.add(record, commit);
    trace.publish('server: version indexed');
    this.#hooks.onIndexed(record, commit);
  }

  #forgetAfter(version: number): void {
    this.#index.transaction(() => {
      this.history.forgetAfter(version);
      this.files.forgetAfter(version);
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#writing.take('', work);
  }
}

/** Waits for both even if one fails, so that nothing writes after its turn. */
async function alongside<T>(work: Promise<T>, other: Promise<void>): Promise<T> {
  await Promise.allSettled([work, other]);
  await other;
  return work;
}

export async function readRecord(git: GitStore, commit: string, version: number): Promise<VersionRecord> {
  const found = await git.reader.find(`${commit}:${RECORD_FILE}`);
  const record: VersionRecord | undefined = found && JSON.parse(found.bytes.toString());
  if (record?.version === version) return record;
  throw damaged(git, `its commit ${commit} is not a version ${version} that mud made`);
}

function damaged({ folder }: GitStore, cause: string): MudError {
  return new MudError('failed', `${folder} is damaged: ${cause}.`, 'An administrator must put it back from a backup.');
}
