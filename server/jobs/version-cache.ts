import { LRUCache } from 'lru-cache';
import { remembered } from '../../merge-engine/basics.ts';
import {
  type ObjectRef,
  Repository,
  RepositoryFile,
  type Snapshot,
  type VersionPair,
  withTwinsJoined,
} from '../../merge-engine/index.ts';
import { Database } from '../storage/database.ts';
import { idHash } from '../storage/index/entry.ts';
import { FileIndex, type IndexedFile, type VersionFiles } from '../storage/index/files.ts';
import { HistoryIndex } from '../storage/index/history.ts';
import { indexFileIn } from '../storage/index/index-file.ts';
import { parseRecord, RECORD_FILE, type VersionRecord } from '../storage/record.ts';

/** How much outline JSON a worker parses before it clears its cache. In memory, outlines take six times as much. */
const MOST_OUTLINE_TEXT = 16 * 1024 * 1024;
const MOST_VERSIONS = 16;
const MOST_CONTENT_BYTES = 16 * 1024 * 1024;
/** The most files in which a version may differ from an open one, and still reuse that one's lookups. */
const MOST_DIFFERENCES = 50;

interface OpenVersion {
  storeId: string;
  version: number;
  commit: string;
  repository: Repository;
  /** The paths that have been looked up. */
  found: Map<string, RepositoryFile | null>;
}

