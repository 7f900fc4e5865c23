import { LRUCache } from 'lru-cache';
import { groupBy } from '../../../merge-engine/basics.ts';
import type { FileChanges } from '../../../merge-engine/index.ts';
import { type CommitHeader, commitOf, type NewObject, objectOf } from './objects.ts';
import { addPack } from './pack.ts';
import type { GitReader } from './reader.ts';
import { Tree } from './tree.ts';

const MOST_TREES = 100;
const MOST_TREE_BYTES = 8 * 1024 * 1024;

type Change = [path: string, bytes: Uint8Array | null];

/**
 * Makes a small commit's pack without starting git. Git would read, hash and compress the whole list of each folder
 * that changes, which in a large master would be a fifth of a publish.
 */
export class Packer {
  readonly #folder: string;
  readonly #reader: GitReader;
  /** By id. The trees that one commit makes are mostly those that the next one changes. */
  readonly #trees = new LRUCache<string, Buffer>({
    max: MOST_TREES,
    maxSize: MOST_TREE_BYTES,
    sizeCalculation: ({ length }) => length + 1,
  });

  /** `folder` is the repository's folder of packs. */
  constructor(folder: string, reader: GitReader) {
    this.#folder = folder;
    this.#reader = reader;
  }

  /** Resolves with the commit's id, once its pack is on disk. Some file must be left in it. */
  async commit(header: CommitHeader, changes: FileChanges): Promise<string> {
    const [parent] = header.parents;
    const objects: NewObject[] = [];
    const before = parent === undefined ? undefined : await this.#reader.read(`${parent}^{tree}`);
    const root = await this.#changed(new Tree(before), [...changes], objects);
    if (!root) throw new Error('A commit would have no files');
    const commit = commitOf(header, root);
    await addPack(this.#folder, [commit, ...objects]);
    return commit.id;
  }

  /** The id of a tree after some changes, unless it is empty then. What it needs is added to `objects`. */
  async #changed(tree: Tree, changes: Change[], objects: NewObject[]): Promise<string | undefined> {
    const add = (object: NewObject) => {
      objects.push(object);
      return object.id;
    };
    const ids = new Map<string, string | undefined>();
    for (const [folder, within] of groupBy(changes, ([path]) => firstFolderOf(path))) {
      if (folder === '') {
        for (const [name, bytes] of within) ids.set(name, bytes ? add(objectOf('blob', bytes)) : undefined);
      } else {
        const below = within.map(([path, bytes]): Change => [path.slice(folder.length), bytes]);
        ids.set(folder, await this.#changed(await this.#tree(tree.idOf(folder)), below, objects));
      }
    }
    const list = tree.with(ids);
    if (list.length === 0) return undefined;
    const id = add(objectOf('tree', list));
    this.#trees.set(id, list);
    return id;
  }

  async #tree(id: string | undefined): Promise<Tree> {
    return new Tree(id === undefined ? undefined : (this.#trees.get(id) ?? (await this.#reader.read(id))));
  }
}

/** With its slash. Empty for a path that is only a file's name. */
function firstFolderOf(path: string): string {
  return path.slice(0, path.indexOf('/') + 1);
}
