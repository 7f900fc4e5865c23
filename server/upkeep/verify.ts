import { existsSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import { parseInBatches } from '../jobs/indexer.ts';
import { Jobs } from '../jobs/jobs.ts';
import { Database, isCorruption, isSqliteFailure } from '../storage/database.ts';
import type { SharedDirectory } from '../storage/directory.ts';
import { requireGit } from '../storage/git/commands.ts';
import { complaintFrom } from '../storage/git/copy.ts';
import { GitStore } from '../storage/git/store.ts';
import { readGitHistory, readRecord } from '../storage/git-history.ts';
import { FileIndex } from '../storage/index/files.ts';
import { HistoryIndex } from '../storage/index/history.ts';
import { INDEX_SCHEMA, indexFileIn } from '../storage/index/index-file.ts';
import { missingMastersIn, removedMasterOf, removedMastersIn } from '../storage/removed-masters.ts';
import { SILENT } from './offline.ts';
import {
  masterProblem,
  missingMasterProblem,
  type Problem,
  REPAIR,
  RESTORE,
  readState,
  requireReadable,
} from './problems.ts';
import { readWithoutWriting } from './read-without-writing.ts';

interface Verification {
  masters: { name: string; versions: number }[];
  problems: Problem[];
}

const UNDO = 'Move it back or delete it with `git update-ref`, and start the server again.';

/** Checks a directory, and changes nothing. Git is read last, since in a directory in use it can only have moved on. */
export async function verifyDirectory(directory: SharedDirectory): Promise<Verification> {
  const { memoryGuard } = directory.settings();
  await requireGit();
  const { damage, missing, checkouts } = await readState(directory.stateFile, (state, damage) => ({
    damage,
    missing: state && !damage ? missingMastersIn(directory, state) : [],
    checkouts: state && !damage ? state.checkouts.list().filter(({ master }) => !removedMasterOf(master)) : [],
  }));
  const jobs = new Jobs(memoryGuard, SILENT);
  try {
    const result: Verification = { masters: [], problems: missing.map(missingMasterProblem) };
    const versionsByMaster = new Map<string, number[]>();
    const report = (message: string, hint: string) => result.problems.push({ message, hint });
    if (damage) report(damage, RESTORE);
    for (const name of directory.masterNames()) {
      const git = new GitStore(directory.repositoryOf(name));
      const { versions, problem } = await readWithoutWriting(indexFileIn(git.folder), (path) =>
        verifyMaster(git, path, jobs),
      );
      if (problem) requireReadable(git.folder);
      result.masters.push({ name, versions: versions.length });
      versionsByMaster.set(name, versions);
      if (problem) report(`${name}: ${problem.message}`, problem.hint);
    }
    for (const { id } of removedMastersIn(directory)) {
      const complaint = await complaintFrom(new GitStore(directory.repositoryOf(id)).check());
      if (complaint) requireReadable(directory.repositoryOf(id));
      if (complaint) result.problems.push(masterProblem(id, complaint));
    }
    for (const { id, user, master, version } of checkouts) {
      const versions = versionsByMaster.get(master);
      // A master whose versions cannot be read has been reported.
      if (!versions?.length || versions.includes(version)) continue;
      report(`The checkout ${id} of ${user} is at version ${version} of ${master}, which git does not have.`, RESTORE);
    }
    return result;
  } finally {
    await jobs.close();
  }
}

async function verifyMaster(
  git: GitStore,
  indexFile: string,
  jobs: Jobs,
): Promise<{ versions: number[]; problem?: Problem | undefined }> {
  let versions: number[] = [];
  let index: Database | undefined;
  try {
    versions = [...(await readGitHistory(git)).commits.keys()];
    await git.check();
    index = existsSync(indexFile) ? new Database(indexFile, 'read-only') : undefined;
    // The server rebuilds an older release's index when it starts, so there is nothing to hold against git.
    if (index && index.schema > 0 && index.schema < INDEX_SCHEMA) return { versions };
    if (index?.schema !== INDEX_SCHEMA)
      return { versions, problem: { message: 'it has no index of this release.', hint: REPAIR } };
    const damage = index.damage();
    if (damage) return { versions, problem: { message: `its index is damaged: ${damage}.`, hint: REPAIR } };
    const indexed = new HistoryIndex(index).numbers();
    const { commits, strays } = await readGitHistory(git);
    versions = [...commits.keys()];
    const message = await firstIndexMismatch(git, index, commits, indexed, jobs);
    if (message !== undefined)
      return { versions, problem: { message: `its index is wrong: ${message}.`, hint: REPAIR } };
    const problem = { message: `${strays.join(', ')} is at no version that mud made, and is not served.`, hint: UNDO };
    return { versions, problem: strays.length > 0 ? problem : undefined };
  } catch (error) {
    if (isCorruption(error) || isSqliteFailure(error, 'ERROR'))
      return { versions, problem: { message: `its index is damaged: ${(error as Error).message}.`, hint: REPAIR } };
    if (error instanceof MudError) return { versions, problem: { message: error.message, hint: RESTORE } };
    throw error;
  } finally {
    index?.close();
    await git.close();
  }
}

/** Compares each indexed version with git, and describes the first mismatch. An index that is only behind has none. */
async function firstIndexMismatch(
  git: GitStore,
  index: Database,
  commits: Map<number, string>,
  indexed: number[],
  jobs: Jobs,
) {
  if (indexed.some((version) => !commits.has(version)))
    return `it has ${indexed.length} versions, and git has ${commits.size}`;
  const [files, history] = [new FileIndex(index), new HistoryIndex(index)];
  for (const [version, commit] of commits) {
    if (version > (indexed.at(-1) ?? 0)) break;
    const record = await readRecord(git, commit, version);
    if (!history.agreesWith(record, commit)) return `the record of version ${version} is not git's`;
    const changed = await git.changesIn(commit);
    const stray = files.pathsChanged(record.parents[0] ?? 0, version).find((path) => !changed.has(path));
    if (stray !== undefined) return `${stray} did not change in version ${version}`;
    for await (const { entries } of parseInBatches(jobs, git.readAll(changed))) {
      const [wrong] = [...entries].find(([path, entry]) => !files.at(version).agreesWith(path, entry)) ?? [];
      if (wrong !== undefined) return `${wrong} in version ${version} is not git's`;
    }
  }
  return undefined;
}