/** A worker's view of the masters: any version as a repository that reads from the index only what it is asked. */
export class VersionCache {
  readonly #readBlob: (hash: string) => Uint8Array;
  readonly #indexes = new Map<string, { files: FileIndex; history: HistoryIndex }>();
  readonly #opened = new LRUCache<string, OpenVersion>({ max: MOST_VERSIONS });
  /** File contents by hash. A read from git goes through the main thread, and is slow when that is busy. */
  readonly #contents = new LRUCache<string, Uint8Array>({
    maxSize: MOST_CONTENT_BYTES,
    sizeCalculation: ({ length }) => length + 1,
  });
  /** The files by store and row id, so that versions share those that they have in common. */
  readonly #files = new Map<string, RepositoryFile>();
  readonly #sizes = new WeakMap<RepositoryFile, number>();
  /** The files that the running job has read. */
  readonly #read = new Map<RepositoryFile, Uint8Array>();
  #folder = '';
  /** The selected master's store id. Caches are keyed by it, since another master can come to have the same folder. */
  #storeId = '';
  #outlineTextLength = 0;

  constructor(readBlob: (hash: string) => Uint8Array) {
    this.#readBlob = readBlob;
  }

  get index(): { files: FileIndex; history: HistoryIndex } {
    return remembered(this.#indexes, this.#storeId, () => {
      const database = new Database(indexFileIn(this.#folder), 'read-only');
      return { files: new FileIndex(database), history: new HistoryIndex(database) };
    });
  }

  selectMaster(folder = '', storeId = ''): void {
    this.#folder = folder;
    this.#storeId = storeId;
  }

  at(version: number): Repository {
    const commit = this.index.history.commitOf(version);
    if (commit === undefined) throw new Error(`The index has no version ${version}`);
    return remembered<string, OpenVersion>(this.#opened, `${this.#storeId} ${commit}`, () =>
      this.#open(version, commit),
    ).repository;
  }

  pair(from: number, to: number): VersionPair {
    return { from: this.at(from), to: this.at(to), paths: this.index.files.pathsChanged(from, to) };
  }

  /** Two versions as people compare them: twins are one object. */
  comparison(from: number, to: number): VersionPair {
    return withTwinsJoined(this.pair(from, to), this.index.history.writes.twins());
  }

  record(version: number): VersionRecord | undefined {
    return parseRecord(this.#readBlob(`${this.index.history.commitOf(version)}:${RECORD_FILE}`));
  }

  /** Lookups of the last version of a branch that had a deleted object: by the object's id, and by its name. */
  deletedObjectLookups(version: number) {
    const { history } = this.index;
    const firstParents = history.graph.firstParentsOf(version);
    const before = (deletion: number | undefined) =>
      deletion === undefined ? undefined : this.at(history.graph.parentOf(deletion));
    return {
      lastWith: (id: string) =>
        this.at(version).outline(id) ? undefined : before(history.lastChangeTo(id, firstParents)),
      lastNamed: (object: ObjectRef) => before(history.lastDeletionOf(object, firstParents)),
    };
  }

  /** The size of a version's file, from the index, so that the file is not read. */
  sizeOf(file: RepositoryFile | undefined): number {
    return (file && this.#sizes.get(file)) ?? 0;
  }

  /** The bytes of a file that a subset holds in part. Cached: many checkouts need them, and each costs a parse. */
  partialFileBytes(file: RepositoryFile): Uint8Array {
    return this.#content(file.hash, () => file.bytes);
  }

  /** Caches the files of a version that is about to be committed, since the next job mostly reads them. */
  preload(files: RepositoryFile[]): void {
    // A copy, since a view would keep its whole underlying buffer alive.
    for (const { hash, bytes } of files) this.#contents.set(hash, new Uint8Array(bytes));
  }

  /** Releases the files that a job has parsed, and clears the cache if its outlines have grown too large. */
  releaseAfterJob(): void {
    for (const file of this.#read.keys()) file.release();
    this.#read.clear();
    if (this.#outlineTextLength < MOST_OUTLINE_TEXT) return;
    this.#opened.clear();
    this.#files.clear();
    this.#outlineTextLength = 0;
  }

  /** Opens a version with the lookups of the nearest open one, except for the files in which they differ. */
  #open(version: number, commit: string): OpenVersion {
    const nearest = this.#nearestTo(version);
    const found = new Map(nearest?.found);
    for (const path of nearest?.paths ?? []) found.delete(path);
    const repository = new Repository(this.#snapshot(version, found), nearest);
    // Computed now, or each version would keep all the earlier ones in memory.
    void repository.structure;
    return { storeId: this.#storeId, version, commit, repository, found };
  }

  /** The open version that differs least from this one. Mostly its parent is open, and no other is compared. */
  #nearestTo(version: number): (OpenVersion & { paths: string[] }) | undefined {
    const { files, history } = this.index;
    const parent = history.graph.parentOf(version);
    const open = [...this.#opened.values()].filter(({ storeId }) => storeId === this.#storeId);
    const parents = open.filter((other) => other.version === parent);
    const [nearest] = (parents.length > 0 ? parents : open)
      .filter((other) => history.commitOf(other.version) === other.commit)
      .map((other) => ({ ...other, paths: files.pathsTouched(other.version, version, MOST_DIFFERENCES + 1) }))
      .sort((one, other) => one.paths.length - other.paths.length);
    return nearest && nearest.paths.length <= MOST_DIFFERENCES ? nearest : undefined;
  }

  #snapshot(version: number, found: OpenVersion['found']): Snapshot {
    const files = this.index.files.at(version);
    const answers = new Map<string, string[]>();
    const searching = (relation: 'declares' | 'refers') => (id: string) =>
      remembered(answers, `${relation} ${id}`, () => files.pathsWith(idHash(relation, id)));
    // The rows of the last listing are kept, since a caller that lists a type mostly goes on to read its files.
    let listed = new Map<string, IndexedFile>();
    const list = (type: string) => {
      listed = new Map(files.inFolder(type.toLowerCase()).map((row) => [row.path, row]));
      return [...listed.keys()];
    };
    const lookUp = (path: string) => {
      const row = listed.get(path) ?? files.file(path);
      return row ? this.#file(row, files) : null;
    };
    return {
      paths: (type) => (type ? list(type) : files.all().map(({ path }) => path)),
      file: (path) => remembered(found, path, () => lookUp(path)) ?? undefined,
      declaring: searching('declares'),
      referringTo: searching('refers'),
      naming: (text) => files.pathsNaming(text),
    };
  }

  #content(hash: string, read: () => Uint8Array): Uint8Array {
    return remembered<string, Uint8Array>(this.#contents, hash, read);
  }

  #file({ id, path, hash, size }: IndexedFile, index: VersionFiles): RepositoryFile {
    return remembered(this.#files, `${this.#storeId} ${id}`, () => {
      const file: RepositoryFile = new RepositoryFile(path, {
        hash,
        read: () => remembered(this.#read, file, () => this.#content(hash, () => this.#readBlob(hash))),
        outlines: () => {
          const json = index.outlines(id);
          this.#outlineTextLength += json.length;
          return JSON.parse(json);
        },
      });
      this.#sizes.set(file, size);
      return file;
    });
  }
}
