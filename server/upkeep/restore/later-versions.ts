/** Brings a backup's copy of a master up to the versions that were made after it, as far as they can still be had. */
import { Database } from '../../storage/database.ts';
import { runGit } from '../../storage/git/commands.ts';
import { complaintFrom, copyObjects, copyPacks, refsIn } from '../../storage/git/copy.ts';
import { nameIn, refOf, removedRefOf } from '../../storage/git/refs.ts';
import { listRemote, runRemoteGit } from '../../storage/git/remote.ts';
import type { GitStore } from '../../storage/git/store.ts';
import { readGitHistory } from '../../storage/git-history.ts';
import { indexFileIn } from '../../storage/index/index-file.ts';
import { readWithoutWriting } from '../read-without-writing.ts';

const FETCHED = 'refs/mud/fetched/';

interface IndexedVersion {
  version: number;
  commit: string;
  branch: string;
  parent: string | null;
}

export class LaterVersions {
  readonly #copy: GitStore;
  /** The version of each commit that the copy is known to have. */
  readonly #known = new Map<string, number>();
  /** Each ref with a commit that a later source has it at. */
  readonly #wanted: [ref: string, commit: string][] = [];
  #damaged: string | undefined;
  #indexed: IndexedVersion[] = [];

  constructor(copy: GitStore) {
    this.#copy = copy;
  }

  /** Takes what is whole in the repository that the copy replaces. Its index stands in for refs that cannot be read. */
  async takeFromDamaged(folder: string): Promise<void> {
    this.#damaged = folder;
    this.#indexed = await indexedVersionsIn(folder).catch(() => []);
    await copyPacks(folder, this.#copy.folder);
    const listed = await refsIn(folder).catch(() => new Map<string, string>());
    const before = await this.#copy.refs();
    await this.#advance([...listed].filter(([ref]) => removedRefOf(ref)));
    await this.#applyRemovals(before);
    const removed = new Set([...before.keys(), ...listed.keys()].map(removedRefOf));
    const byIndex = this.#indexed.map(({ branch, commit }) => [refOf('branch', branch), commit] as const);
    // A repository that is older than the backup still has what was removed in between.
    const outdated = new Set([...before.keys()].filter((ref) => !listed.has(ref)).map(removedRefOf));
    await this.#advance(
      new Map([...byIndex.filter(([ref]) => !removed.has(ref)), ...[...listed].filter(([ref]) => !outdated.has(ref))]),
    );
  }

  /** Takes what the remote has. It fails with git's words if that cannot be reached. */
  async takeFromRemote(url: string): Promise<void> {
    const [copy, { signal }] = [this.#copy, new AbortController()];
    const [own, refs] = [await copy.refs(), await listRemote(copy.folder, url, signal)];
    const removed = new Set([...own.keys()].map(removedRefOf));
    if (refs.size === 0) return;
    const into = ['heads', 'tags'].map((kind) => `refs/${kind}/*:${FETCHED}${kind}/*`);
    const options = ['--progress', '--keep', '--no-tags', '--no-write-fetch-head'];
    await runRemoteGit(copy.folder, ['fetch', ...options, '--', url, ...into], signal);
    for (const [ref, from] of await refsIn(copy.folder, [FETCHED])) await copy.update({ ref, from });
    await this.#advance([...refs].filter(([ref]) => own.has(ref) || !removed.has(ref)));
  }

  /** The versions that are known to be lost, and the branches and tags that a later source has elsewhere. */
  async losses(): Promise<{ lost: number[]; misplaced: string[] }> {
    const [commits, own] = [await this.#copy.commits('all'), await this.#copy.refs()];
    const misplaced = new Set<string>();
    for (const [ref, commit] of this.#wanted) {
      const [branch, at = ''] = [nameIn(ref, 'branch'), own.get(ref)];
      const name = branch ?? nameIn(ref, 'tag');
      if (name && at !== commit && !(branch && (await this.#isAncestor(commit, at)))) misplaced.add(name);
    }
    const lost = this.#indexed.flatMap(({ version, commit }) => (commits.has(commit) ? [] : version));
    return { lost, misplaced: [...misplaced] };
  }

  /** Deletes the refs that have got a tombstone since `before`. They may have been made anew, at any version. */
  async #applyRemovals(before: ReadonlyMap<string, string>): Promise<void> {
    const own = await this.#copy.refs();
    for (const [tombstone, commit] of [...own].filter(([each]) => !before.has(each))) {
      const ref = removedRefOf(tombstone) ?? '';
      const from = own.get(ref);
      if (!from || !(await this.#isAncestor(from, commit))) continue;
      await this.#copy.update({ ref, from });
      own.delete(ref);
    }
  }

  /** Moves each ref forward to its commit or, for a branch, to the newest before that which is a whole version. */
  async #advance(refs: Iterable<readonly [string, string]>): Promise<void> {
    const copy = this.#copy;
    if (!(await this.#isSound())) return;
    const own = await copy.refs();
    for (const [ref, tip] of refs) {
      this.#wanted.push([ref, tip]);
      const [from, isBranch] = [own.get(ref), nameIn(ref, 'branch') !== undefined];
      let to: string | undefined = tip;
      while (to && to !== from && (isBranch || !from)) {
        if ((await this.#isWhole(to)) && (await this.#isAncestor(from ?? to, to))) {
          await copy.update({ ref, from, to });
          if (await this.#isSound()) break;
          await copy.update({ ref, from: to, to: from });
        }
        to = isBranch && !this.#known.has(to) ? await this.#firstParentOf(to) : undefined;
      }
    }
  }

  /** Whether every ref of the copy is at a version. */
  async #isSound(): Promise<boolean> {
    const history = await readGitHistory(this.#copy, (commit) => this.#known.get(commit)).catch(() => undefined);
    if (history?.strays.length !== 0) return false;
    for (const [version, commit] of history.commits) this.#known.set(commit, version);
    return true;
  }

  /** Whether the copy has all of a commit's objects, or can get them. Git reads past the damage in a pack by its index. */
  async #isWhole(commit: string): Promise<boolean> {
    const { folder } = this.#copy;
    if (!(await complaintFrom(runGit(folder, ['rev-list', '--objects', '--quiet', commit, '--not', '--all']))))
      return true;
    if (!this.#damaged) return false;
    const held = [...(await this.#copy.refs()).values()].map((each) => `^${each}`);
    return !(await complaintFrom(copyObjects(folder, folder, [commit, ...held], this.#damaged)));
  }

  async #isAncestor(ancestor: string, commit: string): Promise<boolean> {
    return !(await complaintFrom(runGit(this.#copy.folder, ['merge-base', '--is-ancestor', ancestor, commit])));
  }

  /** Of a commit that is lost, only the index can tell that. */
  async #firstParentOf(commit: string): Promise<string | undefined> {
    const text = (await this.#copy.reader.find(commit))?.bytes.toString() ?? '';
    return (
      /^parent (\w+)$/m.exec(text)?.[1] ?? this.#indexed.find((each) => each.commit === commit)?.parent ?? undefined
    );
  }
}

function indexedVersionsIn(repository: string): Promise<IndexedVersion[]> {
  return readWithoutWriting(indexFileIn(repository), (path) => {
    const index = new Database(path, 'read-only');
    try {
      return index.all<IndexedVersion>(
        `SELECT own.version, own."commit", own.branch, first."commit" AS parent
         FROM versions own LEFT JOIN versions first ON first.version = own.parent ORDER BY own.version`,
      );
    } finally {
      index.close();
    }
  });
}
