import { isDefined, remembered } from '../collections.ts';
import { folderOf, NO_ID, outermostOwnerIn } from '../format/references.ts';
import { isNestedType } from '../format/table.ts';
import { RepositoryFile } from './files/file.ts';
import { longestWordOf, normalizedName } from './files/normalized-name.ts';
import { type FileChanges, overlay, type Snapshot, snapshotOf } from './files/snapshot.ts';
import type { Model } from './model.ts';
import type { ModelObject } from './object.ts';
import { type Outline, structureOf, type Use } from './outline.ts';

/** The top-level objects of a folder, and the path of each by its id. Both are filled in on first use. */
type FolderRoots = { roots?: readonly Outline[]; paths?: Map<string, string | undefined> };

/** A snapshot seen as objects. It never changes, and reads only what it is asked about. */
export class Repository implements Model {
  readonly snapshot: Snapshot;
  readonly #located = new Map<string, RepositoryFile | null>();
  readonly #opened = new Set<RepositoryFile>();
  readonly #targetPaths = new Map<string, string>();
  readonly #referrers = new Map<string, RepositoryFile[]>();
  /** The listings by folder: of the folders changed along the chain of `like`, and of the rest, which it shares. */
  readonly #listings: readonly [changed: Map<string, FolderRoots>, shared: Map<string, FolderRoots>];
  #structure: object | (() => object) = {};

  /** Makes a repository. `like` is another that differs from it in the given paths alone, and shares its caches. */
  constructor(snapshot: Snapshot, like?: { repository: Repository; paths: readonly string[] }) {
    this.snapshot = snapshot;
    const [changed, shared = new Map<string, FolderRoots>()] = like ? like.repository.#listings : [];
    this.#listings = [new Map(changed), shared];
    if (!like) return;
    for (const path of like.paths) this.#listings[0].set(folderOf(path), {});
    const outlinesIn = (side: Snapshot, path: string) => structureOf(side.file(path)?.outlines);
    const isAlike = (path: string) => outlinesIn(like.repository.snapshot, path) === outlinesIn(snapshot, path);
    this.#structure = () => (like.paths.every(isAlike) ? like.repository.structure : {});
  }

  /** A token that two repositories share only if their `Structure` is the same, and so their subsets are. */
  get structure(): object {
    if (typeof this.#structure === 'function') this.#structure = this.#structure();
    return this.#structure;
  }

  /** Makes a repository from bytes by path, where a path is `<Type>/<file>.xml`. */
  static of(files: Iterable<readonly [string, Uint8Array]>): Repository {
    return new Repository(snapshotOf([...files].map(([path, bytes]) => new RepositoryFile(path, bytes))));
  }

  with(changes: FileChanges): Repository {
    return new Repository(overlay(this.snapshot, changes), { repository: this, paths: [...changes.keys()] });
  }

  files(): RepositoryFile[] {
    return this.snapshot.paths().flatMap((path) => this.snapshot.file(path) ?? []);
  }

  /** Opens a file by path, so that its objects are found without a search. */
  file(path: string): RepositoryFile | undefined {
    return this.#open([path])[0];
  }

  fileOf(id: string): RepositoryFile | undefined {
    return remembered(this.#located, id, () => this.#locate(id) ?? null) ?? undefined;
  }

  outline(id: string): Outline | undefined {
    return this.fileOf(id)?.outline(id);
  }

  object(id: string): ModelObject | undefined {
    return this.fileOf(id)?.objects.get(id);
  }

  nestedIn(id: string): readonly Outline[] {
    return (this.fileOf(id)?.childrenOf(id) ?? []).filter((child) => child.file === undefined);
  }

  childrenOf(id: string, type?: string): readonly Outline[] {
    const onlyNested = type ? isNestedType(type) : isNestedType(this.outline(id)?.type ?? '');
    const apart = onlyNested ? [] : this.#referring(id, type).flatMap((file) => file.childrenOf(id));
    return [...this.nestedIn(id), ...apart.filter((child) => child.file !== undefined)].filter(
      (child) => !type || child.type === type,
    );
  }

  usesOf(id: string, type?: string): readonly Use[] {
    return this.#referring(id, type).flatMap((file) => file.usesOf(id));
  }

  ofType(type: string): readonly Outline[] {
    const [[changed, shared], folder] = [this.#listings, type.toLowerCase()];
    const listing = changed.get(folder) ?? remembered(shared, folder, (): FolderRoots => ({}));
    listing.roots ??= this.#open(this.snapshot.paths(type)).flatMap((file) => file.outlines.slice(0, 1));
    listing.paths ??= new Map(listing.roots.map(({ id, file }) => [id, file]));
    return listing.roots;
  }

  /** The objects whose name holds the text, ignoring letter case and the kinds of spaces, dashes and apostrophes. */
  named(text: string): Outline[] {
    const wanted = normalizedName(text);
    return this.#open(this.snapshot.naming(longestWordOf(text))).flatMap((file) =>
      file.outlines.filter(({ name }) => normalizedName(name).includes(wanted)),
    );
  }

  /** The outline of every object. This reads the whole repository. */
  outlines(): Outline[] {
    return this.#open(this.snapshot.paths()).flatMap((file) => file.outlines);
  }

  #referring(id: string, type?: string): RepositoryFile[] {
    return remembered(this.#referrers, `${id} ${type}`, () => {
      const paths = this.snapshot.referringTo(id, type);
      return this.#open(type ? paths.filter((path) => folderOf(path) === type.toLowerCase()) : paths);
    });
  }

  #locate(id: string): RepositoryFile | undefined {
    const anchor = outermostOwnerIn(id);
    const holding = (paths: string[]) => this.#open(paths).find((file) => file.outline(id));
    if (anchor !== id) return holding([this.fileOf(anchor)?.path].filter(isDefined));
    if (id.endsWith(`#${NO_ID}`))
      return holding(
        this.snapshot.paths(folderOf(id)).filter((path) => id.toLowerCase().startsWith(path.toLowerCase())),
      );
    return (
      holding([this.#targetPaths.get(id)].filter(isDefined)) ??
      holding(this.#listedPathsOf(id)) ??
      holding(this.snapshot.declaring(id))
    );
  }

  /** The listed paths for an id. Another version may have opened a shared listing, and a search may read every file. */
  #listedPathsOf(id: string): string[] {
    return this.#listings.flatMap((listings) => [...listings.values()].flatMap(({ paths }) => paths?.get(id) ?? []));
  }

  #open(paths: string[]): RepositoryFile[] {
    const files = paths.map((path) => this.snapshot.file(path)).filter(isDefined);
    for (const file of files) {
      if (this.#opened.has(file)) continue;
      this.#opened.add(file);
      for (const { id } of file.outlines) this.#located.set(id, file);
      for (const [id, path] of file.targetPaths) this.#targetPaths.set(id, path);
    }
    return files;
  }
}
