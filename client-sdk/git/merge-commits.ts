/** The merge, object by object, of every repository in two commits. It changes nothing. */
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

export interface Commits {
  bases: string[];
  ours: string;
  theirs: string;
}

/** Blob ids by their paths in git's tree. */
export type Blobs = Map<string, string>;

export interface MergedCommits {
  conflicts: Conflict[];
  decided: DecidedConflict[];
  /** The consistency errors that the result has, and the base had not. */
  errors: Finding[];
  /** The repositories' files. While a conflict is open, they have our side of it. */
  files: Blobs;
  /** The files of the objects that need a person. */
  troubled: string[];
}

type Repositories = Map<string, Repository>;

const NONE = Repository.of([]);

export function mergeCommits(trees: Trees, commits: Commits, decisions: readonly Decision[] = []): MergedCommits {
  const sides = [
    commonAncestor(trees, commits.bases),
    trees.repositoriesIn(commits.ours, 'ours'),
    trees.repositoriesIn(commits.theirs, 'theirs'),
  ];
  const all: MergedCommits = { conflicts: [], decided: [], errors: [], files: new Map(), troubled: [] };
  for (const folder of unique(sides.flatMap((side) => [...side.keys()]))) {
    const [base = NONE, ours = NONE, theirs = NONE] = sides.map((side) => side.get(folder));
    const { merged, conflicts, decided, findings, inherited } = merge(base, ours, theirs, { decisions });
    const result = merged ?? merge(base, ours, theirs, { decisions, prefer: 'ours' }).merged ?? ours;
    const errors = [...findings, ...inherited].filter(isError);
    const known = new Set([ours, theirs].flatMap((side) => side.files().map(({ hash }) => hash)));
    for (const file of result.files())
      all.files.set(folder + file.path, known.has(file.hash) ? file.hash : trees.git.store(file.bytes));
    const homeOf = (id: string) => [result, ours, theirs, base].find((side) => side.outline(id))?.fileOf(id)?.path;
    const homes = [...conflicts, ...errors].map(
      ({ object }) => homeOf(object.id) ?? changedPaths(base.snapshot, theirs.snapshot)[0],
    );
    all.troubled.push(...unique(homes).map((path) => folder + path));
    all.conflicts.push(...conflicts);
    all.decided.push(...decided);
    all.errors.push(...errors);
  }
  return all;
}

export function blobsOf(repositories: Repositories): Blobs {
  return new Map(
    [...repositories].flatMap(([folder, repository]) =>
      repository.files().map(({ path, hash }) => [folder + path, hash] as const),
    ),
  );
}

/** Where branches have merged each other there are several ancestors, and their own merge is the base, as in git. */
function commonAncestor(trees: Trees, [first, second, third]: string[]): Repositories {
  const one = first ? trees.repositoriesIn(first, 'base') : new Map<string, Repository>();
  if (!first || !second) return one;
  const above = trees.git.attempt(['merge-base', '--all', first, second]).stdout.toString().match(/\w+/g) ?? [];
  const [base, other] = [commonAncestor(trees, above), trees.repositoriesIn(second, 'base')];
  return new Map(
    unique([...one.keys(), ...other.keys()]).map((folder) => {
      const [older = NONE, ours = NONE, theirs = NONE] = [base, one, other].map((side) => side.get(folder));
      const merged = third ? undefined : merge(older, ours, theirs).merged;
      if (merged) return [folder, merged];
      throw new MudError(
        'input',
        'These branches have several common ancestors, which do not merge into one.',
        'Choose a base yourself, and use `mud merge3`.',
      );
    }),
  );
}
