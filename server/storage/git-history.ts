/** The versions that a master's git repository holds, read without the index. */
import { MudError } from '../../merge-engine/basics.ts';
import { complaintFrom } from './git/copy.ts';
import { MAIN_REF } from './git/refs.ts';
import { GitStore } from './git/store.ts';
import { parseRecord, RECORD_FILE, type VersionRecord } from './record.ts';

interface GitHistory {
  /** Each version's commit, oldest first. */
  commits: Map<number, string>;
  /** The version of each ref. */
  refs: Map<string, number>;
  /** The refs that plain git has pointed at a commit that is no version. */
  strays: string[];
}

/** Reads git's versions and refs. `known` spares reading a record. Of two commits with one number, `main`'s wins. */
export async function readGitHistory(
  git: GitStore,
  known: (commit: string) => number | undefined = () => undefined,
): Promise<GitHistory> {
  const tips = await git.refs();
  const head = tips.get(MAIN_REF);
  if (head === undefined) throw damagedMaster(git, 'it has no branch main');
  const [main, all] = await Promise.all([git.commits('main'), git.commits('all')]);
  const versions = new Map<string, number>();
  const commits = new Map<number, string>();
  const recordedVersionOf = async (commit: string, parents: string[]) => {
    const record = await findRecord(git, commit);
    const inGit = parents.map((parent) => versions.get(parent) ?? Number.NaN);
    const fits = String(inGit) === String(record?.parents) && inGit.every((each) => each < (record?.version ?? 0));
    return fits ? record?.version : undefined;
  };
  for (const [commit, parents] of new Map([...main, ...all])) {
    const version = known(commit) ?? (await recordedVersionOf(commit, parents));
    if (version !== undefined && !commits.has(version) && parents.every((parent) => versions.has(parent))) {
      versions.set(commit, version);
      commits.set(version, commit);
    } else if (main.has(commit)) {
      throw damagedMaster(git, `its commit ${commit} is not a version that mud made`);
    }
  }
  const refs = [...tips].map(([ref, commit]) => [ref, versions.get(commit) ?? 0] as const);
  return {
    commits: new Map([...commits].sort(([one], [other]) => one - other)),
    refs: new Map(refs.filter(([, version]) => version > 0)),
    strays: refs.flatMap(([ref, version]) => (version > 0 ? [] : ref)),
  };
}

/** What keeps a repository whose objects are sound from being served, such as a stranger's commit on `main`. */
export function historyDamageIn(folder: string): Promise<string | undefined> {
  const git = new GitStore(folder);
  return complaintFrom(readGitHistory(git).finally(() => git.close()));
}

export async function readRecord(git: GitStore, commit: string, version: number): Promise<VersionRecord> {
  const record = await findRecord(git, commit);
  if (record?.version === version) return record;
  throw damagedMaster(git, `its commit ${commit} is not a version ${version} that mud made`);
}

async function findRecord(git: GitStore, commit: string): Promise<VersionRecord | undefined> {
  const found = await git.reader.find(`${commit}:${RECORD_FILE}`);
  return found && parseRecord(found.bytes);
}

export function damagedMaster({ folder }: GitStore, cause: string): MudError {
  return new MudError(
    'failed/damaged-master',
    `${folder} is damaged: ${cause}.`,
    'An administrator must restore it from a backup.',
    { path: folder },
  );
}
