/** Which master of a directory each master of a backup is. One may have been removed, restored or replaced since. */
import type { SharedDirectory } from '../../storage/directory.ts';
import { complaintFrom } from '../../storage/git/copy.ts';
import { GitStore } from '../../storage/git/store.ts';
import { readGitHistory } from '../../storage/git-history.ts';
import { allMastersIn, removedIdOf, removedMasterOf } from '../../storage/removed-masters.ts';
import { requireReadable } from '../problems.ts';

export interface Inspected {
  name: string;
  /** The commits of its versions, oldest first. None if they cannot be read. */
  commits: string[];
  damage: string | undefined;
}

export interface MasterMatch {
  /** The master's name in the backup, and the one that it has, or is to have, in the directory. */
  saved: string;
  name: string;
  /** Whether the directory's is missing, damaged, or has only some of the backup's versions. */
  isNeeded: boolean;
}

/** Pairs masters by their first commit or, if that cannot be read, by name. `others` are in no pair. */
export async function matchMasters(backup: SharedDirectory, directory: SharedDirectory) {
  const others = new Set(await inspectAll(directory, { isThorough: true }));
  const taken = new Set([...others].map(({ name }) => name.toLowerCase()));
  const saved = await inspectAll(backup, { isThorough: false });
  const pairs = new Map<Inspected, Inspected>();
  const hasSameStart = (one: Inspected, other: Inspected) =>
    one.commits.length > 0 && one.commits[0] === other.commits[0];
  const isUnknown = (one: Inspected, other: Inspected) => one.commits.length === 0 || other.commits.length === 0;
  const rules: ((one: Inspected, other: Inspected) => boolean)[] = [
    (one, other) => hasSameStart(one, other) && one.name === other.name,
    hasSameStart,
    (one, other) => isUnknown(one, other) && one.name === other.name,
    (one, other) => isUnknown(one, other) && servedName(one.name) === servedName(other.name),
  ];
  for (const isSame of rules)
    for (const one of saved.filter((each) => !pairs.has(each))) {
      const other = [...others].find((each) => isSame(one, each));
      if (other && others.delete(other)) pairs.set(one, other);
    }
  const matches = saved.map((one): MasterMatch => {
    const present = pairs.get(one);
    if (present) return { saved: one.name, name: present.name, isNeeded: !!present.damage || isOlder(present, one) };
    // If another master has its name now, it comes back as a removed one.
    const name = taken.has(one.name.toLowerCase()) ? removedIdOf(one.name, new Date().toISOString()) : one.name;
    return { saved: one.name, name, isNeeded: true };
  });
  return { matches, others: [...others] };
}

function servedName(name: string): string {
  return removedMasterOf(name)?.name ?? name;
}

function isOlder(one: Inspected, other: Inspected): boolean {
  const newer = new Set(other.commits);
  return one.commits.length < newer.size && one.commits.every((commit) => newer.has(commit));
}

/** Reads each master's versions. `isThorough` checks every object too, as copying one does anyway. */
async function inspectAll(directory: SharedDirectory, { isThorough }: { isThorough: boolean }): Promise<Inspected[]> {
  const all: Inspected[] = [];
  for (const name of allMastersIn(directory)) {
    const git = new GitStore(directory.repositoryOf(name));
    let commits: string[] = [];
    const inspect = async () => {
      commits = [...(await readGitHistory(git)).commits.values()];
      if (isThorough) await git.check();
    };
    const damage = await complaintFrom(inspect().finally(() => git.close()));
    if (damage) requireReadable(git.folder);
    all.push({ name, commits, damage });
  }
  return all;
}
