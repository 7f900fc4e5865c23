/**
 * `git merge -s mud`. Git itself merges all other files, and updates the index and the working tree: it is shown
 * a base that has our repositories, and another side that has the merged ones.
 */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { MudError, unique } from '../../merge-engine/basics.ts';
import type { Decision } from '../../merge-engine/index.ts';
import { readIfPresent, replaceFile } from '../folder/disk.ts';
import { GitFolder } from './git-folder.ts';
import { type Blobs, blobsOf, type Commits, type MergedCommits, mergeCommits } from './merge-commits.ts';
import { Trees } from './trees.ts';

/** What is kept, inside `.git`, of a merge that waits for a person. */
interface Waiting extends Commits {
  files: [string, string][];
  /** For each file that needs a person, its unmerged entries in the index. */
  troubled: Record<string, string[]>;
}

const NOBODY = {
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

  /** The merge that waits in the git repository around a folder. Once git has no file of it unmerged, it is over. */
  static waitingIn(folder: string): GitMerge | undefined {
    const git = GitFolder.around(folder);
    const found = git && new GitMerge(git);
    const text = found && readIfPresent(found.#pathOf('mud-merge.json'))?.toString();
    if (!git || !text) return undefined;
    const { ours, theirs, troubled }: Waiting = JSON.parse(text);
    // `git merge --abort` leaves the record behind, and another merge may have stopped since.
    const isSameMerge =
      git.resolve('HEAD', 'commit') === ours && (git.resolve('MERGE_HEAD', 'commit') ?? theirs) === theirs;
    const unmerged = found.#unmerged();
    const isOpen = (own: string[]) => own.length > 0 && own.every((entry) => unmerged.includes(entry));
    return isSameMerge && Object.values(troubled).some(isOpen) ? found : undefined;
  }

  get isInRebase(): boolean {
    return existsSync(this.#pathOf('rebase-merge'));
  }

  get decisionsFile(): string {
    return this.#pathOf('mud-decisions.json');
  }

  /** `label` is what git's markers in other files call their side. `others` is what git says of those files. */
  start(commits: Commits, label: string): MergedCommits & { others: { isClean: boolean; text: string } } {
    const merged = mergeCommits(this.#trees, commits);
    const ours = blobsOf(this.#trees.repositoriesIn(commits.ours, 'ours'));
    const bases = (commits.bases.length > 0 ? commits.bases : [undefined]).map((base) => this.#commitWith(base, ours));
    const theirs = this.#commitWith(commits.theirs, merged.files);
    const { status, stdout, stderr } = this.#git.attempt(['merge-recursive', ...bases, '--', 'HEAD', theirs], {
      env: { [`GITHEAD_${theirs}`]: label },
    });
    if (status !== 0 && status !== 1)
      throw new MudError('input', `git cannot merge here: ${stderr.toString().trim()}`, 'Mend that, and merge again.');
    rmSync(this.decisionsFile, { force: true });
    this.#wait(commits, merged);
    // Git says so whenever the merged files are ours, as they are in many a conflict.
    const text = `${stdout}${stderr}`.replace('Already up to date.', '').trim();
    return { ...merged, others: { isClean: status === 0, text } };
  }

  /** Merges again with the decisions. The files follow them, and those that need nobody any more are staged. */
  decide(decisions: readonly Decision[]): MergedCommits {
    const waiting: Waiting = JSON.parse(readFileSync(this.#pathOf('mud-merge.json'), 'utf8'));
    const [before, merged] = [new Map(waiting.files), mergeCommits(this.#trees, waiting, decisions)];
    const changed = unique([...before.keys(), ...merged.files.keys()]).filter(
      (path) => before.get(path) !== merged.files.get(path),
    );
    const concerned = unique([...changed, ...Object.keys(waiting.troubled)]);
    const edited = concerned.find((path) => !this.#holds(path, before.get(path)));
    if (edited)
      throw new MudError(
        'input',
        `${edited} has been edited since the merge stopped.`,
        'Finish by hand with `git add`, or start again after `git merge --abort`.',
      );
    this.#stage(concerned.flatMap((path) => entriesFor(path, [merged.files.get(path)], waiting.ours)));
    const present = changed.filter((path) => merged.files.has(path));
    for (const path of changed) rmSync(join(this.#git.root, path), { force: true });
    this.#git.bytes(['checkout-index', '--force', '-u', '-z', '--stdin'], {
      input: present.map((path) => `${path}\0`).join(''),
    });
    this.#git.attempt(['update-index', '-q', '--refresh']);
    this.#wait(waiting, merged);
    return merged;
  }

  /** Git commits nothing while a file is unmerged. */
  #wait({ bases, ours, theirs }: Commits, { files, troubled }: MergedCommits): void {
    const state = this.#pathOf('mud-merge.json');
    if (troubled.length === 0) {
      rmSync(state, { force: true });
      return;
    }
    const [base, other] = [bases[0], theirs].map(
      (commit) => commit && blobsOf(this.#trees.repositoriesIn(commit, commit)),
    );
    const stagesOf = (path: string) => [
      undefined,
      base ? base.get(path) : undefined,
      files.get(path),
      other ? other.get(path) : undefined,
    ];
    this.#stage(troubled.flatMap((path) => entriesFor(path, stagesOf(path), ours)));
    const unmerged = this.#unmerged();
    const entries = troubled.map((path) => [path, unmerged.filter((entry) => entry.endsWith(`\t${path}`))] as const);
    const waiting: Waiting = { bases, ours, theirs, files: [...files], troubled: Object.fromEntries(entries) };
    replaceFile(state, JSON.stringify(waiting));
  }

  #unmerged(): string[] {
    return this.#git.records(['ls-files', '-z', '--unmerged']);
  }

  /** A child of a commit, with other files in its repositories. It is only shown to git's merge, and no ref keeps it. */
  #commitWith(commit: string | undefined, files: Blobs): string {
    const folder = mkdtempSync(this.#pathOf('mud-index-'));
    try {
      const env = { ...NOBODY, GIT_INDEX_FILE: join(folder, 'index') };
      const had: Blobs = commit ? blobsOf(this.#trees.repositoriesIn(commit, commit)) : new Map();
      const changed = unique([...had.keys(), ...files.keys()]).filter((path) => had.get(path) !== files.get(path));
      this.#git.bytes(['read-tree', commit ?? '--empty'], { env });
      const anyId = commit ?? files.values().next().value ?? '';
      this.#stage(
        changed.flatMap((path) => entriesFor(path, [files.get(path)], anyId)),
        env,
      );
      const tree = this.#git.text(['write-tree'], { env });
      return this.#git.text(['commit-tree', '--no-gpg-sign', '-m', 'mud', ...(commit ? ['-p', commit] : []), tree], {
        env,
      });
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  #stage(entries: string[], env?: Record<string, string>): void {
    this.#git.bytes(['update-index', '-z', '--index-info'], { input: entries.join(''), env });
  }

  /** Whether a file on disk is this blob: as it is, or after what git does to line ends. */
  #holds(path: string, blob: string | undefined): boolean {
    return [[], ['--no-filters']].some((options) => {
      const { status, stdout } = this.#git.attempt(['hash-object', ...options, '--', path]);
      return (status === 0 ? stdout.toString().trim() : undefined) === blob;
    });
  }

  #pathOf(name: string): string {
    return resolve(this.#git.root, this.#git.text(['rev-parse', '--git-path', name]));
  }
}

/** Takes a path out of the index, and puts the blobs that there are at their stages. `anyId` shows how long ids are. */
function entriesFor(path: string, stages: (string | undefined)[], anyId: string): string[] {
  const blobs = stages.flatMap((blob, stage) => (blob ? `100644 ${blob} ${stage}\t${path}\0` : []));
  return [`0 ${'0'.repeat(anyId.length)}\t${path}\0`, ...blobs];
}
