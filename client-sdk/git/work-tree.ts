/** Changes git's index and working tree for a merge. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MudError, unique } from '../../merge-engine/basics.ts';
import type { GitFolder } from './git-folder.ts';

export interface GitSides {
  bases: string[];
  ours: string;
  theirs: string;
}

/** The result of git's own merge by line. */
export interface LineMerge {
  isClean: boolean;
  text: string;
}

/** Runs git's own merge into the index and the working tree. It changes nothing if uncommitted work would be lost. */
export function mergeLines(git: GitFolder, { bases, ours, theirs }: GitSides, label: string): LineMerge {
  const { status, stdout, stderr } = git.run(['merge-recursive', ...bases, '--', ours, theirs], {
    env: { [`GITHEAD_${ours}`]: 'HEAD', [`GITHEAD_${theirs}`]: label },
  });
  if (status !== 0 && status !== 1)
    throw new MudError(
      'input/git-refused',
      `git cannot merge here: ${`${stderr}`.trim() || stdout}`,
      'Mend that, and merge again.',
    );
  // Git prints this line whenever the merged files are ours, as they are in many a conflict.
  return { isClean: status === 0, text: `${stdout}${stderr}`.replace('Already up to date.', '').trim() };
}

/**
 * Throws if any of the paths has uncommitted work.
 * Git guards only the files that it rewrites, but `--abort` resets every file that is marked as unmerged.
 */
export function refuseUncommitted(git: GitFolder, paths: string[]): void {
  git.run(['update-index', '-q', '--refresh']);
  const edited = new Set(git.records(['diff-files', '-z', '--name-only', '--diff-filter=d']));
  const tagged = git.records(['ls-files', '-z', '-t']);
  const tracked = tagged.map((record) => record.slice(2));
  // Git does not look at a file that is marked skip-worktree, which is how people keep local settings.
  const unwatched = new Set(tagged.flatMap((record) => (record.startsWith('S') ? record.slice(2) : [])));
  const isPresent = (path: string) => existsSync(join(git.root, path));
  const isEdited = (path: string) =>
    edited.has(path) ||
    (unwatched.has(path) && isPresent(path) && !git.fileMatches(path, git.text(['rev-parse', `:0:${path}`])));
  // Where letter case does not matter, a new name can be a tracked file's.
  const known = new Set(tracked.map((path) => path.toLowerCase()));
  const atRisk = paths.filter((path) => isEdited(path) || (!known.has(path.toLowerCase()) && isPresent(path)));
  if (atRisk.length === 0) return;
  throw new MudError(
    'input/uncommitted-work',
    ['The merge would overwrite uncommitted work in these files:', ...atRisk].join('\n  '),
    'Commit it, or put it aside with `git stash --include-untracked`, and try again.',
    { paths: atRisk },
  );
}

/** A path's blobs by stage: merged, base, ours, theirs. With none, the path leaves the index. */
export type IndexUpdate = [path: string, stages: (string | undefined)[]];

/** Writes entries into the index. A file keeps the mode that it has in the commit or tree `like`. */
export function stage(git: GitFolder, updates: IndexUpdate[], like: string, env?: Record<string, string>): void {
  const files = git.filesIn(like);
  const entries = updates.flatMap(([path, stages]) => [
    `0 ${'0'.repeat(like.length)}\t${path}\0`,
    ...stages.flatMap((blob, number) =>
      blob ? `${files.get(path)?.mode ?? '100644'} ${blob} ${number}\t${path}\0` : [],
    ),
  ]);
  git.bytes(['update-index', '-z', '--index-info'], { input: entries.join(''), env });
}

/** The entries of the index that keep git from committing, each with its path after a tab. */
export function unmergedEntries(git: GitFolder): string[] {
  return git.records(['ls-files', '-z', '--unmerged']);
}

/**
 * Merges by line a commit of a rebase or cherry-pick that cannot be merged by object. Each XML file that the commit
 * changes is left unmerged, so that its work is neither dropped nor committed unseen.
 */
export function mergeLinesForReview(git: GitFolder, sides: GitSides, label: string): LineMerge {
  const [base, ours, theirs] = [sides.bases[0], sides.ours, sides.theirs].map((side) =>
    side ? git.filesIn(side) : undefined,
  );
  const changed = unique([...(base?.keys() ?? []), ...(theirs?.keys() ?? [])]).filter(
    (path) => /\.xml$/i.test(path) && base?.get(path)?.id !== theirs?.get(path)?.id,
  );
  refuseUncommitted(git, changed);
  const { isClean, text } = mergeLines(git, sides, label);
  const marked = new Set(unmergedEntries(git).map((entry) => entry.slice(entry.indexOf('\t') + 1)));
  const updates = changed
    .filter((path) => !marked.has(path))
    .map((path): IndexUpdate => [path, [undefined, base, ours, theirs].map((side) => side?.get(path)?.id)]);
  stage(git, updates, sides.ours);
  return { isClean: isClean && changed.length === 0, text };
}
