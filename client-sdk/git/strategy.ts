/**
 * The strategy of `git merge -s mud`. Git itself merges all other files, and updates the index and the working tree:
 * it is given a base that has our Oracle repositories, and another side that has the merged ones.
 */
import { lstatSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MudError, unique } from '../../merge-engine/basics.ts';
import type { Decision } from '../../merge-engine/index.ts';
import { readIfPresent, remove, replaceFile } from '../folder/disk.ts';
import { GitFolder } from './git-folder.ts';
import { type Blobs, type MergedCommits, mergeCommits } from './merge-commits.ts';
import { Trees } from './trees.ts';
import {
  type GitSides,
  type IndexUpdate,
  type LineMerge,
  mergeLines,
  refuseUncommitted,
  stage,
  unmergedEntries,
} from './work-tree.ts';

/** The state of a merge that waits for a person, as stored inside `.git`. */
interface StoppedMerge extends GitSides {
  /** The commit that was checked out. `ours` is a tree where git is told not to commit. */
  head?: string | undefined;
  files: [string, string][];
  /** The unmerged index entries of each file that needs a person. */
  troubled: Record<string, string[]>;
}

const STATE_FILE = 'mud-merge.json';

const COMMIT_IDENTITY = {
  GIT_AUTHOR_NAME: 'mud',
  GIT_AUTHOR_EMAIL: 'mud',
  GIT_COMMITTER_NAME: 'mud',
  GIT_COMMITTER_EMAIL: 'mud',
};

export class GitMerge {
  readonly #git: GitFolder;
  readonly #trees: Trees;

  constructor(git: GitFolder) {
    this.#git = git;
    this.#trees = new Trees(git);
  }

  /** The stopped merge in the git repository around a folder, if any. It is over once none of its files is unmerged. */
  static stoppedIn(folder: string): GitMerge | undefined {
    const git = GitFolder.containing(folder);
    const found = git && new GitMerge(git);
    const text = found && readIfPresent(git.pathOf(STATE_FILE))?.toString();
    if (!git || !text) return undefined;
    const { ours, head = ours, theirs, troubled }: StoppedMerge = JSON.parse(text);
    // `git merge --abort` leaves the record behind, and another merge may have stopped since.
    const isSameMerge =
      (git.resolve('HEAD', 'commit') ?? ours) === head && (git.resolve('MERGE_HEAD', 'commit') ?? theirs) === theirs;
    const unmerged = unmergedEntries(git);
    const isOpen = (own: string[]) => own.length > 0 && own.every((entry) => unmerged.includes(entry));
    return isSameMerge && Object.values(troubled).some(isOpen) ? found : undefined;
  }

  get decisionsFile(): string {
    return this.#git.pathOf('mud-decisions.json');
  }

