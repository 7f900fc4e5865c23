/** Merges every Oracle repository in two commits, object by object. The index and the working tree stay as they are. */
import { MudError, unique } from '../../merge-engine/basics.ts';
import {
  type Conflict,
  changedPaths,
  type DecidedConflict,
  type Decision,
  type Finding,
  isError,
  merge,
  Repository,
} from '../../merge-engine/index.ts';
import type { Trees } from './trees.ts';
import type { GitSides } from './work-tree.ts';

/** Blob ids by their paths in git's tree. */
export type Blobs = Map<string, string>;

export interface MergedCommits {
  conflicts: Conflict[];
  decided: DecidedConflict[];
  /** The consistency errors that the files have, and the base had not. */
  errors: Finding[];
  /** The merged repositories' files. While a conflict is open, they have our side of it. */
  files: Blobs;
  /** The files to mark as unmerged: those of the objects with conflicts or, if there are none, with errors. */
  unmerged: string[];
}

type Repositories = Map<string, Repository>;

const NONE = Repository.of([]);

export function mergeCommits(trees: Trees, commits: GitSides, decisions: readonly Decision[] = []): MergedCommits {
  const sides = [
    commonAncestor(trees, commits.bases),
    trees.repositoriesIn(commits.ours, 'ours'),
    trees.repositoriesIn(commits.theirs, 'theirs'),
  ];
  followMoves(sides);
  const all: MergedCommits = { conflicts: [], decided: [], errors: [], files: new Map(), unmerged: [] };
  for (const folder of unique(sides.flatMap((side) => [...side.keys()]))) {
    const [base = NONE, ours = NONE, theirs = NONE] = sides.map((side) => side.get(folder));
    // Only our side has this repository, as when a root commit is picked.
    if (base === NONE && theirs === NONE) {
      for (const { path, hash } of ours.files()) all.files.set(folder + path, hash);
      continue;
    }
    const asDecided = merge(base, ours, theirs, { decisions });
    const { conflicts, decided } = asDecided;
    const written = asDecided.merged ? asDecided : merge(base, ours, theirs, { decisions, prefer: 'ours' });
    const result = written.merged ?? ours;
    const errors = [...written.findings, ...written.inherited].filter(isError);
    const known = new Set([ours, theirs].flatMap((side) => side.files().map(({ hash }) => hash)));
    for (const file of result.files())
      all.files.set(folder + file.path, known.has(file.hash) ? file.hash : trees.git.writeBlob(file.bytes));
    const pathOf = (id: string) => [result, ours, theirs, base].find((side) => side.outline(id))?.fileOf(id)?.path;
    const paths = (conflicts.length > 0 ? conflicts : errors).map(
      ({ object }) => pathOf(object.id) ?? changedPaths(base.snapshot, theirs.snapshot)[0],
    );
    all.unmerged.push(...unique(paths).map((path) => folder + path));
    all.conflicts.push(...conflicts);
    all.decided.push(...decided);
    all.errors.push(...errors);
  }
  return all;
}

/** Follows a repository's folder that one side has moved, by keying it under the new path on every side. */
function followMoves(sides: Repositories[]): void {
  const [base = new Map<string, Repository>(), ...others] = sides;
  for (const [folder, { snapshot }] of [...base]) {
    const isMoveTarget = ([path, repository]: [string, Repository]) =>
      !base.has(path) && repository.snapshot.paths().some((file) => snapshot.file(file));
    const targets = others.flatMap((side) => (side.has(folder) ? [] : [...side].filter(isMoveTarget)));
    const [target, another] = unique(targets.map(([path]) => path));
    if (target === undefined) continue;
    if (another !== undefined || others.some((side) => side.has(folder) && side.has(target)))
      throw new MudError(
        'input/repository-moved',
        `The repository in ${folder} has been moved, and the two sides disagree on where it is.`,
        'Move it to the same folder on both, and merge again.',
        { folder },
      );
    for (const side of sides) {
      const repository = side.get(folder);
      if (repository) side.set(target, repository).delete(folder);
    }
  }
}

/** The repositories of the merge base. Where there are several bases, their own merge is the base, as in git. */
function commonAncestor(trees: Trees, [first, second, third]: string[]): Repositories {
  const one = first ? trees.repositoriesIn(first, 'base') : new Map<string, Repository>();
  if (!first || !second) return one;
  const above = trees.git.run(['merge-base', '--all', first, second]).stdout.toString().match(/\w+/g) ?? [];
  const [base, other] = [commonAncestor(trees, above), trees.repositoriesIn(second, 'base')];
  return new Map(
    unique([...one.keys(), ...other.keys()]).map((folder) => {
      const [older = NONE, ours = NONE, theirs = NONE] = [base, one, other].map((side) => side.get(folder));
      const merged = third ? undefined : merge(older, ours, theirs).merged;
      if (merged) return [folder, merged];
      throw new MudError(
        'input/several-merge-bases',
        'These branches have several common ancestors, which do not merge into one.',
        "Merge with git's own strategy and run `mud check`, or give `mud merge3` a base of your choice as a folder.",
      );
    }),
  );
}
