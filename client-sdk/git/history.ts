/** Reads a git repository's history as the versions, branches and tags of a new master. */
import { existsSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { changedPaths, deltasBetween, Repository } from '../../merge-engine/index.ts';
import type { History } from '../folder/history.ts';
import { type Commit, commitsUpTo, type GitRef, meetingsOf, ownersOf, refsBeside } from './commit-graph.ts';
import { GitFolder } from './git-folder.ts';
import { Trees } from './trees.ts';

interface GitHistory extends History {
  /** The commits whose files cannot be read. Their changes come with the next version. */
  skipped: { commit: string; cause: string }[];
  /** The branches and tags that are at no version. */
  leftOut: (Omit<GitRef, 'commit'> & { cause: string })[];
}

/** A set of versions with all their ancestors: for each branch, by its index, the newest of its versions in the set. */
type Ancestry = ReadonlyMap<number, number>;

interface PastVersion {
  commit: Commit;
  owner: number;
  parents: number[];
  ancestry: Ancestry;
  /** The paths in which it differs from its first parent. */
  paths: string[];
}

/** What is known at a commit. */
interface Reached {
  /** The versions that it comes from. */
  ancestry: Ancestry;
  /** The last version on its first-parent chain, and why its own files are not that version's, if they are not. */
  version?: number | undefined;
  fault?: MudError;
}

/**
 * Reads `branch` as `main`, and the other branches and the tags beside it. Each is followed along its first parents, so a
 * merged branch that is gone is one version, as a publish is. One that holds a merge base of the others is followed too.
 */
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
  const refs = refsBeside(git, branch);
  const trees = new Trees(git);
  const repositoryAt = ({ id }: Commit) => trees.repositoryAt(id, id.slice(0, 8), git.prefix);
  const read = (commit: Commit) => {
    const repository = repositoryAt(commit);
    if (repository) return repository;
    throw new MudError(
      'input/no-repository',
      `${commit.id === tip ? branch : commit.id.slice(0, 8)} holds no MDS XML repository in ${folder}.`,
      'Name the folder that holds oracle/bi/server/base.',
      { path: folder },
    );
  };
  const changesBetween = (parent: Commit | undefined, commit: Commit) => {
    const [before, after] = [parent ? read(parent) : Repository.of([]), read(commit)];
    const paths = changedPaths(before.snapshot, after.snapshot);
    // This throws if a changed file cannot be parsed.
    deltasBetween(before, after, paths);
    trees.keepOnly(after);
    return paths;
  };
  const named = [tip, ...refs.map(({ commit }) => commit)];
  const commits = commitsUpTo(git, named);
  const tips = [...named, ...meetingsOf(commits, named)];
  const { versions, reached } = versionsIn(commits, tips, changesBetween);
  // The last commit cannot be skipped, since the master must end up equal to the branch.
  const { fault } = reached.get(tip) ?? {};
  if (fault) throw fault;
  const placed = refs.map(({ commit, ...ref }) => ({ ...ref, ...reached.get(commit) }));
  const branchOf = (owner: number) => {
    if (owner >= named.length) return `before-${tips[owner]?.slice(0, 8)}`;
    const { kind, name } = refs[owner - 1] ?? {};
    return kind === 'tag' ? `before-${name}` : name;
  };
  return {
    history: versions.map(({ commit: { author, time, message }, owner, parents }) => ({
      author,
      time,
      message,
      // A history of one branch goes in the fields that every release of the server knows.
      ...(refs.length > 0 && { branch: branchOf(owner), parents }),
    })),
    refs:
      refs.length > 0
        ? placed.flatMap(({ kind, name, version, fault }) => (version && !fault ? { kind, name, version } : []))
        : undefined,
    leftOut: placed.flatMap(({ kind, name, version, fault }) =>
      version && !fault ? [] : { kind, name, cause: fault?.message ?? `It shares no version with ${branch}.` },
    ),
    skipped: [...reached].flatMap(([commit, { fault }]) =>
      fault && fault.code !== 'no-repository' ? { commit, cause: fault.message } : [],
    ),
    *files(progress) {
      for (const [index, { commit, paths }] of versions.entries()) {
        const repository = read(commit);
        for (const path of paths)
          yield { path, part: String(index + 1), bytes: repository.snapshot.file(path)?.bytes ?? null };
        trees.keepOnly(repository);
        progress?.(index + 1, versions.length);
      }
    },
  };
}

/** Makes a version of each commit on the tips' first-parent chains that changes the repository, or merges a version in. */
function versionsIn(
  commits: Commit[],
  tips: string[],
  changesBetween: (parent: Commit | undefined, commit: Commit) => string[],
) {
  const owners = ownersOf(commits, tips);
  const [versions, reached] = [[] as PastVersion[], new Map<string, Reached>()];
  for (const commit of commits) {
    const above = commit.parents.flatMap((id) => reached.get(id) ?? []);
    const [owner, version] = [owners.get(commit.id), above[0]?.version];
    const ancestry = joined(above.map((each) => each.ancestry));
    reached.set(commit.id, { ancestry, version });
    // Only `main` can have the first version.
    if (owner === undefined || (owner > 0 && !version)) continue;
    try {
      const parent = versions[(version ?? 0) - 1];
      const paths = changesBetween(parent?.commit, commit);
      const merged = newestIn(ancestry, parent, versions);
      if (paths.length === 0 && merged.length === 0) continue;
      // A version has two parents at most, so each further one takes a version that changes nothing.
      for (const [index, other = 0] of (merged.length > 0 ? merged : [undefined]).entries()) {
        const parents = [index > 0 ? versions.length : (version ?? 0), other].filter(Boolean);
        const own = new Map([[owner, versions.length + 1]]);
        const recorded = joined([...parents.flatMap((each) => versions[each - 1]?.ancestry ?? []), own]);
        versions.push({ commit, owner, parents, paths: index > 0 ? [] : paths, ancestry: recorded });
        reached.set(commit.id, { ancestry: recorded, version: versions.length });
      }
    } catch (fault) {
      if (!(fault instanceof MudError)) throw fault;
      reached.set(commit.id, { ancestry, version, fault });
    }
  }
  return { versions, reached };
}

/** The versions of an ancestry that `parent` lacks, and that none of the others has. Newest first. */
function newestIn(ancestry: Ancestry, parent: PastVersion | undefined, versions: PastVersion[]): number[] {
  const has = (version: PastVersion | undefined, [branch, newest]: [number, number]) =>
    (version?.ancestry.get(branch) ?? 0) >= newest;
  const lacking = [...ancestry].filter((entry) => !has(parent, entry));
  return lacking
    .filter((entry) => !lacking.some((other) => other !== entry && has(versions[other[1] - 1], entry)))
    .map(([, newest]) => newest)
    .sort((one, other) => other - one);
}

function joined(ancestries: Ancestry[]): Ancestry {
  const all = new Map<number, number>();
  for (const [branch, newest] of ancestries.flatMap((each) => [...each]))
    all.set(branch, Math.max(newest, all.get(branch) ?? 0));
  return all;
}
