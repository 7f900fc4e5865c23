/** Reads a git branch's history as the versions of a new master. */
import { existsSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { changedPaths, deltasBetween, Repository } from '../../merge-engine/index.ts';
import type { Progress } from '../folder/output.ts';
import type { BundledFile } from '../protocol/bundles/bundle.ts';
import { GitFolder } from './git-folder.ts';
import { Trees } from './trees.ts';

interface Commit {
  id: string;
  author: string;
  time: string;
  message: string;
}

interface GitHistory {
  /** The commits that change the Oracle repository, oldest first. */
  versions: Omit<Commit, 'id'>[];
  /** The commits whose files cannot be read. Their changes come with the next version. */
  skipped: { commit: string; cause: string }[];
  /** The changed files of every version. Each file's `part` is the number of its version. */
  files(progress?: Progress): Generator<BundledFile>;
}

const LONGEST_MESSAGE = 20_000;

/** Reads a branch's history along its first parents, so that a merged branch is one version, as a publish is. */
export function readGitHistory(folder: string, branch = 'HEAD'): GitHistory {
  const git = existsSync(folder) ? GitFolder.containing(folder) : undefined;
  if (!git)
    throw new MudError(
      'input/not-in-git',
      `${folder} is not in a git repository.`,
      'Name a folder of one, or leave out --from-git.',
      { folder },
    );
  const tip = git.resolve(branch, 'commit');
  if (!tip)
    throw new MudError(
      'input/unknown-git-branch',
      `The git repository has no branch ${branch}.`,
      'See them with `git branch`.',
      { branch },
    );
  const trees = new Trees(git);
  const repositoryAt = ({ id }: Commit) => trees.repositoryAt(id, id.slice(0, 8), git.prefix);
  const [kept, skipped]: [{ commit: Commit; paths: string[] }[], GitHistory['skipped']] = [[], []];
  let last = Repository.of([]);
  let fault: MudError | undefined;
  for (const commit of commitsUpTo(git, tip)) {
    try {
      const repository = repositoryAt(commit);
      const paths = repository ? changedPaths(last.snapshot, repository.snapshot) : [];
      fault = repository
        ? undefined
        : new MudError(
            'input/no-repository',
            `${branch} holds no MDS XML repository in ${folder}.`,
            'Name the folder that holds oracle/bi/server/base.',
            { path: folder },
          );
      if (!repository || paths.length === 0) continue;
      // This throws if a changed file cannot be parsed.
      deltasBetween(last, repository, paths);
      kept.push({ commit, paths });
      // Reading the commit again frees the XML that was parsed for the deltas.
      last = repositoryAt(commit) ?? last;
      trees.keepOnly(last);
    } catch (error) {
      if (!(error instanceof MudError)) throw error;
      fault = error;
      skipped.push({ commit: commit.id, cause: error.message });
    }
  }
  // The last commit cannot be skipped, since the master must end up equal to the branch.
  if (fault) throw fault;
  return {
    versions: kept.map(({ commit: { id: _, ...version } }) => version),
    skipped,
    *files(progress) {
      for (const [index, { commit, paths }] of kept.entries()) {
        const repository = repositoryAt(commit) ?? last;
        for (const path of paths)
          yield { path, part: String(index + 1), bytes: repository.snapshot.file(path)?.bytes ?? null };
        trees.keepOnly(repository);
        progress?.(index + 1, kept.length);
      }
    },
  };
}

function commitsUpTo(git: GitFolder, tip: string): Commit[] {
  const format = '--format=%H%n%at%n%aN%n%B';
  return git
    .records(['log', '-z', '--first-parent', '--reverse', '--no-show-signature', '--encoding=UTF-8', format, tip])
    .map((record) => {
      const [id = '', seconds, author, ...lines] = record.split('\n');
      const message = lines.join('\n').trim().slice(0, LONGEST_MESSAGE) || `Commit ${id}`;
      return {
        id,
        author: author?.slice(0, 200) || 'unknown',
        time: new Date(Number(seconds) * 1000).toISOString(),
        message,
      };
    });
}