  /** Computes the merge, and changes neither the index nor the working tree. */
  plan(sides: GitSides): MergedCommits {
    return mergeCommits(this.#trees, sides);
  }

  /** Applies a plan to the index and the working tree. `label` names their side in git's markers in other files. */
  start(sides: GitSides, merged: MergedCommits, label: string): LineMerge {
    const ours = this.#blobsIn(sides.ours);
    refuseUncommitted(this.#git, unique([...differingPaths(ours, merged.files), ...merged.unmerged]));
    const bases = (sides.bases.length > 0 ? sides.bases : [undefined]).map((base) =>
      this.#commitWith(base, ours, sides.ours),
    );
    const theirs = this.#commitWith(sides.theirs, merged.files, sides.ours);
    const others = mergeLines(this.#git, { bases, ours: sides.ours, theirs }, label);
    remove(this.decisionsFile);
    this.#markUnmerged(sides, merged);
    return others;
  }

  /** Merges again with the decisions, rewrites the files, and stages those that no longer need a person. */
  decide(decisions: readonly Decision[]): MergedCommits {
    const stopped: StoppedMerge = JSON.parse(readFileSync(this.#git.pathOf(STATE_FILE), 'utf8'));
    const [before, merged] = [new Map(stopped.files), mergeCommits(this.#trees, stopped, decisions)];
    const changed = differingPaths(before, merged.files);
    const affected = unique([...changed, ...Object.keys(stopped.troubled)]);
    const isFolder = (path: string) => lstatSync(join(this.#git.root, path), { throwIfNoEntry: false })?.isDirectory();
    const edited = affected.find((path) => isFolder(path) || !this.#git.fileMatches(path, before.get(path)));
    if (edited)
      throw new MudError(
        'input/edited-during-merge',
        `${edited} has been edited since the merge stopped.`,
        'Finish by hand with `git add`, or start again after `git merge --abort`.',
        { path: edited },
      );
    stage(this.#git, indexUpdatesOf(affected, merged.files), stopped.ours);
    const present = changed.filter((path) => merged.files.has(path));
    for (const path of changed) remove(join(this.#git.root, path));
    this.#git.bytes(['checkout-index', '--force', '-u', '-z', '--stdin'], {
      input: present.map((path) => `${path}\0`).join(''),
    });
    this.#git.run(['update-index', '-q', '--refresh']);
    this.#markUnmerged(stopped, merged);
    return merged;
  }

  /** Marks the files that need a person as unmerged, so that git commits nothing, and saves the merge's state. */
  #markUnmerged({ bases, ours, theirs }: GitSides, { files, unmerged: paths }: MergedCommits): void {
    const state = this.#git.pathOf(STATE_FILE);
    if (paths.length === 0) {
      remove(state);
      return;
    }
    const [base, other] = [bases[0], theirs].map((side) => (side ? this.#blobsIn(side) : undefined));
    const updates = paths.map((path): IndexUpdate => {
      const stages = [undefined, base, files, other].map((side) => side?.get(path));
      // In a folder that has moved, no side may have a file of this path, and it must still stop git.
      return [path, stages.some(Boolean) ? stages : [undefined, this.#git.writeBlob(new Uint8Array())]];
    });
    stage(this.#git, updates, ours);
    const unmerged = unmergedEntries(this.#git);
    const head = this.#git.resolve('HEAD', 'commit');
    const entries = paths.map((path) => [path, unmerged.filter((entry) => entry.endsWith(`\t${path}`))] as const);
    const stopped: StoppedMerge = {
      bases,
      ours,
      theirs,
      head,
      files: [...files],
      troubled: Object.fromEntries(entries),
    };
    replaceFile(state, JSON.stringify(stopped));
  }

  #blobsIn(side: string): Blobs {
    return new Map(
      [...this.#trees.repositoriesIn(side, side)].flatMap(([folder, repository]) =>
        repository.files().map(({ path, hash }) => [folder + path, hash] as const),
      ),
    );
  }

  /**
   * Makes a commit like `side`, but with `files` in its Oracle repositories. Its parent is `side`, if that is a commit.
   * It only serves git's merge, and no ref keeps it.
   */
  #commitWith(side: string | undefined, files: Blobs, ours: string): string {
    const folder = mkdtempSync(this.#git.pathOf('mud-index-'));
    try {
      const env = { ...COMMIT_IDENTITY, GIT_INDEX_FILE: join(folder, 'index') };
      const changed = differingPaths(side ? this.#blobsIn(side) : new Map(), files);
      this.#git.bytes(['read-tree', side ?? '--empty'], { env });
      stage(this.#git, indexUpdatesOf(changed, files), ours, env);
      const tree = this.#git.text(['write-tree'], { env });
      const parent = side && this.#git.resolve(side, 'commit') ? ['-p', side] : [];
      return this.#git.text(['commit-tree', '--no-gpg-sign', '-m', 'mud', ...parent, tree], { env });
    } finally {
      remove(folder);
    }
  }
}

function differingPaths(one: Blobs, other: Blobs): string[] {
  return unique([...one.keys(), ...other.keys()]).filter((path) => one.get(path) !== other.get(path));
}

function indexUpdatesOf(paths: string[], files: Blobs): IndexUpdate[] {
  return paths.map((path) => [path, [files.get(path)]]);
}
